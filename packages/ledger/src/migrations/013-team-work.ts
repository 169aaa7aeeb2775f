export const teamWork = /* sql */ `
-- A transaction that a person has asked for names them once, and all its events take that name.
alter table event add column actor text;
alter table event alter column actor set default nullif(current_setting('weibel.actor', true), '');
create index event_line on event ((coalesce(detail ->> 'line', detail ->> 'deliveryId')))
  where type like 'line.%' or type in ('webhook.failed', 'webhook.queued', 'webhook.dismissed');

-- What people have done with a line of the work list. The line itself is never stored.
create table line_state (
  key text primary key,
  kind text not null,
  id text not null,
  participant_id text,
  package_id uuid,
  holder text,
  back_on date,
  dismissed_at timestamptz,
  dismissed_by text,
  dismissal uuid
);
create index line_state_package on line_state (package_id);
create index line_state_holder on line_state (holder, key) where holder is not null;
create index line_state_dismissed on line_state (kind, dismissed_at) where dismissed_at is not null;
create index line_state_dismissal on line_state (dismissal) where dismissal is not null;

-- Apart from its event, since a note may name a person and events are never pruned.
create table line_note (id uuid primary key, package_id uuid, note text not null, at timestamptz not null);
create index line_note_package on line_note (package_id);

create table draft (
  key text primary key, owner text not null, message_rows bigint[] not null, saved_at timestamptz not null);

-- Messages of ours that stand in for each other, so that only one is to arrive. For the
-- forwardings of an eForm, the first row is the form as it came to us.
create table same_matter (message_row bigint primary key, first_row bigint not null);
create index same_matter_first on same_matter (first_row);
create index form_forwarding on form (forwarded_in) where forwarded_in is not null;

insert into same_matter
select message.id, event.message_row
from event join message on message.package_id = (detail ->> 'newMessageId')::uuid
where type = 'form.forwarded';

-- Replies that have failed, with the next that was written to the same request after that.
with replaced as (
  select failed.id as first_row, (
    select min(later.id) from message as later join event on event.message_row = later.id
    where (later.case_id, later.direction, later.message_type) = (failed.case_id, 'out', failed.message_type)
      and later.body #>> '{header,action}' = '6' and event.type = 'message.outgoing'
      and later.body #>> '{header,referenceMessageId}'
        is not distinct from failed.body #>> '{header,referenceMessageId}'
      and event.id > (select max(id) from event
        where package_id = failed.package_id and message_row is null and type = 'package.failed')) as by_row
  from package join message as failed on package_id = package.id
  where package.state in ('failed', 'dismissed') and package.direction = 'out'
    and failed.body #>> '{header,action}' = '6' and failed.message_type <> '2065')
insert into same_matter
select member, first_row from replaced, unnest(array[first_row, by_row]) as member
where by_row is not null order by first_row
on conflict do nothing;

-- The state from which a person has dismissed it, and to which undoing that leads back.
alter table package add column dismissed_from text;
update package set dismissed_from = (
  select case type when 'package.quarantined' then 'quarantined' when 'package.failed' then 'failed'
    else 'sent' end
  from event where package_id = package.id and message_row is null
    and type in ('package.quarantined', 'package.failed', 'package.sent')
  order by id desc limit 1)
where state = 'dismissed' and id not in (select package_id from rp_given_up) and not exists (
  select from event where package_id = package.id and message_row is null
    and type = 'package.dismissed' and detail ? 'reason');

-- A later positive report has taken it back.
alter table event_report add column retracted boolean not null default false;
create index event_report_negative on event_report (about_row) where negative and not retracted;

update message set (vn, name) = (about.vn, about.name)
from event_report join message as about on about.id = about_row
where message.id = message_row and message.body is not null and message.vn is null;

update business_case set open = true
from event_report join message on id = about_row
where negative and not dismissed and business_case.id = case_id and not open
  and message.id > coalesce(closed_through, 0);

create index message_open_rejection on message (message_id) where state = 'rejected' and resolution is null;
create index package_quarantined_envelope on package (envelope_id) where state = 'quarantined';
create index package_quarantined_data on package (data_sha256) where state = 'quarantined';

-- A release changes a message's state, and the traffic of its day must follow.
create or replace function tally_message_change() returns trigger language plpgsql as $$
begin
  insert into tally_change
  select kind, new.participant_id, new.direction, state, type, subtype, partner, label, count
  from (values (old.state, -1), (new.state, 1)) as change(state, count), (values
    ('message', new.message_type, coalesce(new.sub_message_type, ''), new.partner_id, ''),
    ('traffic', '', '', '', to_char(new.created_at at time zone 'Europe/Zurich', 'YYYY-MM-DD'))
  ) as counted(kind, type, subtype, partner, label);
  return null;
end $$;

insert into tally_change (kind, participant_id, direction, state, label, count)
select 'traffic', participant_id, direction, change.state,
  to_char(created_at at time zone 'Europe/Zurich', 'YYYY-MM-DD'), count
from message, (values ('rejected', -1), ('accepted', 1)) as change(state, count)
where resolution = 'released';

-- The workers look again at what may have been overtaken, or has failed after it was dismissed.
insert into work (queue, subject)
select 'dispatch', id::text from package
where direction = 'out' and state in ('failed', 'dismissed') and pruned_at is null and (
  dismissed_from = 'sent' and exists (select from receipt where package_id = package.id)
  or exists (select from form where forwarded_in = package.id and package.state = 'dismissed')
  or state = 'failed' and exists (
    select from message join same_matter as own on own.message_row = id
      join same_matter as other using (first_row)
    where package_id = package.id and other.message_row > own.message_row))
union
select 'validate', package_id::text from message as rejected
where state = 'rejected' and resolution is null and exists (
  select from message where message_id = rejected.message_id and direction = 'in'
    and (state = 'accepted' or resolution = 'forwarded'))
union
select 'validate', id::text from package as broken
where state = 'quarantined' and exists (
  select from package
  where (participant_id, partner_id, envelope_id) = (broken.participant_id, broken.partner_id, broken.envelope_id)
    and direction = 'in' and state in ('checked', 'delivered') and duplicate_of is null);
`;
