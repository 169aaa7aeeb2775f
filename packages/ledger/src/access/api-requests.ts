import type { Selectable } from "kysely";
import type { Db } from "../database/db.js";
import type { ApiRequestTable } from "./tables.js";

/** Gives the earlier call with this key, or nothing if the key is now the caller's. */
export async function claimRequest(
  db: Db,
  claim: Pick<ApiRequestTable, "key" | "digest" | "createdAt">,
): Promise<Selectable<ApiRequestTable> | undefined> {
  const claimed = await db
    .insertInto("apiRequest")
    .values(claim)
    .onConflict((conflict) => conflict.doNothing())
    .returning("key")
    .executeTakeFirst();
  if (claimed) return undefined;
  const earlier = db.selectFrom("apiRequest").selectAll().where("key", "=", claim.key);
  // The earlier call may have been refused just now, which frees the key.
  return (await earlier.executeTakeFirst()) ?? claimRequest(db, claim);
}

export async function answerRequest(db: Db, key: string, status: number, response: string) {
  await db.updateTable("apiRequest").set({ status, response }).where("key", "=", key).execute();
}

export async function releaseRequest(db: Db, key: string): Promise<void> {
  await db.deleteFrom("apiRequest").where("key", "=", key).execute();
}
