import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { sharedStatement, sharedWrite } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";
import type { InboxFileTable } from "./tables.js";

/** Those of the fingerprints that are recorded, each with the key of its copy in the archive. */
export const findTakenFiles = sharedStatement<string[], Map<string, string | null>>(
  async (db, lists) => {
    const { rows } = await sql<Omit<InboxFileTable, "createdAt">>`
    select replace(fingerprint::text, '-', '') as fingerprint, replace(archive_key::text, '-', '') as archive_key
    from inbox_file where inbox_file.fingerprint = any(${lists.flat()}) ${PREPARED}`.execute(db);
    const keys = new Map(rows.map((row) => [row.fingerprint, row.archiveKey]));
    return (fingerprints) =>
      new Map(
        fingerprints.filter((one) => keys.has(one)).map((one) => [one, keys.get(one) ?? null]),
      );
  },
);

const insertFiles = sharedWrite<InboxFileTable[]>((db, lists) => {
  const columns = { fingerprint: "uuid", archiveKey: "uuid", createdAt: "timestamptz" };
  return sql`insert into inbox_file (fingerprint, archive_key, created_at)
    select * from ${unnestRows(lists.flat(), columns)} ${PREPARED}`.execute(db);
});

/** Fails, and so undoes the transaction, if another process has recorded one of them. */
export function recordTakenFiles(
  db: Db,
  { marks, archiveKey }: { marks: string[]; archiveKey: string | null },
  createdAt: Date,
): Promise<void> {
  return insertFiles(
    db,
    marks.map((fingerprint) => ({ fingerprint, archiveKey, createdAt })),
  );
}
