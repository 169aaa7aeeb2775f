import { type Selectable, sql } from "kysely";
import { unlimited } from "../access/limited.js";
import type { Db } from "../database/db.js";
import { lockUntilCommit } from "../database/sharing.js";
import type { BookEventKind } from "../events/event-types.js";
import type { BookTable } from "./tables.js";

export type Book = Selectable<BookTable>;

export const ownIdsOf = ({ participantId, formerIds }: Book) => [participantId, ...formerIds];

export async function openBook(db: Db, key: Omit<Book, "id" | "formerIds">): Promise<Book> {
  const { participantId, role, test } = key;
  const find = db
    .selectFrom("rpBook")
    .selectAll()
    .where((eb) => eb.and({ role, test }))
    .where(sql<boolean>`${participantId} = any(participant_id || former_ids)`);
  const known = await find.executeTakeFirst();
  if (known) return known;
  await db
    .insertInto("rpBook")
    .values({ participantId, role, test })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  return find.executeTakeFirstOrThrow();
}

export function findBook(db: Db, id: number): Promise<Book> {
  return db.selectFrom("rpBook").selectAll().where("id", "=", id).executeTakeFirstOrThrow();
}

export function booksOf(db: Db, participantIds: readonly string[]): Promise<Book[]> {
  return db
    .selectFrom("rpBook")
    .selectAll()
    .where("participantId", "=", sql<string>`any(${participantIds}::text[])`)
    .orderBy("id")
    .execute();
}

/**
 * Every decision reads and writes a book under this row lock, so replicas take turns. It takes the
 * test book too, which shares the register.
 */
export async function lockBook(tx: Db, { participantId, role }: Book): Promise<void> {
  await sql`select from rp_book where participant_id = ${participantId} and role = ${role}
    order by id for no key update`.execute(tx);
}

/** Our sequence numbers, our other process ids, and the highest number of an era that we have processed. */
export type CounterName = "sent" | "reference" | `received${string}`;

/** Nothing of a book leaves its queue, for a bundle or otherwise, without this lock. */
export function lockQueue(tx: Db, book: Book): Promise<void> {
  return lockUntilCommit(tx, `rp queue ${book.id}`);
}

export async function readCounter(db: Db, book: Book, partnerId: string, name: CounterName) {
  const { rows } = await sql<{ last: string }>`select last from rp_counter
    where book_id = ${book.id} and partner_id = ${partnerId} and name = ${name}`.execute(db);
  return BigInt(rows[0]?.last ?? 0);
}

export async function raiseCounter(
  tx: Db,
  book: Book,
  { partnerId, name, last }: { partnerId: string; name: CounterName; last: bigint },
): Promise<void> {
  await sql`insert into rp_counter values (${book.id}, ${partnerId}, ${name}, ${String(last)})
    on conflict (book_id, partner_id, name)
    do update set last = greatest(rp_counter.last, excluded.last)`.execute(tx);
}

export type BookEvent = BookEventKind & { messageRow: string | null };

/** When events happen, and in which trace. */
export interface Occasion {
  at: Date;
  traceparent: string | null;
}

/** Whether Weibel has ever numbered a message of this participant, or answered one. */
export async function hasKeptBooks(db: Db, participantId: string): Promise<boolean> {
  const { rows } = await sql`
    select from rp_counter join rp_book on id = book_id
    where participant_id = ${participantId} and name = 'sent'
    union all
    select from rp_book
    where participant_id = ${participantId} and exists (select from rp_entry where book_id = rp_book.id and kind <> 'mutation')
    limit 1`.execute(unlimited(db));
  return rows.length > 0;
}
