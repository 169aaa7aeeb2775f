export const constraints = /* sql */ `
select;
`;
