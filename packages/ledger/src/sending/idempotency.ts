import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { sharedLookup, sharedStatement } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";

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
export const claimIdempotencyKey = sharedStatement<
  { key: string; digest: string; result: unknown; createdAt: Date },
  boolean
>(async (db, entries) => {
  const claims = unnestRows(
    entries.map((entry, number) => ({ ...entry, number })),
    { number: "integer", key: "uuid", digest: "text", result: "json", createdAt: "timestamptz" },
  );
  const { rows } = await sql<{ key: string }>`
    insert into idempotency (key, digest, result, created_at)
    select key, digest, result, created_at from ${claims} order by key, number
    on conflict do nothing returning replace(key::text, '-', '') as key ${PREPARED}`.execute(db);
  const claimed = new Set(rows.map(({ key }) => key));
  return ({ key }) => claimed.delete(key);
});
