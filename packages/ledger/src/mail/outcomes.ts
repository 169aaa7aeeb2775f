import { HOPEFUL_CODES, rpTypes } from "@weibel/rules";
import { type RawBuilder, sql } from "kysely";
import type { Db } from "../database/db.js";
import type { MessageState } from "./tables.js";

// What has become of a message. It is worked out from the package, the receipts, the form and the
// verdict each time, so that it cannot disagree with them.

// biome-ignore format: ours, then answered requests, then theirs
export const OUTCOMES = [
  "queued", "sent", "arrived", "failed",
  "confirmed", "declined",
  "received", "delivered", "held", "forwarded", "duplicate", "rejected",
] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** Of a `transmission` row: the code of a receipt which says that this attempt has not arrived. */
const failureCode = sql`(
  select min(status_code) from receipt
  where receipt.package_id = transmission.package_id and receipt.envelope_id = transmission.envelope_id
    and status_code <> all(${HOPEFUL_CODES}::text[]))`;

const mayHaveArrived = sql`(written_at is not null and ${failureCode} is null)`;

const ofLatestAttempt = (packageId: RawBuilder<unknown>, value: RawBuilder<unknown>) =>
  sql`(select ${value} from transmission where package_id = ${packageId} order by attempt desc limit 1)`;

/** Dismissing a sending takes it off a list, and says nothing about whether it has arrived. */
export const sendingOutcome = (packageId: RawBuilder<unknown>) => sql<Outcome | null>`(
  select case when state <> 'dismissed' then state
    when ${ofLatestAttempt(sql`sending.id`, mayHaveArrived)} then 'sent' else 'failed' end
  from package as sending where sending.id = ${packageId})`;

const outcome = sql<Outcome>`coalesce(
  (select case when reason is null then 'confirmed' else 'declined' end
    from verdict where request_row = message.id),
  case when message.direction = 'out'
    then coalesce(${sendingOutcome(sql`message.package_id`)}, 'queued') end,
  (select state from form where message_row = message.id and state in ('held', 'forwarded')),
  nullif(message.state, 'accepted'),
  (select 'delivered' from delivery where id = message.delivery_id and delivered_at is not null),
  'received')`;

const inSendings = (...states: string[]) =>
  sql`package_id = any(array(${sql.join(
    states.map(
      (state) => sql`select id from package where direction = 'out' and state = ${sql.lit(state)}`,
    ),
    sql` union all `,
  )}))`;

/** True of a row whose `message_type` is that of decrees and stops. */
export const getsVerdict = sql`(message_type = ${rpTypes.decree.messageType})`;

const inForms = (state: string) =>
  sql`id in (select message_row from form where state = ${sql.lit(state)})`;

/**
 * Where to look for the messages with an outcome, since no index holds it. `few` is a condition that
 * an index answers. The other outcomes are what most messages in these `states` end with, provided
 * that they `haveVerdict` or have none.
 */
export type Whereabouts =
  { few: RawBuilder<unknown> } | { states: MessageState[]; haveVerdict?: boolean };

export const whereabouts: Record<Outcome, Whereabouts> = {
  queued: { few: sql`direction = 'out' and (package_id is null or ${inSendings("queued")})` },
  sent: { few: inSendings("sent", "dismissed") },
  failed: { few: inSendings("failed", "dismissed") },
  declined: { few: sql`id in (select request_row from verdict where reason is not null)` },
  held: { few: inForms("held") },
  forwarded: { few: inForms("forwarded") },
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

/** True of a `message` row with this outcome. */
export function hasOutcome(wanted: Outcome): RawBuilder<unknown> {
  // The newest decrees may all be waiting for their answers. The bound skips those that are newer
  // than any verdict, and the others cost one look into an index each.
  if (wanted === "confirmed") {
    return sql`message.id <= (select max(request_row) from verdict)
      and (select reason is null from verdict where request_row = message.id)`;
  }
  const where = whereabouts[wanted];
  const likely = "few" in where ? where.few : sql`state = any(${where.states}::text[])`;
  return sql`${likely} and ${outcome} = ${wanted}`;
}

export interface MessageOutcome {
  outcome: Outcome;
  outcomeReason: string | null;
  answerId: string | null;
  answerMessageId: string | null;
}

export async function outcomesOf(
  db: Db,
  messageRows: string[],
): Promise<Map<string, MessageOutcome>> {
  const { rows } = await sql<MessageOutcome & { id: string }>`
    select found.id, outcome, answer_row as answer_id, answer.message_id as answer_message_id,
      case when outcome = 'failed' then ${ofLatestAttempt(sql`found.package_id`, failureCode)}
        else reason end as outcome_reason
    from (select id, package_id, ${outcome} as outcome from message
        where id = any(${messageRows}::bigint[]) offset 0) as found
      left join verdict on request_row = found.id
      left join message as answer on answer.id = answer_row`.execute(db);
  return new Map(rows.map(({ id, ...rest }) => [id, rest]));
}

/** Whether a sending is over, and sedex has said of every attempt that it has not arrived. */
export const surelyFailed = (packageId: RawBuilder<unknown>) => sql<boolean>`(
  exists (select from package as sending
    where sending.id = ${packageId} and sending.state in ('failed', 'dismissed'))
  and not exists (select from transmission where package_id = ${packageId} and ${mayHaveArrived}))`;

export async function hasSurelyFailed(db: Db, packageId: string): Promise<boolean> {
  const { rows } = await sql`select where ${surelyFailed(sql`${packageId}::uuid`)}`.execute(db);
  return rows.length > 0;
}
