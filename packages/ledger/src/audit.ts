import { type Generated, type Selectable, sql } from "kysely";
import type { Db } from "./connection.js";
import { PREPARED } from "./prepared.js";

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

export async function insertAuditEntry(db: Db, entry: Omit<AuditEntry, "id">): Promise<string> {
  return (
    await db
      .insertInto("audit")
      .values(entry)
      .returning("id")
      .modifyEnd(PREPARED)
      .executeTakeFirstOrThrow()
  ).id;
}

/** The database allows this once for each entry. */
export async function settleAuditEntry(
  db: Db,
  id: string,
  end: Pick<AuditEntry, "outcome" | "subjects">,
): Promise<void> {
  await db.updateTable("audit").set(end).where("id", "=", id).modifyEnd(PREPARED).execute();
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
