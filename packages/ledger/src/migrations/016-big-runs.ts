export const bigRuns = /* sql */ `
select;
`;
