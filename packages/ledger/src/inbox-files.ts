import { sql } from "kysely";
import type { Db } from "./connection.js";
import { given } from "./given.js";
import { PREPARED } from "./prepared.js";
import { sharedStatement, sharedWrite } from "./sharing.js";

export interface InboxFileTable {
  fingerprint: string;
  createdAt: Date;
}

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
    from ${given(lists.flat(), { fingerprint: "uuid", createdAt: "timestamptz" })} ${PREPARED}`.execute(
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
