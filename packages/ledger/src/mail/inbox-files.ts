import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { sharedStatement, sharedWrite } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";
import type { InboxFileTable } from "./tables.js";

/** Those of the fingerprints that are recorded. */
export const findTakenFiles = sharedStatement<string[], Set<string>>(async (db, lists) => {
  const { rows } = await sql<{ fingerprint: string }>`
    select fingerprint from inbox_file where fingerprint = any(${lists.flat()}) ${PREPARED}`.execute(
    db,
  );
  const taken = new Set(rows.map((row) => row.fingerprint.replaceAll("-", "")));
  return (fingerprints) => new Set(fingerprints.filter((one) => taken.has(one)));
});

const insertFiles = sharedWrite<InboxFileTable[]>((db, lists) =>
  sql`insert into inbox_file (fingerprint, created_at) select *
    from ${unnestRows(lists.flat(), { fingerprint: "uuid", createdAt: "timestamptz" })} ${PREPARED}`.execute(
    db,
  ),
);

/** Fails, and so undoes the transaction, if another process has recorded one of them. */
export function recordTakenFiles(db: Db, fingerprints: string[], at: Date): Promise<void> {
  return insertFiles(
    db,
    fingerprints.map((fingerprint) => ({ fingerprint, createdAt: at })),
  );
}
