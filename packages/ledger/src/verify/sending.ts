import { sql } from "kysely";
import { isInDoubt } from "../recovery/doubts.js";
import { hasNoWork, type Invariant } from "./invariant.js";

export const sendingInvariants: Invariant[] = [
  {
    id: "sending.written",
    holds: "Every sending is written to the outbox, waits for its time, or has work pending",
    names: "package",
    offenders: () => sql`
      select id from package left join transmission on package_id = id
      where direction = 'out' and ${hasNoWork("dispatch", "package.id")} and not ${isInDoubt("package.id")}
      group by id having count(attempt) = 0 or bool_or(written_at is null
        and (staging is not null or due_at is null and state in ('queued', 'sent')))`,
  },
  {
    id: "sending.once",
    holds: "Every envelope that was written is recorded as written once",
    names: "envelope",
    offenders: () => sql`
      select id from (
        select envelope_id as id, 1 as missing from transmission where written_at is not null
        union all
        select detail ->> 'envelopeId', -1 from event
        where message_row is null and type = 'package.sent'
      ) as counted group by id having sum(missing) <> 0`,
  },
  {
    id: "sending.message-once",
    holds: "No outgoing message was packed twice",
    names: "message",
    offenders: () => sql`
      select max(id) as id from message where state = 'outgoing'
      group by participant_id, message_id having count(*) > 1`,
  },
  {
    id: "sending.receipt",
    holds: "Every sending with a receipt of arrival is recorded as arrived, or has work pending",
    names: "package",
    offenders: () => sql`
      select id from package
      where direction = 'out' and state <> 'arrived' and ${hasNoWork("dispatch", "package.id")}
        and id in (select package_id from receipt where status_code = '100')`,
  },
];
