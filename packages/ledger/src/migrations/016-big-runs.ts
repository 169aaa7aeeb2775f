export const bigRuns = /* sql */ `
-- Earlier runs have not counted them.
alter table rp_run add confirmed integer, add declined integer;
alter table rp_run alter confirmed set default 0, alter declined set default 0;

-- The requests that a bundle answers, until it has left and their deadlines name it.
create table rp_answered (package_id uuid primary key, request_rows bigint[] not null);

-- A run asks for these with every page, and there are seldom any.
create index rp_inbox_stop on rp_inbox (vn) where kind = 'stop';
create index rp_inbox_passed_over on rp_inbox (passed_over_in) where passed_over_in is not null;
`;
