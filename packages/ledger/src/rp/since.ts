import type { pv, StatementRecord } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import type { Book } from "./books.js";
import { firstNumber } from "./numbers.js";
import { inPages } from "./pages.js";

// Ids only grow, and a book is written under its lock. So what a transaction has done to a book is
// what stands above the ids that were there when it took that lock.

export interface Mark {
  entry: string;
  outgoing: string;
  journal: number;
  statement: number;
}

export function markBooks(tx: Db): Promise<Mark> {
  const last = <Id>(table: string) =>
    sql<Id>`(select coalesce(max(id), 0) from ${sql.table(table)})`;
  return tx
    .selectNoFrom([
      last<string>("rp_entry").as("entry"),
      last<string>("rp_outgoing").as("outgoing"),
      last<number>("rp_journal").as("journal"),
      last<number>("rp_statement").as("statement"),
    ])
    .executeTakeFirstOrThrow();
}

/** Everyone whose entries or whose record in the register has changed, by their first AHV number. */
export function peopleChangedSince(tx: Db, book: Book, mark: Mark) {
  return inPages(
    tx,
    sql<{ vn: string }>`
      select ${firstNumber(book, "changed.vn")} as vn from (
        select vn, id from rp_entry where id > ${mark.entry} and book_id = ${book.id}
        union all select vn, id from rp_entry where voided_by > ${mark.journal} and book_id = ${book.id}
        union all select vn, null from rp_register_change where journal_id = any(array(
          select id from rp_journal where id > ${mark.journal} and book_id = ${book.id}))
      ) as changed group by 1 order by min(id), 1`,
  );
}

/** The records of statements that were added or voided. What a take-over assumes is no bill. */
export function billedSince(tx: Db, book: Book, mark: Mark) {
  return inPages(
    tx,
    sql<{ partnerId: string; voided: boolean; record: StatementRecord }>`
      select partner_id, voided_by is not null as voided, record
      from rp_statement join rp_statement_record on statement_id = rp_statement.id
      where book_id = ${book.id} and basis is distinct from 'assumed'
        and (rp_statement.id > ${mark.statement} or voided_by > ${mark.journal})
      order by rp_statement_record.id`,
  );
}

/** Queries and their answers, which leave no entry. */
export function queriesSince(tx: Db, book: Book, mark: Mark) {
  return inPages(
    tx,
    sql<{ partnerId: string; isAnswer: boolean; person: pv.Person }>`
      select partner_id, request_row is not null as is_answer, content -> 'person' as person
      from rp_outgoing where id > ${mark.outgoing} and book_id = ${book.id}
        and kind in ('insuranceQuery', 'insuranceQueryResult') order by id`,
  );
}

export async function recipientsSince(db: Db, book: Book, mark: Mark) {
  const { rows } = await sql<{ partnerId: string; messages: number }>`
    select partner_id, count(*)::integer as messages from rp_outgoing
    where id > ${mark.outgoing} and book_id = ${book.id} group by 1 order by 1`.execute(db);
  return rows;
}
