import { HOPEFUL_CODES } from "@weibel/rules";
import { type RawBuilder, sql } from "kysely";

// What has become of a message of ours. Its outcome, its case, its line on the work list and the
// form that it carries all ask here. Each piece of SQL takes the name of a `message` row.

const column = (message: string, name: string) => sql.ref(`${message}.${name}`);

/** Of a `transmission` row: the code of a receipt which says that this attempt has not arrived. */
const failureCode = sql`(
  select min(status_code) from receipt
  where receipt.package_id = transmission.package_id and receipt.envelope_id = transmission.envelope_id
    and status_code <> all(${HOPEFUL_CODES}::text[]))`;

const mayHaveArrived = sql`(written_at is not null and ${failureCode} is null)`;

const ofLatestAttempt = (message: string, value: RawBuilder<unknown>) => sql`(
  select ${value} from transmission where package_id = ${column(message, "package_id")}
  order by attempt desc limit 1)`;

export const failureCodeOf = (message: string) => ofLatestAttempt(message, failureCode);

const negativeReports = (message: string) =>
  sql`select from event_report where about_row = ${column(message, "id")} and negative and not retracted`;

export type Fate = "queued" | "sent" | "arrived" | "failed" | "declined";

/** Dismissing a sending takes it off a list, and says nothing about whether it has arrived. */
export const fateOf = (message: string) => sql<Fate>`
  case when exists (${negativeReports(message)}) then 'declined' else coalesce((
    select case when state <> 'dismissed' then state
      when ${ofLatestAttempt(message, mayHaveArrived)} then 'sent' else 'failed' end
    from package as sending where sending.id = ${column(message, "package_id")}), 'queued') end`;

/** It has not done its job: it did not arrive, or its recipient has declined it. */
export const hasSetback = (message: string) =>
  sql<boolean>`${fateOf(message)} in ('failed', 'declined')`;

/** Its setback is on the work list. */
export const isListed = (message: string) => sql<boolean>`(
  exists (select from package where id = ${column(message, "package_id")} and state = 'failed')
  or exists (${negativeReports(message)} and not dismissed))`;

/** Whether a sending is over, and sedex has said of every attempt that it has not arrived. */
export const surelyFailed = (packageId: RawBuilder<unknown>) => sql<boolean>`(
  exists (select from package as sending
    where sending.id = ${packageId} and sending.state in ('failed', 'dismissed'))
  and not exists (select from transmission where package_id = ${packageId} and ${mayHaveArrived}))`;

/** Its recipient is sure not to act on it. */
export const cameToNothing = (message: string) =>
  sql<boolean>`(${surelyFailed(column(message, "package_id"))} or exists (${negativeReports(message)}))`;

/**
 * The row that has taken its place: a later message for the same matter, an earlier one that has
 * arrived after all, or the form itself if we have kept it. One that has arrived has none.
 */
export const replacementOf = (message: string) => sql<string | null>`(
  select coalesce(
    (select max(other.id) from same_matter as member join message as other on other.id = member.message_row
      where member.first_row = own.first_row and other.id <> own.message_row
        and (other.id > own.message_row or ${fateOf("other")} = 'arrived')),
    (select message_row from form where message_row = own.first_row and state = 'delivered'))
  from same_matter as own
  where own.message_row = ${column(message, "id")} and ${fateOf(message)} <> 'arrived')`;

/** Of a `package` row: its recipient has answered, and so has it, whatever sedex has yet to say. */
export const isAnswered = sql<boolean>`exists (
  select from (select * from message where package_id = package.id order by id limit 1) as ours
  where exists (select from verdict where request_row = ours.id)
    or exists (select from event_report where about_row = ours.id)
    or exists (select from message where case_id = ours.case_id and direction = 'in'
      and body #>> '{header,referenceMessageId}' = ours.message_id))`;
