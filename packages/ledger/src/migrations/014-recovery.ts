export const recovery = /* sql */ `
-- The webhook passes on the trace of its delivery.
alter table webhook_call add column traceparent text;

-- Prometheus needs counts that never fall, so a message that leaves a state is counted too.
create function tally_message_left() returns trigger language plpgsql as $$
begin
  insert into tally_change (kind, participant_id, direction, state, message_type, count)
  values ('message-left', old.participant_id, old.direction, old.state, old.message_type, 1);
  return null;
end $$;
create trigger tally_left after update of state on message
  for each row when (old.state <> new.state) execute function tally_message_left();

-- How far the ledger has come with each logbook on the disk, and on which server that was checked.
create table logbook (id uuid primary key, server text not null, position bigint not null)
  with (fillfactor = 10);

create table forgotten (
  id bigint generated always as identity primary key,
  at timestamptz not null,
  entry jsonb not null,
  archive_key text,
  is_late boolean not null,
  is_taken_up boolean not null default false
);
create index forgotten_waiting on forgotten (is_late, id) where not is_taken_up;
create index forgotten_archive on forgotten (archive_key);

create table doubt (
  id uuid primary key,
  reasons text[] not null,
  state text not null default 'open',
  package_id uuid references package,
  delivery_id uuid,
  holds_back boolean not null default false,
  since timestamptz not null
);
create unique index doubt_once on doubt (coalesce(delivery_id, package_id), (reasons[1]));

alter table package add column unpacked_size bigint, add column delivered_before text;
alter table inbox_file add column archive_key uuid;
create index idempotency_package on idempotency ((result ->> 'packageId'));
`;
