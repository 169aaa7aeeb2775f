import { sql } from "kysely";
import type { Db } from "../database/db.js";

const PAGE = 500;

/** A page is a query of its own: reading an archive can take hours, and must hold no snapshot. */
async function* byId<Row extends { id: string }>(page: (after?: string) => Promise<Row[]>) {
  for (let rows = await page(); rows.length > 0; rows = await page(rows.at(-1)?.id)) yield rows;
}

export function archivedPackages(db: Db) {
  const all = db
    .selectFrom("package")
    .select(["id", "archiveKey", "envelopeFile", "dataFile", "dataSize", "dataSha256"])
    .where("prunedAt", "is", null)
    // A pair that we may not read is recorded where it lies.
    .where(({ eb, or }) => or([eb("archiveKey", "is not", null), eb("dataSha256", "is not", null)]))
    .orderBy("id")
    .limit(PAGE);
  return byId((after) => (after ? all.where("id", ">", after) : all).execute());
}

export function archivedReceipts(db: Db) {
  const all = db
    .selectFrom("receipt")
    .select(["id", "archiveKey"])
    .where("archiveKey", "is not", null)
    .orderBy("id")
    .limit(PAGE);
  return byId((after) => (after ? all.where("id", ">", after) : all).execute());
}

export interface Staged {
  /** Of a delivery, or of an envelope. */
  id: string;
  staging: string;
  done: boolean;
}

const staged = sql`(
  select id::text, staging, delivered_at is not null as done from delivery
  union all
  select envelope_id, staging, written_at is not null from transmission) as staged`;

/** What is staged, and not yet recorded as handed over. */
export async function openStagings(db: Db): Promise<Staged[]> {
  const open = sql<Staged>`select * from ${staged} where staging is not null and not done`;
  return (await open.execute(db)).rows;
}

/** Those of the ids that are recorded as handed over. */
export async function finishedStagings(db: Db, ids: string[]): Promise<Staged[]> {
  const { rows } = await sql<Staged>`
    select * from ${staged} where staging is not null and done and id = any(${ids}::text[])`.execute(
    db,
  );
  return rows;
}
