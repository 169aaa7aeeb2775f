import { type Generated, type Insertable, type Selectable, sql } from "kysely";
import type { Db } from "./connection.js";
import { PREPARED } from "./prepared.js";
import { type Scope, within } from "./scope.js";
import { sharedLookupById, sharedWrite } from "./sharing.js";

export interface ReceiptTable {
  id: Generated<string>;
  /** Absent for a receipt that fits nothing we sent. */
  packageId: string | null;
  senderId: string;
  recipientId: string;
  envelopeId: string;
  statusCode: string;
  statusInfo: string;
  eventDate: Date;
  archiveKey: string | null;
  createdAt: Date;
}

export type StoredReceipt = Selectable<ReceiptTable>;

export const insertReceipt = sharedWrite<Insertable<ReceiptTable>>((db, receipts) =>
  db.insertInto("receipt").values(receipts).execute(),
);

/** Oldest first. */
export const receiptsOf = sharedLookupById("packageId", async (db, ids) => {
  const query = sql<StoredReceipt>`
    select * from receipt where package_id = any(${ids}) order by id ${PREPARED}`;
  return (await query.execute(db)).rows;
});

export async function countUnmatchedReceipts(db: Db, scope?: Scope): Promise<number> {
  const { count } = await db
    .selectFrom("receipt")
    .select(sql<number>`count(*)::integer`.as("count"))
    .where("packageId", "is", null)
    .where(within(scope, "sender_id"))
    .executeTakeFirstOrThrow();
  return count;
}
