export const takingBack = /* sql */ `
-- A line names its file, and the queries that it has queued by their ids in rp_outgoing.
alter table rp_journal add file_name text, add queued int8range;
create index rp_entry_voided on rp_entry (voided_by) where voided_by is not null;

-- What the register had under an AHV number before a line changed it. Null if it had nothing.
create table rp_register_change (
  journal_id integer not null,
  vn text collate "C" not null,
  before json,
  withdrawn_by integer,
  primary key (journal_id, vn)
);

-- The two people, each with all their AHV numbers, whom a line has linked or unlinked.
create table rp_link (
  id bigint generated always as identity primary key,
  journal_id integer not null,
  older text[] not null,
  newer text[] not null
);
create index rp_link_journal on rp_link (journal_id);

-- A task is now done by a row of work. One that a process was doing alone has ended with that process.
alter table rp_task add actor text;
update rp_task set state = 'failed', result = '{
  "message": "The api worker stopped before this was finished.",
  "text": { "key": "rpFailures.interrupted" }
}' where state = 'working';
update rp_order set act = 'withdraw' where act = 'withdraw-import';
`;
