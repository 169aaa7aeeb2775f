import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { sharedStatement, sharedWrite } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";
import type { AuditTable } from "./tables.js";

export type AuditEntry = Selectable<AuditTable>;

/** Gives the entry's id. */
export const insertAuditEntry = sharedStatement<Omit<AuditEntry, "id">, string>(
  async (db, entries) => {
    // The ids rise in the order of the values.
    const rows = await db.insertInto("audit").values(entries).returning("id").execute();
    const ids = rows.map(({ id }) => BigInt(id)).sort((a, b) => Number(a - b));
    return (_, index) => String(ids[index]);
  },
);

type End = Pick<AuditEntry, "outcome" | "subjects">;

const settleEntries = sharedWrite<End & { id: string }>((db, ends) => {
  const rows = unnestRows(ends, { id: "bigint", outcome: "text", subjects: "json" });
  return sql`
    update audit set outcome = given.outcome,
      subjects = array(select json_array_elements_text(given.subjects))
    from ${rows} where audit.id = given.id ${PREPARED}`.execute(db);
});

/** The database allows this once for each entry. */
export function settleAuditEntry(db: Db, id: string, end: End): Promise<void> {
  return settleEntries(db, { id, ...end });
}

export interface AuditFilter {
  actor?: string | undefined;
  subject?: string | undefined;
  before?: string | undefined;
  limit: number;
}

/** Newest first. */
export function findAuditEntries(db: Db, filter: AuditFilter): Promise<AuditEntry[]> {
  const { actor, subject, before, limit } = filter;
  let query = db.selectFrom("audit").selectAll();
  if (actor !== undefined) query = query.where("actor", "=", actor);
  if (subject !== undefined) query = query.where(sql<boolean>`subjects @> array[${subject}]`);
  if (before !== undefined) query = query.where("id", "<", before);
  return query.orderBy("id", "desc").limit(limit).execute();
}
