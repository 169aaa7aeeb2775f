import type { RpFacts, StatementRecord } from "@weibel/rules";
import { type Insertable, type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { unnestRows } from "../database/unnest-rows.js";
import { type Book, ownIdsOf } from "./books.js";
import { isMessageWhere } from "./kinds.js";
import { type AhvNumbers, firstNumber } from "./numbers.js";
import { eachPerson, groupByPerson, inPages } from "./pages.js";
import { partnersOn } from "./successions.js";
import type { StatementTable } from "./tables.js";

export type Statement = Selectable<StatementTable>;

export function insertStatement(
  tx: Db,
  book: Book,
  statement: Omit<Insertable<StatementTable>, "bookId">,
): Promise<Statement> {
  return tx
    .insertInto("rpStatement")
    .values({ ...statement, bookId: book.id })
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function completeStatement(
  tx: Db,
  { id, messageRow, messageId, total, records }: Statement,
) {
  await tx
    .updateTable("rpStatement")
    .set({ messageRow, messageId, total, records })
    .where("id", "=", id)
    .execute();
}

/** First what was taken over, in the order of recording, and then the others by year. */
export function statementsOf(db: Db, book: Book, partnerIds: string[]): Promise<Statement[]> {
  return db
    .selectFrom("rpStatement")
    .selectAll()
    .where("bookId", "=", book.id)
    .where("partnerId", "in", partnerIds)
    .where("voidedBy", "is", null)
    .orderBy(sql`case when basis is null then year end nulls first`)
    .orderBy("id")
    .execute();
}

/** Gives the closing day of the last statement that a partner has had, under any of its ids. */
export async function readBilledThrough(db: Db, book: Book, day: string) {
  const partners = await partnersOn(db, book, day);
  const { rows } = await sql<{ partnerId: string; closingDay: string }>`
    select partner_id, max(closing_day) as closing_day from rp_statement
    where book_id = ${book.id} and voided_by is null
      and (basis is null or basis = 'assumed' or covers <> '{}')
    group by 1 order by 2`.execute(db);
  const days = new Map(rows.map((row) => [partners.present(row.partnerId), row.closingDay]));
  return (partnerId: string) => days.get(partnerId);
}

export async function insertStatementRecords(
  tx: Db,
  statementId: number,
  records: StatementRecord[],
) {
  if (records.length === 0) return;
  const rows = records.map((record) => ({ vn: record.person.vn, year: record.year, record }));
  await sql`insert into rp_statement_record (statement_id, vn, year, record)
    select ${statementId}, *
    from ${unnestRows(rows, { vn: "text", year: "text", record: "json" })}`.execute(tx);
}

/** Gives a person's records in one of these statements, under all their AHV numbers. */
export async function readStatementRecords(
  db: Db,
  statements: readonly Statement[],
  numbers: AhvNumbers,
  vns: Iterable<string>,
): Promise<(vn: string, statement: Statement) => StatementRecord[]> {
  if (statements.length === 0) return () => [];
  const { rows } = await sql<{ vn: string; statementId: number; record: StatementRecord }>`
    select found.* from ${eachPerson(numbers.ofAll(vns))}, lateral (
      select vn, statement_id, record from rp_statement_record
      where vn = wanted.vn and statement_id = any(${statements.map(({ id }) => id)}::integer[])
      order by id
    ) as found`.execute(db);
  const people = groupByPerson(rows, ({ vn }) => numbers.first(vn));
  return (vn, { id }) =>
    (people.get(numbers.first(vn)) ?? []).flatMap((row) =>
      row.statementId === id ? row.record : [],
    );
}

export async function* recordsOfYear(tx: Db, statementId: number, year: string) {
  const query = sql<{ record: StatementRecord }>`select record from rp_statement_record
    where statement_id = ${statementId} and year = ${year} order by vn`;
  for await (const page of inPages(tx, query)) yield page.map(({ record }) => record);
}

/** Everyone who is in one of these statements, or has had a decree with one of these ids. */
export function peopleToSettle(
  tx: Db,
  book: Book,
  partnerIds: string[],
  statements: readonly Statement[],
) {
  return inPages(
    tx,
    sql<{ vn: string }>`
      select distinct ${firstNumber(book, "named.vn")} as vn from (
        select vn from rp_entry where book_id = ${book.id} and partner_id = any(${partnerIds}::text[])
        union select vn from rp_statement_record
        where statement_id = any(${statements.map(({ id }) => id)}::integer[])
      ) as named order by vn`,
  );
}

/** The last list that the book has accepted, or the one with this id. By default, an inventory or a statement. */
export function latestList(
  db: Db,
  book: Book,
  messageId: string | undefined,
  wanted = (rp: RpFacts): unknown => rp.reconciled,
) {
  const lists = db
    .selectFrom("message")
    .selectAll()
    .where("participantId", "in", ownIdsOf(book))
    .where((eb) => eb.and({ test: book.test, state: "accepted" }))
    .where(isMessageWhere((rp, type) => wanted(rp) && type.recipients.includes(book.role)));
  const named = messageId === undefined ? lists : lists.where("messageId", "=", messageId);
  return named.orderBy("id", "desc").limit(1).executeTakeFirst();
}

/** The annual statements that came before this message, and that no run has recorded yet. */
export function statementsInLine(db: Db, book: Book, beforeRow: string) {
  return db
    .selectFrom("rpInbox")
    .innerJoin("message", "message.id", "rpInbox.messageRow")
    .selectAll("message")
    .where("rpInbox.bookId", "=", book.id)
    .where("rpInbox.kind", "=", "statement")
    .where("message.id", "<", beforeRow)
    .orderBy("message.id")
    .execute();
}
