import { rpTypes } from "@weibel/rules";
import { type RawBuilder, sql } from "kysely";
import type { Db } from "../database/db.js";
import { all } from "../search/search-terms.js";
import { failureCodeOf, fateOf, hasSetback, replacementOf } from "../sending/fate.js";
import type { MessageState } from "./tables.js";

// What has become of a message. It is worked out from the package, the receipts, the form, the
// reports and the verdict each time, so that it cannot disagree with them.

// biome-ignore format: ours, then answered requests, then theirs
export const OUTCOMES = [
  "queued", "sent", "arrived", "failed",
  "confirmed", "declined",
  "received", "delivered", "held", "forwarded", "duplicate", "rejected",
] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** Of a `form` row: its latest forwarding, as a message of ours. */
const forwarding = sql`(select id from message where package_id = form.forwarded_in)`;

const outcome = sql<Outcome>`coalesce(
  (select case when reason is null then 'confirmed' else 'declined' end
    from verdict where request_row = message.id),
  case when message.direction = 'out' then ${fateOf("message")} end,
  (select coalesce((
      select ${fateOf("hop")} from message as hop
      where form.state = 'forwarded' and hop.package_id = forwarded_in and ${hasSetback("hop")}), state)
    from form where message_row = message.id and state in ('held', 'forwarded')),
  nullif(message.state, 'accepted'),
  (select 'delivered' from delivery where id = message.delivery_id and delivered_at is not null),
  'received')`;

const sendingsIn = (...states: string[]) =>
  sql.join(
    states.map(
      (state) => sql`select id from package where direction = 'out' and state = ${sql.lit(state)}`,
    ),
    sql` union all `,
  );

const inSendings = (...states: string[]) => sql`package_id = any(array(${sendingsIn(...states)}))`;

const reportedOn = sql`select about_row from event_report where negative and not retracted`;

/** True of a row whose `message_type` is that of decrees and stops. */
export const getsVerdict = sql`(message_type = ${rpTypes.decree.messageType})`;

const formsIn = (state: string) =>
  sql`select message_row from form where state = ${sql.lit(state)}`;

/**
 * Where to look for the messages with an outcome, since no index holds it. `few` is a condition that
 * an index answers, and `rows` selects their ids. The other outcomes are what most messages in these `states` end with, provided
 * that they `haveVerdict` or have none.
 */
export type Whereabouts =
  | { few: RawBuilder<unknown> }
  | { rows: RawBuilder<unknown> }
  | { states: MessageState[]; haveVerdict?: boolean };

export const whereabouts: Record<Outcome, Whereabouts> = {
  queued: { few: sql`direction = 'out' and (package_id is null or ${inSendings("queued")})` },
  sent: { few: inSendings("sent", "dismissed") },
  failed: {
    few: sql`package_id = any(array(${sendingsIn("failed", "dismissed")}
      union all select (select package_id from message where id = message_row) from form
      where forwarded_in = any(array(${sendingsIn("failed")}))))`,
  },
  declined: {
    rows: sql`select request_row from verdict where reason is not null union all ${reportedOn}
      union all select first_row from same_matter where message_row in (${reportedOn})`,
  },
  held: { rows: formsIn("held") },
  forwarded: { rows: formsIn("forwarded") },
  received: {
    few: sql`package_id = any(array(
      select package_id from delivery where delivered_at is null and package_id is not null
      union select (select package_id from message where id = message_row)
        from form where state = 'routing'))`,
  },
  arrived: { states: ["outgoing"], haveVerdict: false },
  delivered: { states: ["accepted"], haveVerdict: false },
  confirmed: { states: ["accepted", "outgoing"], haveVerdict: true },
  duplicate: { states: ["duplicate"] },
  rejected: { states: ["rejected"] },
};

/** True of a `message` row with this outcome. Without `narrowed`, the caller has looked where it is. */
export function hasOutcome(wanted: Outcome, narrowed = true): RawBuilder<unknown> {
  // The newest decrees may all be waiting for their answers. The bound skips those that are newer
  // than any verdict, and the others cost one look into an index each.
  if (wanted === "confirmed") {
    return sql`message.id <= (select max(request_row) from verdict)
      and (select reason is null from verdict where request_row = message.id)`;
  }
  const where = whereabouts[wanted];
  const likely =
    "few" in where
      ? where.few
      : "rows" in where
        ? sql`id in (${where.rows})`
        : sql`state = any(${where.states}::text[])`;
  // PostgreSQL takes a bare comparison to be rarely true, and would work out and sort all rows.
  return all(narrowed && likely, sql`coalesce(${outcome} = ${wanted}, false)`);
}

export interface MessageOutcome {
  outcome: Outcome;
  outcomeReason: string | null;
  answerId: string | null;
  answerMessageId: string | null;
  reportId: string | null;
  replacedBy: string | null;
  forwardedTo: string | null;
}

export async function outcomesOf(
  db: Db,
  messageRows: string[],
): Promise<Map<string, MessageOutcome>> {
  const { rows } = await sql<MessageOutcome & { id: string }>`
    select found.id, outcome, answer.id as answer_id, answer.message_id as answer_message_id,
      case when outcome = 'failed' then ${failureCodeOf("sent")}
        else coalesce(reason, report.codes[1]) end as outcome_reason,
      report.message_row as report_id,
      case when sent.id = found.id then ${replacementOf("sent")} end as replaced_by,
      case when sent.id <> found.id then sent.partner_id end as forwarded_to
    from (
      select id, ${outcome} as outcome, case when direction = 'out' then id
        else (select ${forwarding} from form where message_row = id and state = 'forwarded') end as sent_row
      from message where id = any(${messageRows}::bigint[]) offset 0) as found
      left join lateral (select * from message where id = sent_row offset 0) as sent on true
      left join verdict on request_row = found.id
      left join lateral (
        select * from event_report
        where about_row = sent_row and negative and not retracted and request_row is null
        order by message_row desc limit 1) as report on true
      left join message as answer on answer.id = coalesce(answer_row, report.message_row)`.execute(
    db,
  );
  return new Map(rows.map(({ id, ...rest }) => [id, rest]));
}
