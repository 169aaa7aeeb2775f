import { type RpContent, rpTypes } from "@weibel/rules";
import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { anyOf, unnestRows } from "../database/unnest-rows.js";
import type { Book } from "./books.js";
import { failedBundles, type Group } from "./failed-bundles.js";
import { firstNumber } from "./numbers.js";
import { PAGE } from "./pages.js";
import type { OutgoingTable } from "./tables.js";

export type Outgoing = Omit<Selectable<OutgoingTable>, "id" | "bookId" | "messageType" | "vn">;

export interface NewOutgoing
  extends RpContent,
    Pick<OutgoingTable, "partnerId" | "vn" | "number" | "messageId"> {
  requestRow?: string;
  referenceMessageId?: string;
}

export function insertingOutgoing(book: Book, messages: readonly NewOutgoing[]) {
  const rows = unnestRows(
    messages,
    {
      ...{ partnerId: "text", kind: "text", vn: "text", number: "numeric", messageId: "text" },
      ...{ requestRow: "bigint", referenceMessageId: "text", content: "json" },
    },
    { messageType: ["text", ({ kind }) => rpTypes[kind].messageType] },
  );
  return sql`
    insert into rp_outgoing (book_id, partner_id, kind, vn, number, message_id, request_row,
      reference_message_id, content, message_type)
    select ${book.id}, * from ${rows}`;
}

export async function lastOutgoingId(db: Db): Promise<string> {
  const row = await db
    .selectFrom("rpOutgoing")
    .select("id")
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  return row?.id ?? "0";
}

function outgoingUpTo(db: Db, book: Book, through: string) {
  return db.selectFrom("rpOutgoing").where("bookId", "=", book.id).where("id", "<=", through);
}

export function outgoingGroups(db: Db, book: Book, through: string) {
  return outgoingUpTo(db, book, through)
    .select(["partnerId", "messageType", sql<number>`count(*)::integer`.as("messages")])
    .groupBy(["partnerId", "messageType"])
    .orderBy("partnerId")
    .orderBy("messageType")
    .execute();
}

/** With its header and tags, no message takes more than this in XML, let alone in a zip. */
const xmlBytes = sql<number>`sum(3000 + 5 * octet_length(content::text))::float`;

/**
 * The group's messages in loads, in the order of each load's first. People with a message in a failed
 * bundle are left out, since nothing may overtake it (§3.2.13).
 */
export function outgoingLoads(
  db: Db,
  book: Book,
  group: Group,
  through: string,
  loads: "one for all" | "one for each person",
) {
  const person = firstNumber(book, "rpOutgoing.vn");
  const failed = failedBundles(book, group);
  const isFree = sql<boolean>`(not exists (${failed}) or ${person} not in (
    select ${firstNumber(book, "message.vn")} from message
    where package_id = any(array(${failed})) and vn is not null))`;
  return outgoingUpTo(db, book, through)
    .select([
      sql<string>`string_agg(id::text, ',')`.as("ids"),
      sql<number>`count(*)::integer`.as("messages"),
      xmlBytes.as("bytes"),
    ])
    .where("partnerId", "=", group.partnerId)
    .where("messageType", "=", group.messageType)
    .where(isFree)
    .groupBy(loads === "one for all" ? "bookId" : person)
    .orderBy(sql`min(id)`)
    .execute();
}

/** The ids of these loads' messages, in the order in which they were queued. */
export function outgoingIds(loads: readonly { ids: string }[]): BigInt64Array {
  return BigInt64Array.from(
    loads.flatMap(({ ids }) => ids.split(",")),
    BigInt,
  ).sort();
}

/** Whether all of these messages still wait. */
export async function areQueued(tx: Db, ids: BigInt64Array): Promise<boolean> {
  const { rows } = await sql<{ count: number }>`
    select count(*)::integer from rp_outgoing where id = ${anyOf("bigint", ids)}`.execute(tx);
  return rows[0]?.count === ids.length;
}

/** Takes these messages out of the queue, a page at a time. */
export async function* takeOutgoing(tx: Db, ids: BigInt64Array) {
  for (let start = 0; start < ids.length; start += PAGE) {
    const page = anyOf("bigint", ids.subarray(start, start + PAGE));
    const { rows } = await sql<Outgoing>`
      with taken as (delete from rp_outgoing where id = ${page} returning *)
      select partner_id, kind, number, message_id, request_row, reference_message_id, content
      from taken order by id`.execute(tx);
    yield rows;
  }
}

/** Call these two under `lockQueue`. */
export async function dropOutgoing(tx: Db, book: Book, messageIds: string[]): Promise<void> {
  if (messageIds.length === 0) return;
  await sql`delete from rp_outgoing
    where book_id = ${book.id} and message_id = ${anyOf("text", messageIds)}`.execute(tx);
}

export async function amendOutgoing(
  tx: Db,
  book: Book,
  messages: readonly { messageId: string | null; content: object }[],
): Promise<void> {
  if (messages.length === 0) return;
  await sql`update rp_outgoing set content = given.content
    from ${unnestRows(messages, { messageId: "text", content: "json" })}
    where book_id = ${book.id} and rp_outgoing.message_id = given.message_id`.execute(tx);
}

/** Gives those of the keys that nobody has claimed before. */
export async function claimKeys(tx: Db, keys: string[], at: Date): Promise<Set<string>> {
  const { rows } = await sql<{ key: string }>`
    insert into idempotency (key, digest, result, created_at)
    select unnest(${keys}::uuid[]), '', '{}', ${at} on conflict do nothing
    returning replace(key::text, '-', '') as key`.execute(tx);
  return new Set(rows.map(({ key }) => key));
}

export async function releaseKeys(tx: Db, keys: string[]): Promise<void> {
  await sql`delete from idempotency where key = any(${keys}::uuid[])`.execute(tx);
}
