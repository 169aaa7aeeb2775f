import { DAYS_TO_ANSWER } from "@weibel/rules";
import { type RawBuilder, type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { newId } from "../database/ids.js";
import { lockUntilCommit } from "../database/sharing.js";
import { anyOf, unnestRows } from "../database/unnest-rows.js";
import { planNotice } from "../delivering/notices.js";
import { feedXid } from "../events/history.js";
import { type Book, type Occasion, ownIdsOf } from "./books.js";
import { mayStaySilent } from "./kinds.js";
import type { DeadlineTable } from "./tables.js";

export type Deadline = Selectable<DeadlineTable>;

/** Changes to many deadlines at once take turns, or two could wait for each other's rows. */
async function change(tx: Db, statement: RawBuilder<unknown>): Promise<Deadline[]> {
  await lockUntilCommit(tx, "rp deadlines");
  const { rows } = await sql<Deadline>`
    with changed as (${statement} returning rp_deadline.*)
    select * from changed order by message_row`.execute(tx);
  return rows;
}

const days = sql`(${JSON.stringify(DAYS_TO_ANSWER)}::jsonb ->> kind)::integer`;

export async function insertAwaited(
  tx: Db,
  book: Book,
  { packageId, partnerId }: { packageId: string; partnerId: string },
  requests: { messageRow: string; kind: string; messageId: string }[],
): Promise<void> {
  if (requests.length === 0) return;
  await sql`
    insert into rp_deadline (book_id, direction, partner_id, package_id, message_row, kind, message_id)
    select ${book.id}, 'awaited', ${partnerId}, ${packageId}, *
    from ${unnestRows(requests, { messageRow: "bigint", kind: "text", messageId: "text" })}`.execute(
    tx,
  );
}

/** Notes which bundle carries the answers to these requests, in one row however many they are. */
export async function assignAnswers(tx: Db, packageId: string, requestRows: string[]) {
  if (requestRows.length === 0) return;
  await sql`insert into rp_answered values (${packageId}, ${`{${requestRows.join()}}`})`.execute(
    tx,
  );
}

/** Takes that note away, for a statement that writes it into the deadlines themselves. */
const takingNote = (packageId: string) =>
  sql`note as (delete from rp_answered where package_id = ${packageId} returning request_rows)`;
const answeredInNote = sql`message_row = any(array(select unnest(request_rows) from note))`;

/** For a bundle that has failed before it was seen to leave. */
export async function linkAnswers(tx: Db, packageId: string): Promise<void> {
  await lockUntilCommit(tx, "rp deadlines");
  await sql`with ${takingNote(packageId)}
    update rp_deadline set package_id = ${packageId} where ${answeredInNote}`.execute(tx);
}

export async function removeDeadlines(tx: Db, requestRows: string[]): Promise<Deadline[]> {
  if (requestRows.length === 0) return [];
  return change(
    tx,
    sql`delete from rp_deadline where message_row = ${anyOf("bigint", requestRows)}`,
  );
}

/**
 * Our bundle is out, and with it the answers that we owed. A November's bundle has tens of thousands,
 * so their events are made where the deadlines are.
 */
export async function clearAnswered(tx: Db, packageId: string, { at, traceparent }: Occasion) {
  const deliveryId = newId();
  const detail = sql`jsonb_build_object(
    'direction', direction, 'partnerId', partner_id, 'messageId', message_id, 'dueDate', due_date)`;
  await lockUntilCommit(tx, "rp deadlines");
  const { rows } = await sql<{ participantId: string }>`
    with ${takingNote(packageId)}, cleared as (
      update rp_deadline set state = 'answered', package_id = ${packageId}
      where (package_id = ${packageId} or ${answeredInNote})
        and direction = 'owed' and state <> 'answered'
      returning message_row, book_id, direction, partner_id, message_id, due_date
    ), announced as (
      insert into event (xid, at, participant_id, delivery_id, type, message_row, detail)
      select ${feedXid}, ${at}, participant_id, ${deliveryId}, 'deadline.cleared', message_row,
        case when test then ${detail} || '{"test": true}' else ${detail} end
      from (select cleared.*, participant_id, test from cleared join rp_book on rp_book.id = book_id
        order by message_row offset 0) as deadline
      returning participant_id)
    select participant_id from announced limit 1`.execute(tx);
  for (const { participantId } of rows)
    await planNotice(tx, participantId, at, traceparent, deliveryId);
}

/** Our bundle reaches the partner on `day`. Once that is `confirmed`, its answers cannot be owed again. */
export async function bundleSent(tx: Db, packageId: string, day: string, confirmed: boolean) {
  const ofBundle = sql`package_id = ${packageId}`;
  const due = sql`${day}::date + ${days}`;
  await lockUntilCommit(tx, "rp deadlines");
  // A later arrival gives the partner more time, and the flags are earned anew.
  await sql`update rp_deadline
    set due_date = ${due}, state = case when ${due} > due_date then 'open' else state end
    where ${ofBundle} and direction = 'awaited'
      and (due_date is null or (${confirmed} and due_date <> ${due}))`.execute(tx);
  if (confirmed)
    await sql`delete from rp_deadline where ${ofBundle} and direction = 'owed'`.execute(tx);
}

/** Our bundle will not arrive: its answers are owed again, and nobody owes us for its requests. */
export async function bundleFailed(tx: Db, packageId: string): Promise<Deadline[]> {
  await linkAnswers(tx, packageId);
  return change(
    tx,
    sql`update rp_deadline
      set state = 'open', due_date = case when direction = 'owed' then due_date end
      where package_id = ${packageId}
        and (state = 'answered' or (direction = 'awaited' and due_date is not null))`,
  );
}

const AT_ONCE = 5000;

function dueBy(day: string, states: string[], also: RawBuilder<unknown>) {
  return sql`message_row = any(array(
    select message_row from rp_deadline
    where state = any(${states}::text[]) and due_date <= ${day}::date and ${also} limit ${AT_ONCE}))`;
}

export async function isAnyDue(db: Db, yesterday: string, warnThrough: string): Promise<boolean> {
  // Ordered, so that finding nothing takes a look at the index and not at every row.
  const earliest = (state: Deadline["state"], day: string, also = sql`true`) => sql`(
    select from rp_deadline where state = ${state} and due_date <= ${day}::date and ${also}
    order by due_date limit 1)`;
  const { rows } = await sql`${earliest("open", yesterday)}
    union all ${earliest("warned", yesterday)}
    union all ${earliest("open", warnThrough, sql`not ${mayStaySilent}`)}`.execute(db);
  return rows.length > 0;
}

export function lapseQueries(tx: Db, yesterday: string): Promise<Deadline[]> {
  return change(
    tx,
    sql`delete from rp_deadline where ${dueBy(yesterday, ["open"], mayStaySilent)}`,
  );
}

export function flagOverdue(tx: Db, yesterday: string): Promise<Deadline[]> {
  const late = dueBy(yesterday, ["open", "warned"], sql`not ${mayStaySilent}`);
  return change(tx, sql`update rp_deadline set state = 'overdue' where ${late}`);
}

export function flagNear(tx: Db, today: string, through: string): Promise<Deadline[]> {
  const near = dueBy(through, ["open"], sql`due_date >= ${today}::date and not ${mayStaySilent}`);
  return change(tx, sql`update rp_deadline set state = 'warned' where ${near}`);
}

export interface DeadlineFilter {
  bookIds: number[];
  direction?: Deadline["direction"] | undefined;
  /** Only those that are overdue on this day. */
  overdueOn?: string | undefined;
  /** The last of the page before. */
  after?: { dueDate: string; id: string } | undefined;
  limit?: number | undefined;
}

function running(db: Db, { bookIds, direction, overdueOn, after }: DeadlineFilter) {
  let query = db
    .selectFrom("rpDeadline")
    .where("bookId", "=", sql<number>`any(${bookIds}::integer[])`)
    .where("state", "<>", "answered")
    .where("dueDate", "is not", null);
  if (direction) query = query.where("direction", "=", direction);
  if (after)
    query = query.where(sql<boolean>`(due_date, message_row) > (${after.dueDate}, ${after.id})`);
  if (overdueOn)
    query = query.where("dueDate", "<", overdueOn).where(sql<boolean>`not ${mayStaySilent}`);
  return query;
}

/** The most urgent first. */
export function runningDeadlines(db: Db, filter: DeadlineFilter): Promise<Deadline[]> {
  const query = running(db, filter).selectAll().orderBy("dueDate").orderBy("messageRow");
  return (filter.limit ? query.limit(filter.limit) : query).execute();
}

/** The rows of the messages that we sent under these ids. */
export async function sentRowsOf(db: Db, book: Book, messageIds: string[]): Promise<string[]> {
  if (messageIds.length === 0) return [];
  const rows = await db
    .selectFrom("message")
    .select("id")
    .where("messageId", "in", messageIds)
    .where("participantId", "in", ownIdsOf(book))
    .where("direction", "=", "out")
    .execute();
  return rows.map(({ id }) => id);
}
