import type { StatementRecord } from "@weibel/rules";
import { type Generated, type Selectable, sql } from "kysely";
import type { Db } from "../connection.js";
import type { Book } from "./books.js";
import { isMessageWhere } from "./kinds.js";
import { eachPerson, groupByPerson, inPages } from "./pages.js";

/** An annual statement that we sent or received. Its records never change. */
export interface StatementTable {
  id: Generated<number>;
  bookId: number;
  partnerId: string;
  year: string;
  /** Both absent for what was billed before Weibel, and taken over. */
  messageRow: string | null;
  messageId: string | null;
  total: Generated<string>;
  records: Generated<number>;
}

export type Statement = Selectable<StatementTable>;

export function insertStatement(
  tx: Db,
  book: Book,
  partnerId: string,
  year: string,
): Promise<Statement> {
  return tx
    .insertInto("rpStatement")
    .values({ bookId: book.id, partnerId, year })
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

/** By year, and within a year in the order of recording. */
export function statementsOf(db: Db, book: Book, partnerId: string): Promise<Statement[]> {
  return db
    .selectFrom("rpStatement")
    .selectAll()
    .where("bookId", "=", book.id)
    .where("partnerId", "=", partnerId)
    .orderBy("year")
    .orderBy("id")
    .execute();
}

export async function insertStatementRecords(
  tx: Db,
  statementId: number,
  records: StatementRecord[],
) {
  if (records.length === 0) return;
  const rows = records.map((record) => ({ vn: record.person.vn, year: record.year, record }));
  await sql`insert into rp_statement_record (statement_id, vn, year, record)
    select ${statementId}, * from json_to_recordset(${JSON.stringify(rows)})
      as given(vn text, year text, record json)`.execute(tx);
}

/** Each person's records in these statements, in the order of the statements. */
export async function statementRecordsOf(db: Db, statementIds: number[], vns: Iterable<string>) {
  if (statementIds.length === 0) return new Map<string, StatementRecord[]>();
  const { rows } = await sql<{ vn: string; record: StatementRecord }>`
    select wanted.vn, record from ${eachPerson(vns)}, lateral (
      select record from rp_statement_record
      where vn = wanted.vn and statement_id = any(${statementIds}::integer[])
      order by array_position(${statementIds}::integer[], statement_id), id
    ) as found`.execute(db);
  return groupByPerson(rows, ({ record }) => record);
}

export async function* recordsOfYear(tx: Db, statementId: number, year: string) {
  const query = sql<{ record: StatementRecord }>`select record from rp_statement_record
    where statement_id = ${statementId} and year = ${year} order by vn`;
  for await (const page of inPages(tx, query)) yield page.map(({ record }) => record);
}

/** Everyone who is in one of these statements, or has had a decree with the partner. */
export function peopleToSettle(tx: Db, book: Book, partnerId: string, statementIds: number[]) {
  return inPages(
    tx,
    sql<{ vn: string }>`
      select vn from rp_entry where book_id = ${book.id} and partner_id = ${partnerId}
      union select vn from rp_statement_record where statement_id = any(${statementIds}::integer[])
      order by vn`,
  );
}

/** The last inventory or statement that the book has accepted, or the one with this id. */
export function latestList(
  db: Db,
  { participantId, role, test }: Book,
  messageId: string | undefined,
) {
  const lists = db
    .selectFrom("message")
    .selectAll()
    .where((eb) => eb.and({ participantId, test, state: "accepted" }))
    .where(isMessageWhere((rp, type) => rp.reconciled && type.recipients.includes(role)));
  const named = messageId === undefined ? lists : lists.where("messageId", "=", messageId);
  return named.orderBy("id", "desc").limit(1).executeTakeFirst();
}
