import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { newId } from "../database/ids.js";
import { unnestRows } from "../database/unnest-rows.js";
import { planNotice } from "../delivering/notices.js";
import { feedXid } from "../events/history.js";
import type { Book, BookEvent, Occasion } from "./books.js";
import { insertingEntries, type NewEntry } from "./entries.js";
import { removingWaiting, type Waiting } from "./inbox.js";
import { insertingOutgoing, type NewOutgoing } from "./outgoing.js";

export interface Posted {
  entries?: readonly NewEntry[];
  outgoing?: readonly NewOutgoing[];
  /** The business application is told of them in one delivery. */
  events?: readonly BookEvent[];
  /** What has been applied, and leaves the line. */
  applied?: readonly Pick<Waiting, "messageRow">[];
}

/**
 * Writes all in one statement, which is put together at once and sent when `turn` has come. So
 * PostgreSQL and the caller each have a long stretch of work in which they do not need the other.
 */
export async function writePosted(
  tx: Db,
  book: Book,
  { entries = [], outgoing = [], events = [], applied = [] }: Posted,
  occasion: Occasion,
  turn?: Promise<void>,
): Promise<void> {
  const deliveryId = newId();
  const changes = [
    entries.length > 0 && insertingEntries(book, entries),
    outgoing.length > 0 && insertingOutgoing(book, outgoing),
    events.length > 0 && insertingEvents(book, events, deliveryId, occasion),
    applied.length > 0 && removingWaiting(applied),
  ].flatMap((change, index) => (change ? sql`${sql.id(`change_${index}`)} as (${change})` : []));
  await turn;
  if (changes.length > 0) await sql`with ${sql.join(changes)} select`.execute(tx);
  if (events.length === 0) return;
  await planNotice(tx, book.participantId, occasion.at, occasion.traceparent, deliveryId);
}

function insertingEvents(
  { participantId, test }: Book,
  events: readonly BookEvent[],
  deliveryId: string,
  { at }: Occasion,
) {
  const rows = unnestRows(
    events,
    { type: "text", messageRow: "bigint" },
    { detail: ["jsonb", ({ detail }) => (test ? { ...detail, test } : detail)] },
  );
  return sql`insert into event (xid, at, participant_id, delivery_id, type, message_row, detail)
    select ${feedXid}, ${at}, ${participantId}, ${deliveryId}, * from ${rows}`;
}
