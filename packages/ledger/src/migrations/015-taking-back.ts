export const takingBack = /* sql */ `
select;
`;
