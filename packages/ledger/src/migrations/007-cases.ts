export const cases = /* sql */ `
select;
`;
