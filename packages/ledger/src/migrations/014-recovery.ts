export const recovery = /* sql */ `
select;
`;
