import { type pv, rpTypes } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import type { StoredMessage } from "../mail/messages.js";
import { beginningWith, type NameWords } from "../search/search-terms.js";
import { type Book, ownIdsOf } from "./books.js";
import { messagesWithId } from "./pages.js";

/**
 * People of a book whose name begins in one of these ways. Messages are found by their index. The
 * register and take-overs have none, since it would slow every import, and are read through.
 */
export async function peopleNamed(db: Db, book: Book, names: NameWords[], limit: number) {
  if (names.length === 0) return [];
  const fits = (name = sql`name`) =>
    sql.join(
      names.map((words) => beginningWith(words, name)),
      sql` or `,
    );
  const isNamed = fits(sql`folded_name(person)`);
  const { rows } = await sql<{ person: pv.Person }>`
    select person from (
      select distinct on (person ->> 'vn') person from (
        select content -> 'person' as person from rp_entry
        where book_id = ${book.id} and kind = 'decree'
          and vn in (select vn collate "C" from message where ${fits()})
        union all select body -> 'content' -> kind -> 'person' from rp_inbox join message on id = message_row
        where book_id = ${book.id} and (${fits()})
        union all select content -> 'person' from rp_outgoing
        where book_id = ${book.id} and kind = 'decree' and (${fits()})
        union all select content -> 'person' from rp_entry
        where book_id = ${book.id} and message_id is null and voided_by is null
        union all select record -> 'person' from rp_insured where participant_id = ${book.participantId}
      ) as known where ${isNamed}
    ) as found order by folded_name(person) limit ${limit}`.execute(db);
  return rows.map(({ person }) => person);
}

export function messagesInRows(db: Db, rows: string[]): Promise<StoredMessage[]> {
  return db
    .selectFrom("message")
    .selectAll()
    .where("id", "=", sql<string>`any(${rows}::bigint[])`)
    .execute();
}

/** The ledger's own id of each of these messages, where the book has sent or accepted it. */
export async function rowsOfMessages(db: Db, book: Book, vns: string[], messageIds: string[]) {
  const { rows } = await sql<{ messageId: string; id: string }>`
    select message_id, message.id
    from unnest(${messageIds}::text[]) as wanted(id), lateral ${messagesWithId(sql`wanted.id`)} as message
    where ${isOfBook(book)} and vn = any(${vns}::text[])`.execute(db);
  return new Map(rows.map(({ messageId, id }) => [messageId, id]));
}

/** What insurers have answered to queries about this person, oldest first. */
export function queryAnswersAbout(db: Db, book: Book, vns: string[]): Promise<StoredMessage[]> {
  return db
    .selectFrom("message")
    .selectAll()
    .where("vn", "=", sql<string>`any(${vns}::text[])`)
    .where("messageType", "=", rpTypes.insuranceQueryResult.messageType)
    .where(isOfBook(book))
    .orderBy("id")
    .execute();
}

const isOfBook = (book: Book) => sql<boolean>`(state in ('accepted', 'outgoing')
  and participant_id = any(${ownIdsOf(book)}::text[]) and test = ${book.test})`;
