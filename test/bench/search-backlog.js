// Gives the invented traffic its outcomes, a bad month's worth of open work, and big lists.
// The figures in the comments are for a million messages.
import { addListedPeople } from "@weibel/ledger";
import { keysAt, PARTICIPANTS } from "./search-data.js";

const OURS = `'${PARTICIPANTS[0].id}'`;
const CHUNK = 1000;

const statements = (total) => `
insert into delivery (id, participant_id, folder, package_id, created_at, delivered_at)
select id, participant_id, message_type, id, created_at,
  case when created_at < now() - interval '1 day' then created_at end
from package where direction = 'in';

-- One decree in fifty is declined, and the newest 30,000 wait for an answer by hand.
insert into verdict select id, null, case when id % 50 = 0 then '5' end from message
where message_type = '5201' and state = 'accepted' and id <= ${total * 0.95};
insert into rp_book (participant_id, role, test) values (${OURS}, 'insurer', false), (${OURS}, 'rp-agency', false);
insert into rp_inbox select id, 1, partner_id, 0, id, 'decree', vn
from message join awaiting_verdict on message_row = id where state = 'accepted';
insert into rp_deadline (message_row, book_id, direction, partner_id, kind, message_id, due_date)
select id, 1, 'owed', message.partner_id, kind, message_id, created_at::date + 14
from rp_inbox join message on id = message_row;

-- 6,000 reactions.
insert into rp_reaction (book_id, partner_id, kind, message_row, message_id, vn, detail, created_at)
select 2, partner_id, 'decree-rejected', id, message_id, vn, '{"reason":"5"}', created_at
from verdict join message on id = request_row where request_row % 100 = 0;

-- 100,000 requests, of which 5,000 are open, and 500 held forms.
create temporary table asked as select id as message_row, gen_random_uuid() as case_id, partner_id, created_at
from message where message_type = '2021' and state = 'accepted';
insert into business_case (id, participant_id, test, family, partner_id, open, step, opened_at, changed_at)
select case_id, ${OURS}, false, 'dossier', partner_id, message_row % 20 = 0, 'request', created_at, created_at from asked;
insert into request select message_row, case_id from asked;
update message set case_id = asked.case_id from asked where id = message_row and id % 20 = 0;
insert into form (message_row, state, hold_reason, identity, changed_at)
select message_row, case when message_row % 200 = 1 then 'held' else 'forwarded' end, 'rule', case_id, created_at
from asked where message_row % 20 = 1;

-- The newest three of our packages have failed, been sent, and been queued.
insert into transmission (envelope_id, package_id, attempt, attempts_left, written_at)
select id, id, 1, 0, created_at from package where direction = 'out';
update package set state = (array['failed', 'sent', 'queued'])[place] from (
  select id, row_number() over (order by id desc) as place from package where direction = 'out') as ours
where package.id = ours.id and place <= 3;

-- 60,000 decrees wait for the batch.
insert into rp_outgoing (book_id, partner_id, message_type, kind, vn, number, message_id, content)
select 2, partner_id, '5201', 'decree', vn, id, id, body -> 'content' -> 'decree'
from message where message_type = '5201' and id <= ${total * 0.1};
insert into rp_entry (book_id, vn, decree_id, partner_id, kind, number, message_id, content, dated_on)
select book_id, vn, content ->> 'decreeId', partner_id, kind, number, message_id, content, current_date
from rp_outgoing;
`;

export async function addBacklog({ ledger }, client, total) {
  await client.query(statements(total));
  // One list of 500,000 people, and 500 lists of a thousand.
  for (let first = 0; first < total; first += CHUNK) {
    const people = Array.from({ length: CHUNK }, (_, index) => keysAt(first + index));
    await addListedPeople(ledger.db, String(first < total / 2 ? 1 : first + 1), people);
  }
}
