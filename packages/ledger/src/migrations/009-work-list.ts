export const workList = /* sql */ `
select;
`;
