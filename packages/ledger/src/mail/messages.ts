import type { Mentions, Message, Outline } from "@weibel/rules";
import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { sharedLookupById } from "../database/sharing.js";
import type { MessageState, MessageTable } from "./tables.js";

export type StoredMessage = Selectable<MessageTable>;

export function findMessage(db: Db, id: string): Promise<StoredMessage | undefined> {
  return db.selectFrom("message").selectAll().where("id", "=", id).executeTakeFirst();
}

export function messagesOfPackage(
  db: Db,
  packageId: string,
  limit: number,
): Promise<StoredMessage[]> {
  return db
    .selectFrom("message")
    .selectAll()
    .where("packageId", "=", packageId)
    .orderBy("id")
    .limit(limit)
    .execute();
}

const selectFirstRows = sharedLookupById("packageId", async (db, ids) => {
  const { rows } = await sql<{ packageId: string; id: string | null }>`
    select wanted as package_id, (
      select min(id) from (select id from message where package_id = wanted offset 0) as own) as id
    from unnest(${ids}::uuid[]) as wanted ${PREPARED}`.execute(db);
  return rows;
});

/** The ledger's id of a package's first message. */
export async function firstMessageRowOf(db: Db, packageId: string): Promise<string | undefined> {
  return (await selectFirstRows(db, packageId))[0]?.id ?? undefined;
}

/** In the order of their lines in `messages.jsonl`. */
export async function messageIdsOfDelivery(
  db: Db,
  { id, packageId }: { id: string; packageId: string | null },
  limit: number,
): Promise<string[]> {
  const rows = await db
    .selectFrom("message")
    .select("id")
    .where("packageId", "=", packageId)
    .where("deliveryId", "=", id)
    .orderBy("id")
    .limit(limit)
    .execute();
  return rows.map((row) => row.id);
}

/** Usable messages with this header id, newest first. Two senders may have chosen the same one. */
export function findByMessageId(
  db: Db,
  messageId: string,
  participantIds: readonly string[],
  states: readonly MessageState[] = ["accepted", "outgoing"],
): Promise<StoredMessage[]> {
  return db
    .selectFrom("message")
    .selectAll()
    .where("messageId", "=", messageId)
    .where("participantId", "in", participantIds)
    .where("state", "in", states)
    .orderBy("id", "desc")
    .limit(20)
    .execute();
}

/** True of a `message` row that has this text as its process id or as a reference. An index answers it. */
export function hasReference(text: string) {
  return sql<boolean>`coalesce(business_process_id, our_reference, your_reference) is not null
    and array[upper(business_process_id), upper(our_reference), upper(your_reference)]
      && array[upper(${text})]`;
}

/** The messages of cases that have this process id, or this reference of their sender. Newest first. */
export function findByReference(
  db: Db,
  where: Pick<StoredMessage, "participantId" | "direction" | "test">,
  column: "businessProcessId" | "ourReference",
  reference: string,
  vn: string | undefined,
) {
  return (
    db
      .selectFrom("message")
      .selectAll()
      .select(sql<boolean>`(select open from business_case where id = case_id)`.as("caseOpen"))
      .where((eb) => eb.and(where))
      .where(hasReference(reference))
      .where(column, "=", reference)
      .where("caseId", "is not", null)
      // Some offices give every case the same reference, so this person's come first.
      .orderBy(sql`vn is not distinct from ${vn ?? null}`, "desc")
      .orderBy("id", "desc")
      .limit(50)
      .execute()
  );
}

/** What all messages of one batch share. */
export interface MessageBatch {
  direction: "in" | "out";
  packageId: string | null;
  participantId: string;
  at: Date;
  /** The delivery that tells the business application of those that are rejected. */
  noticeId?: string;
}

export interface NewMessage {
  state: MessageState;
  entry: number | null;
  partnerId: string;
  messageType: string;
  message: Message;
  outline: Outline;
  digest: string;
  claim?: string | undefined;
  duplicateOf?: string | undefined;
  deliveryId?: string | undefined;
  mentions?: Mentions | undefined;
  forInformation?: boolean | undefined;
  /** Of the message that it answers, where that is known and need not be looked for. */
  requestRow?: string | null | undefined;
}

export interface InsertedMessage {
  id: string;
  entry: number | null;
  messageId: string | null;
}
