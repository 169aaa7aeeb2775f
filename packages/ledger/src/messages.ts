import type { Message } from "@weibel/rules";
import type { Generated, JSONColumnType, Selectable } from "kysely";
import type { Db } from "./connection.js";

export type MessageState = "accepted" | "duplicate" | "rejected" | "outgoing";

export const RESOLUTIONS = [
  "reprocessing",
  "reprocessed",
  "dismissed",
  "released",
  "forwarded",
] as const;

export interface MessageTable {
  id: Generated<string>;
  direction: "in" | "out";
  state: MessageState;
  packageId: string | null;
  /** The position of its XML in the package's zip. */
  entry: number | null;
  participantId: string;
  partnerId: string;
  test: boolean;
  messageType: string;
  subMessageType: string | null;
  messageId: string | null;
  claim: string | null;
  digest: string;
  duplicateOf: string | null;
  deliveryId: string | null;
  caseId: string | null;
  rules: string[];
  vn: string | null;
  /** "name first-name", folded for searching. */
  name: string | null;
  decreeId: string | null;
  businessProcessId: string | null;
  ourReference: string | null;
  yourReference: string | null;
  /** What a person has done about a rejected message. */
  resolution: Generated<(typeof RESOLUTIONS)[number] | null>;
  /** It is no part of the premium-reduction books, whatever its type. */
  forInformation: Generated<boolean>;
  /** Absent once pruned. */
  body: JSONColumnType<Message | null, string | null>;
  createdAt: Date;
}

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
