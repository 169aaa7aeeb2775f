export const workList = /* sql */ `
-- A received message that asks something of us. Its case tells whether that is still open.
create table request (message_row bigint primary key, case_id uuid not null);
create index request_case on request (case_id);
insert into request
select message.id, case_id
from message join business_case on business_case.id = case_id,
  lateral (select body -> 'header' as header offset 0) as parsed
where direction = 'in' and family <> 'eform' and (
  header ->> 'action' = '5' or header ->> 'responseExpected' = 'true'
  or open and step in ('mandate', 'rework')
    and message.id = (select max(id) from message as other where other.case_id = message.case_id));

-- One piece of work that a worker has done for a package.
create table step (
  id bigint generated always as identity,
  package_id uuid not null,
  worker text not null,
  started_at timestamptz not null,
  milliseconds double precision not null,
  failures integer not null default 0,
  primary key (package_id, id)
);

-- Turns a range of days into a range of ids, which every other index of messages can use.
create index message_day on message (((created_at at time zone 'Europe/Zurich')::date), id);

-- For filtering by outcome. Nearly all decrees have a verdict, so the others are kept apart.
create index delivery_pending on delivery (package_id) where delivered_at is null;
create index form_routing on form (message_row) where state = 'routing';
create index form_forwarded on form (message_row) where state = 'forwarded';
create table awaiting_verdict (message_row bigint primary key);
insert into awaiting_verdict
select id from message where message_type = '5201' and state <> 'duplicate'
  and not exists (select from verdict where request_row = id);
create function end_awaiting() returns trigger language plpgsql as $$
begin
  delete from awaiting_verdict where message_row = new.request_row;
  return null;
end $$;
create trigger end_awaiting after insert on verdict for each row execute function end_awaiting();

-- The people inside the big lists. Both indexes begin with the list, so that writing
-- one touches few pages, and a common name costs one look for each list.
create table big_list (message_row bigint primary key);
create table listed_person (message_row bigint not null, vn text collate "C", name text collate "C");
create index listed_person_vn on listed_person (message_row, vn);
create index listed_person_name on listed_person (message_row, name);

-- The validate worker reads the lists that are in the archive already.
insert into work (queue, subject)
select 'validate', id::text from package
where message_type in ('5203', '5205', '5213', '5214', '5215')
  and archive_key is not null and pruned_at is null
  and exists (select from message where package_id = package.id and state <> 'duplicate');

-- A person as foldName spells them. Under the C locale, lower() leaves all but A to Z alone.
create function folded_name(person json) returns text language sql immutable parallel safe as $$
  select lower(translate(
    regexp_replace(
      normalize((person ->> 'officialName') || ' ' || (person ->> 'firstName'), nfd),
      '[\\u0300-\\u036f]', '', 'g'),
    'ÆÐØÞĐĦĲŁŊŒŦ', 'æðøþđħĳłŋœŧ'))
$$;
create index rp_outgoing_vn on rp_outgoing (vn) where kind = 'decree';
create index rp_outgoing_decree on rp_outgoing ((content ->> 'decreeId')) where kind = 'decree';
create index rp_outgoing_name on rp_outgoing (folded_name(content -> 'person') text_pattern_ops)
  where kind = 'decree';
`;
