import type { SignatureSheet } from "@weibel/rules";
import { type Selectable, sql } from "kysely";
import type { Db } from "./connection.js";
import type { StoredMessage } from "./messages.js";
import { sendingOutcome } from "./outcomes.js";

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
  /** Its last message when a person closed it. */
  closedThrough: string | null;
  openedAt: Date;
  changedAt: Date;
}

export type BusinessCase = Selectable<CaseTable>;

export async function saveCase(db: Db, record: BusinessCase): Promise<void> {
  const { open, step, changedAt, vn, closedThrough } = record;
  await db
    .insertInto("businessCase")
    .values(record)
    .onConflict((conflict) =>
      conflict.column("id").doUpdateSet({ open, step, changedAt, vn, closedThrough }),
    )
    .execute();
}

/** Holds the row until the transaction ends. */
export function lockCase(db: Db, id: string): Promise<BusinessCase> {
  return db
    .selectFrom("businessCase")
    .selectAll()
    .where("id", "=", id)
    .forNoKeyUpdate()
    .executeTakeFirstOrThrow();
}

export async function casesOfPackage(db: Db, packageId: string): Promise<string[]> {
  const { rows } = await sql<{ caseId: string }>`select distinct case_id from message
    where package_id = ${packageId} and case_id is not null order by 1`.execute(db);
  return rows.map(({ caseId }) => caseId);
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

export type MessageOfCase = StoredMessage & {
  failed: boolean;
  signatureSheet: SignatureSheet | null;
};

/** In the order in which they were recorded. With `latest`, only so many from the end. */
export async function messagesOfCases(
  db: Db,
  caseIds: string[],
  latest?: number,
): Promise<MessageOfCase[]> {
  const failed = sql<boolean>`direction = 'out' and ${sendingOutcome(sql`message.package_id`)} = 'failed'`;
  const query = db
    .selectFrom("message")
    .leftJoin("form", "form.messageRow", "message.id")
    .selectAll("message")
    .select(["signatureSheet", failed.as("failed")])
    .where("caseId", "=", sql<string>`any(${caseIds}::uuid[])`)
    .orderBy("id", "desc");
  return (await (latest ? query.limit(latest) : query).execute()).reverse();
}
