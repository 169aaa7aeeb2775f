import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { newId } from "../database/ids.js";
import type { WebhookCallTable } from "./tables.js";

export async function planWebhookCall(
  db: Db,
  deliveryId: string,
  dueAt: Date,
  traceparent: string | null = null,
): Promise<void> {
  await db
    .insertInto("webhookCall")
    .values({ id: newId(), deliveryId, state: "due", dueAt, traceparent })
    .execute();
}

/** Takes calls that are due. If the taker dies, they are due again at `retryAt`. */
export function takeDueWebhookCalls(db: Db, now: Date, retryAt: Date, limit: number) {
  const due = db
    .selectFrom("webhookCall")
    .select("id")
    .where("state", "=", "due")
    .where("dueAt", "<=", now)
    .orderBy("dueAt")
    .limit(limit)
    .forUpdate()
    .skipLocked();
  return db
    .updateTable("webhookCall")
    .from("delivery")
    .set({ dueAt: retryAt })
    .whereRef("delivery.id", "=", "deliveryId")
    .where("webhookCall.id", "=", sql<string>`any(array(${due}))`)
    .returning(["webhookCall.id", "deliveryId", "attempts", "traceparent"])
    .returning(["participantId", "folder", "packageId", "deliveredAt"])
    .execute();
}

export type DueWebhookCall = Awaited<ReturnType<typeof takeDueWebhookCalls>>[number];

export function findWebhookCall(db: Db, id: string) {
  return db
    .selectFrom("webhookCall")
    .innerJoin("delivery", "delivery.id", "deliveryId")
    .select(["webhookCall.id", "state", "deliveryId", "participantId", "packageId"])
    .where("webhookCall.id", "=", id)
    .executeTakeFirst();
}

/** Gives false if the call is not in the state `from`. */
export async function moveWebhookCall(
  db: Db,
  id: string,
  from: WebhookCallTable["state"],
  change: Pick<WebhookCallTable, "state"> & {
    attempts?: number;
    dueAt?: Date;
    lastError?: string | null;
  },
): Promise<boolean> {
  const call = db.updateTable("webhookCall").set(change).where("id", "=", id);
  return (await call.where("state", "=", from).executeTakeFirst()).numUpdatedRows > 0n;
}

export async function countDueWebhookCalls(db: Db): Promise<number> {
  const { count } = await db
    .selectFrom("webhookCall")
    .select(sql<number>`count(*)::integer`.as("count"))
    .where("state", "=", "due")
    .executeTakeFirstOrThrow();
  return count;
}
