import type { Months } from "@weibel/rules";
import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { unnestRows } from "../database/unnest-rows.js";
import type { Book } from "./books.js";
import type { JournalLine } from "./journal.js";
import type { ReactionTable } from "./tables.js";

export type Reaction = Selectable<ReactionTable>;
export type NewReaction = Omit<Reaction, "id" | "bookId" | "createdAt" | "closedAt" | "closedBy">;

export async function insertReactions(
  tx: Db,
  book: Book,
  reactions: NewReaction[],
  createdAt: Date,
) {
  if (reactions.length === 0) return;
  const rows = reactions.map((row) => ({
    ...row,
    bookId: book.id,
    createdAt,
    detail: JSON.stringify(row.detail),
  }));
  await tx.insertInto("rpReaction").values(rows).execute();
}

/** A new decree or stop for the same person and months is the reaction. */
export async function closeReactionsTo(
  tx: Db,
  book: Book,
  affected: (Months & { vn: string })[],
  { at, id }: JournalLine,
) {
  if (affected.length === 0) return;
  await sql`update rp_reaction set closed_at = ${at}, closed_by = ${id}
    from ${unnestRows(affected, { vn: "text", beginMonth: "text", endMonth: "text" })}
    where book_id = ${book.id} and rp_reaction.vn = given.vn and closed_at is null
      and rp_reaction.begin_month <= given.end_month and given.begin_month <= rp_reaction.end_month`.execute(
    tx,
  );
}

/** A decree or stop that is taken back was no reaction after all. */
export async function reopenReactions(
  tx: Db,
  affected: { vn: string; journalId: number | null }[],
) {
  if (affected.length === 0) return;
  await sql`update rp_reaction set closed_at = null, closed_by = null
    from ${unnestRows(affected, { vn: "text", journalId: "integer" })}
    where rp_reaction.vn = given.vn and closed_by = given.journal_id`.execute(tx);
}

/** Those of the messages that have an open reaction. */
export async function withReactions(db: Db, book: Book, messages: { messageRow: string }[]) {
  if (messages.length === 0) return new Set<string>();
  const rows = await open(db, [book.id])
    .select("messageRow")
    .where(
      "messageRow",
      "in",
      messages.map(({ messageRow }) => messageRow),
    )
    .execute();
  return new Set(rows.map(({ messageRow }) => messageRow));
}

/** These requests have waited for a person, and are now answered. */
export async function closeReactionsAbout(tx: Db, book: Book, messageRows: string[], at: Date) {
  if (messageRows.length === 0) return;
  await sql`update rp_reaction set closed_at = ${at} where book_id = ${book.id}
    and closed_at is null and message_row = any(${messageRows}::bigint[])`.execute(tx);
}

/** A mutation that tells of an end says more than the confirmation did, and takes its place. */
export async function closeReportedEnds(tx: Db, book: Book, vns: string[], at: Date) {
  if (vns.length === 0) return;
  await sql`update rp_reaction as hint set closed_at = ${at}
    where book_id = ${book.id} and vn = any(${vns}::text[]) and closed_at is null and kind = 'cover-ends'
      and exists (select from rp_reaction where book_id = hint.book_id and vn = hint.vn
        and closed_at is null and kind = 'mutation' and partner_id = hint.partner_id
        and decree_id = hint.decree_id and detail->>'reason' <> '6')`.execute(tx);
}

/** A mutation has taken back the end that these people's decrees were told of, so none needs a stop. */
export async function closeLiftedEnds(
  tx: Db,
  book: Book,
  lifted: readonly Pick<Reaction, "vn" | "partnerId" | "decreeId" | "messageRow">[],
  at: Date,
) {
  if (lifted.length === 0) return;
  const rows = unnestRows(lifted, {
    vn: "text",
    partnerId: "text",
    decreeId: "text",
    messageRow: "bigint",
  });
  await sql`update rp_reaction as told set closed_at = ${at} from ${rows}
    where book_id = ${book.id} and closed_at is null
      and (told.vn, told.partner_id, told.decree_id) = (given.vn, given.partner_id, given.decree_id)
      and (kind = 'cover-ends' or (kind = 'mutation' and detail->>'reason' <> '6'))
      and told.id < (select max(id) from rp_reaction where book_id = told.book_id and vn = told.vn
        and closed_at is null and message_row = given.message_row)`.execute(tx);
}

export function closeReactions(db: Db, book: Book, ids: string[], at: Date): Promise<Reaction[]> {
  return db
    .updateTable("rpReaction")
    .set({ closedAt: sql`coalesce(closed_at, ${at})` })
    .where("bookId", "=", book.id)
    .where("id", "=", sql<string>`any(${ids}::bigint[])`)
    .returningAll()
    .execute();
}

function open(db: Db, bookIds: number[]) {
  return db
    .selectFrom("rpReaction")
    .where("bookId", "=", sql<number>`any(${bookIds}::integer[])`)
    .where("closedAt", "is", null);
}

/** Oldest first. */
export function openReactions(
  db: Db,
  book: Book,
  after: string,
  limit: number,
): Promise<Reaction[]> {
  return open(db, [book.id])
    .selectAll()
    .where("id", ">", after)
    .orderBy("id")
    .limit(limit)
    .execute();
}

/** Closes one as a person's dismissal, or with null opens it again. Gives false if it is so already. */
export async function setReactionClosed(
  db: Db,
  id: string,
  closedAt: Date | null,
): Promise<boolean> {
  const { numAffectedRows } = await sql`update rp_reaction set closed_at = ${closedAt}
    where id = ${id} and closed_by is null and (closed_at is null) = ${closedAt !== null}`.execute(
    db,
  );
  return Boolean(numAffectedRows);
}
