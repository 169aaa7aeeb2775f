export const corrections = /* sql */ `
select;
`;
