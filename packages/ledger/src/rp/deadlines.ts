import { DAYS_TO_ANSWER } from "@weibel/rules";
import { type RawBuilder, type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { lockUntilCommit } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";
import { type Book, ownIdsOf } from "./books.js";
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

/** Notes which bundle carries the answers to these requests. */
export async function assignAnswers(tx: Db, packageId: string, requestRows: string[]) {
  if (requestRows.length === 0) return;
  await lockUntilCommit(tx, "rp deadlines");
  await sql`update rp_deadline set package_id = ${packageId}
    where message_row = any(${requestRows}::bigint[])`.execute(tx);
}

export async function removeDeadlines(tx: Db, requestRows: string[]): Promise<Deadline[]> {
  if (requestRows.length === 0) return [];
  return change(tx, sql`delete from rp_deadline where message_row = any(${requestRows}::bigint[])`);
}

/** Our bundle is out, and reaches the partner on `day`. Gives the answers that it has just given. */
export async function bundleSent(tx: Db, packageId: string, day: string, confirmed: boolean) {
  const ofBundle = sql`package_id = ${packageId}`;
  const due = sql`${day}::date + ${days}`;
  const answered = await change(
    tx,
    sql`update rp_deadline set state = 'answered'
      where ${ofBundle} and direction = 'owed' and state <> 'answered'`,
  );
  // A later arrival gives the partner more time, and the flags are earned anew.
  await sql`update rp_deadline
    set due_date = ${due}, state = case when ${due} > due_date then 'open' else state end
    where ${ofBundle} and direction = 'awaited'
      and (due_date is null or (${confirmed} and due_date <> ${due}))`.execute(tx);
  if (confirmed)
    await sql`delete from rp_deadline where ${ofBundle} and direction = 'owed'`.execute(tx);
  return answered;
}

/** Our bundle will not arrive: its answers are owed again, and nobody owes us for its requests. */
export function bundleFailed(tx: Db, packageId: string): Promise<Deadline[]> {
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
  limit?: number | undefined;
}

function running(db: Db, { bookIds, direction, overdueOn }: DeadlineFilter) {
  let query = db
    .selectFrom("rpDeadline")
    .where("bookId", "=", sql<number>`any(${bookIds}::integer[])`)
    .where("state", "<>", "answered")
    .where("dueDate", "is not", null);
  if (direction) query = query.where("direction", "=", direction);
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
