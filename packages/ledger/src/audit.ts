import { type Generated, type Selectable, sql } from "kysely";
import type { Db } from "./connection.js";
import { given } from "./given.js";
import { PREPARED } from "./prepared.js";
import { sharedStatement, sharedWrite } from "./sharing.js";

/** `started` stays on an entry whose process died before the end. */
export const AUDIT_OUTCOMES = ["started", "done", "refused", "denied", "failed"] as const;
export type AuditOutcome = (typeof AUDIT_OUTCOMES)[number];

/** Never pruned, so it names what was seen by id and holds nothing of it. */
export interface AuditTable {
  id: Generated<string>;
  at: Date;
  actor: string;
  action: string;
  outcome: AuditOutcome;
  subjects: string[];
}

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
  const rows = given(ends, { id: "bigint", outcome: "text", subjects: "json" });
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
