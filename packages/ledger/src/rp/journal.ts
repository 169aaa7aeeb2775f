import type { Succession } from "@weibel/rules";
import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import type { Book } from "./books.js";
import type { JournalTable } from "./tables.js";

export type JournalLine = Selectable<JournalTable>;

export async function insertJournalLine(
  tx: Db,
  book: Book,
  line: Pick<JournalLine, "kind" | "at" | "day" | "reason">,
): Promise<JournalLine> {
  const values = { ...line, bookId: book.id };
  return tx.insertInto("rpJournal").values(values).returningAll().executeTakeFirstOrThrow();
}

export async function closeJournalLine(
  tx: Db,
  { id }: JournalLine,
  changes: number,
): Promise<void> {
  await tx.updateTable("rpJournal").set({ changes }).where("id", "=", id).execute();
}

/** The bundle that a row of `rp_journal` has given up, if any. */
export const givenUpPackage = sql<string | null>`(
  select package_id from rp_given_up where journal_id = rp_journal.id)`;

const succession = sql<Succession | null>`(
  select json_build_object('predecessor', predecessor, 'successor', successor, 'from', from_day)
  from rp_succession where journal_id = rp_journal.id)`;

/** Newest first, each with the facts that its reason states. */
export function journalOf(db: Db, book: Book, filter: { id?: number; limit: number }) {
  const lines = db
    .selectFrom("rpJournal")
    .selectAll()
    .select([givenUpPackage.as("packageId"), succession.as("succession")])
    .where("bookId", "=", book.id);
  const chosen = filter.id === undefined ? lines : lines.where("id", "=", filter.id);
  return chosen.orderBy("id", "desc").limit(filter.limit).execute();
}

/** Takes out the billing or the succession that a line has recorded. Its entries are voided one by one. */
export async function withdrawJournalLine(
  tx: Db,
  line: JournalLine,
  by: JournalLine,
): Promise<void> {
  await tx.updateTable("rpJournal").set({ withdrawnBy: by.id }).where("id", "=", line.id).execute();
  await sql`update rp_statement set voided_by = ${by.id}
    where journal_id = ${line.id} and basis <> 'assumed'`.execute(tx);
}
