export const cases = /* sql */ `
-- The last message that a case had when a person closed it. Nothing is owed for those up to it.
alter table business_case add column closed_through bigint;
update business_case set closed_through = closed.message_row
from (
  select (detail ->> 'caseId')::uuid as id, max(message_row) as message_row from event
  where type = 'case.closed' and detail ->> 'step' = 'by-hand' group by 1) as closed
where closed.id = business_case.id;

-- A case whose last message has failed to arrive is open.
update business_case set open = true
from message join package on package.id = package_id
where not open and package.state = 'failed' and case_id = business_case.id
  and message.id > coalesce(closed_through, 0)
  and not exists (
    select from message as later where later.case_id = message.case_id and later.id > message.id);

alter table form add column signature_sheet text check (signature_sheet in ('awaited', 'arrived'));
-- For a held form, the office that has a form which belongs with it.
alter table form add column belongs_at text;

create index package_dismissed on package (id) where direction = 'out' and state = 'dismissed';

-- The first answer to a decree or a stop. One without a reason confirms it.
create table verdict (request_row bigint primary key, answer_row bigint, reason text);
create index verdict_declined on verdict (request_row) where reason is not null;

insert into verdict
select request.id, answer.id, coalesce(said.value ->> 'decreeRejectReason', said.value ->> 'stopRejectReason')
from message as answer, json_each(answer.body -> 'content') as said, lateral (
  select id from (select * from message where vn = answer.vn offset 0) as asked
  where direction <> answer.direction and state in ('accepted', 'outgoing')
    and (participant_id, partner_id, test, decree_id)
      = (answer.participant_id, answer.partner_id, answer.test, answer.decree_id)
    and message_type = '5201'
    and body -> 'content' -> substring(said.key from '^(decree|stop)') is not null
    and (message_id = answer.body #>> '{header,referenceMessageId}'
      or body #>> '{header,businessProcessId}' = answer.body #>> '{header,businessProcessId}')
  order by message_id = answer.body #>> '{header,referenceMessageId}' desc nulls last, id desc
  limit 1) as request
where answer.message_type = '5211' and answer.state in ('accepted', 'outgoing')
  and said.key ~ '^(decree|stop)(Confirmation|Reject)$'
order by answer.id
on conflict do nothing;

-- Where the messages have been pruned, the books still know the verdict.
insert into verdict
select message.id, null, entry.answer ->> 'reason'
from rp_entry as entry
  join rp_book as book on book.id = book_id
  join message on (message.message_id, message.participant_id, message.partner_id, message.test)
    = (entry.message_id, book.participant_id, entry.partner_id, book.test)
where entry.kind in ('decree', 'stop') and entry.outcome in ('confirmed', 'rejected')
  and message_type = '5201' and state in ('accepted', 'outgoing')
  and coalesce(message.decree_id, entry.decree_id) = entry.decree_id
on conflict do nothing;
`;
