import { type ColumnType, sql } from "kysely";
import type { Db } from "./connection.js";
import { PREPARED } from "./prepared.js";
import { sharedLookup } from "./sharing.js";

export interface IdempotencyTable {
  /** A hash, since callers put names into their keys. */
  key: string;
  /** Tells a repeated request from another one under the same key. */
  digest: string;
  result: ColumnType<unknown, string, never>;
  createdAt: Date;
}

const selectResults = sharedLookup("key", (db, keys) =>
  db
    .selectFrom("idempotency")
    .select([sql<string>`replace(key::text, '-', '')`.as("key"), "digest", "result"])
    .where("idempotency.key", "=", sql<string>`any(${keys})`)
    .modifyEnd(PREPARED)
    .execute(),
);

export async function findIdempotentResult(db: Db, key: string) {
  return (await selectResults(db, key))[0];
}

/** Waits for a concurrent request with the same key, and gives false if that one went through. */
export async function claimIdempotencyKey(
  db: Db,
  entry: { key: string; digest: string; result: unknown; createdAt: Date },
): Promise<boolean> {
  const claimed = await db
    .insertInto("idempotency")
    .values({ ...entry, result: JSON.stringify(entry.result) })
    .onConflict((conflict) => conflict.doNothing())
    .returning("key")
    .modifyEnd(PREPARED)
    .executeTakeFirst();
  return claimed !== undefined;
}
