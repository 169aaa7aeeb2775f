export const bigRuns = /* sql */ `
-- Earlier runs have not counted them.
alter table rp_run add confirmed integer, add declined integer;
alter table rp_run alter confirmed set default 0, alter declined set default 0;
`;
