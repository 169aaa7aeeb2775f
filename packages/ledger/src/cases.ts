import { type Selectable, sql } from "kysely";
import type { Db } from "./connection.js";
import type { StoredMessage } from "./messages.js";

export interface CaseTable {
  id: string;
  participantId: string;
  test: boolean;
  family: string;
  /** Absent once pruned, like `vn`. */
  businessProcessId: string | null;
  /** The partner of the first message. */
  partnerId: string;
  vn: string | null;
  open: boolean;
  step: string;
  openedAt: Date;
  changedAt: Date;
}

export type BusinessCase = Selectable<CaseTable>;

export async function saveCase(db: Db, record: BusinessCase): Promise<void> {
  const { open, step, changedAt, vn } = record;
  await db
    .insertInto("businessCase")
    .values(record)
    .onConflict((conflict) => conflict.column("id").doUpdateSet({ open, step, changedAt, vn }))
    .execute();
}

export async function addToCase(db: Db, messageRow: string, caseId: string): Promise<void> {
  await db.updateTable("message").set({ caseId }).where("id", "=", messageRow).execute();
}

export interface CaseFilter {
  participantIds: readonly string[];
  id?: string | undefined;
  open?: boolean | undefined;
  /** Without regard to case. */
  businessProcessId?: string | undefined;
  /** Cases about this person, or about nobody. */
  vn?: string | undefined;
  /** Cases with a message of this subtype. */
  subMessageType?: string | undefined;
  /** The id after which the page begins. */
  before?: string | undefined;
  limit: number;
}

/** Newest first. */
export function findCases(db: Db, filter: CaseFilter): Promise<BusinessCase[]> {
  const { participantIds, id, vn, open, businessProcessId, subMessageType, before, limit } = filter;
  let query = db
    .selectFrom("businessCase")
    .selectAll()
    .where("participantId", "in", participantIds);
  if (id !== undefined) query = query.where("id", "=", id);
  if (vn !== undefined) query = query.where(sql<boolean>`coalesce(vn, ${vn}) = ${vn}`);
  if (open !== undefined) query = query.where("open", "=", open);
  if (before !== undefined) query = query.where("id", "<", before);
  if (businessProcessId !== undefined) {
    query = query.where(sql`upper(business_process_id)`, "=", sql`upper(${businessProcessId})`);
  }
  if (subMessageType !== undefined) {
    query = query.where(sql<boolean>`family = 'eform' and exists (
      select from message where case_id = business_case.id and sub_message_type = ${subMessageType})`);
  }
  return query.orderBy("id", "desc").limit(limit).execute();
}

/** In the order in which they were recorded. */
export function messagesOfCases(db: Db, caseIds: string[]): Promise<StoredMessage[]> {
  return db
    .selectFrom("message")
    .selectAll()
    .where("caseId", "=", sql<string>`any(${caseIds}::uuid[])`)
    .orderBy("id")
    .execute();
}
