import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import type { Book } from "./books.js";
import type { JournalTable } from "./tables.js";

// biome-ignore format: imports, then corrections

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

/** Newest first. */
export function journalOf(db: Db, book: Book, filter: { id?: number; limit: number }) {
  const lines = db.selectFrom("rpJournal").selectAll().where("bookId", "=", book.id);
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
