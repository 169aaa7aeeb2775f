import { Partners, type Succession } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import type { Book } from "./books.js";
import type { JournalLine } from "./journal.js";

const successions = (book: Book) => sql`(
  select rp_succession.* from rp_succession join rp_journal on id = journal_id
  where book_id = ${book.id} and withdrawn_by is null)`;

export async function partnersOn(db: Db, book: Book, day: string): Promise<Partners> {
  const { rows } = await sql<Succession>`select predecessor, successor, from_day as "from"
    from ${successions(book)} as succession order by journal_id`.execute(db);
  return new Partners(rows, day);
}

export async function insertSuccession(tx: Db, line: JournalLine, succession: Succession) {
  const { predecessor, successor, from } = succession;
  await sql`insert into rp_succession values (${line.id}, ${predecessor}, ${successor}, ${from})`.execute(
    tx,
  );
}

/** `Partners.eraOf` for a received message, which SQL knows by the columns of `message`. */
export function eraOfMessage(book: Book) {
  return sql`coalesce((select max(from_day::text) from ${successions(book)} as succession
    where successor = message.partner_id
      and from_day::text <= left(message.body #>> '{header,messageDate}', 10)), '')`;
}

/** Puts what is in line in its order again, after a succession was recorded or withdrawn. */
export async function reorderLine(tx: Db, book: Book): Promise<void> {
  await sql`update rp_inbox set era = ${eraOfMessage(book)} from message
    where message.id = message_row and book_id = ${book.id}`.execute(tx);
}

/** Whether there is anything in a participant's books or register. */
export async function hasBooks(db: Db, participantId: string): Promise<boolean> {
  const { rows } = await sql`select from rp_book where participant_id = ${participantId} and (
    exists (select from rp_entry where book_id = rp_book.id)
    or exists (select from rp_statement where book_id = rp_book.id)
    or exists (select from rp_insured where participant_id = ${participantId}))`.execute(db);
  return rows.length > 0;
}

/** Hands all books of one of our ids to another, which has none to speak of. Mail in its line moves in. */
export async function moveBooks(tx: Db, from: string, to: string): Promise<void> {
  const twins = sql`rp_book as empty join rp_book as kept using (role, test)
    where empty.participant_id = ${to} and kept.participant_id = ${from}`;
  for (const table of ["rp_inbox", "rp_deadline", "rp_outgoing", "rp_reaction", "rp_journal"]) {
    await sql`update ${sql.table(table)} set book_id = kept.id from ${twins} and book_id = empty.id`.execute(
      tx,
    );
  }
  const empty = sql`(select empty.id from ${twins})`;
  await sql`delete from rp_counter where book_id in ${empty}`.execute(tx);
  await sql`delete from rp_book where id in ${empty}`.execute(tx);
  await sql`update rp_book set participant_id = ${to}, former_ids = array_remove(former_ids, ${to}) || ${from}::text
    where participant_id = ${from}`.execute(tx);
  for (const table of ["rp_insured", "rp_number"]) {
    await sql`update ${sql.table(table)} set participant_id = ${to} where participant_id = ${from}`.execute(
      tx,
    );
  }
}
