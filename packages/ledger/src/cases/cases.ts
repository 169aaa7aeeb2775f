import type { SignatureSheet } from "@weibel/rules";
import { type RawBuilder, type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { keepApart } from "../database/parts.js";
import { PREPARED } from "../database/prepared.js";
import { sharedStatement, sharedWrite } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";
import type { StoredMessage } from "../mail/messages.js";
import { hasSetback, isListed, replacementOf } from "../sending/fate.js";
import type { CaseTable } from "./tables.js";

export type BusinessCase = Selectable<CaseTable>;

export const saveCase = sharedWrite<BusinessCase>((db, records) => {
  const rows = unnestRows(records, {
    ...{ id: "uuid", participantId: "text", test: "boolean", family: "text" },
    ...{ businessProcessId: "text", partnerId: "text", vn: "text", open: "boolean", step: "text" },
    ...{ closedThrough: "bigint", openedAt: "timestamptz", changedAt: "timestamptz" },
  });
  return sql`
    insert into business_case (id, participant_id, test, family, business_process_id, partner_id,
      vn, open, step, closed_through, opened_at, changed_at)
    select * from ${rows}
    on conflict (id) do update set (open, step, changed_at, vn, closed_through) = (
      excluded.open, excluded.step, excluded.changed_at, excluded.vn, excluded.closed_through)
    ${PREPARED}`.execute(db);
});

/** Holds the row until the transaction ends. */
export async function lockCase(db: Db, id: string): Promise<BusinessCase> {
  await keepApart(db, `case ${id}`);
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

const setCases = sharedWrite<{ id: string; caseId: string }>((db, messages) =>
  sql`update message set case_id = given.case_id from ${unnestRows(messages, { id: "bigint", caseId: "uuid" })}
    where message.id = given.id ${PREPARED}`.execute(db),
);

export function addToCase(db: Db, messageRow: string, caseId: string): Promise<void> {
  return setCases(db, { id: messageRow, caseId });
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

interface Process {
  participantId: string;
  businessProcessId: string;
  /** Only cases about this person, or about nobody. */
  vn: string | undefined;
}

/** The latest thousand cases with exactly this process id. Newest first. */
export const casesOfProcess = sharedStatement<Process, BusinessCase[]>(async (db, processes) => {
  const wanted = unnestRows(
    processes.map((process, number) => ({ ...process, number })),
    { number: "integer", participantId: "text", businessProcessId: "text", vn: "text" },
  );
  const { rows } = await sql<BusinessCase & { number: number }>`
    select number, found.* from ${wanted}, lateral (
      select * from (
        select * from business_case
        where upper(business_process_id) = upper(given.business_process_id) offset 0) as alike
      where business_process_id = given.business_process_id and participant_id = given.participant_id
        and coalesce(vn = given.vn, true)
      order by id desc limit 1000) as found
    order by id desc ${PREPARED}`.execute(db);
  return (_, index) => rows.flatMap(({ number, ...record }) => (number === index ? [record] : []));
});

export type MessageOfCase = StoredMessage & {
  /** It is ours, and has not arrived or was declined. */
  failed: boolean;
  /** That setback is on the work list. */
  listed: boolean;
  replacedBy: string | null;
  signatureSheet: SignatureSheet | null;
};

/** In the order in which they were recorded. With `latest`, only so many from the end. */
export async function messagesOfCases(
  db: Db,
  caseIds: string[],
  latest?: number,
): Promise<MessageOfCase[]> {
  const ofOurs = (fact: RawBuilder<boolean>) => sql<boolean>`direction = 'out' and ${fact}`;
  const query = db
    .selectFrom("message")
    .leftJoin("form", "form.messageRow", "message.id")
    .selectAll("message")
    .select(["signatureSheet", replacementOf("message").as("replacedBy")])
    .select([ofOurs(hasSetback("message")).as("failed"), ofOurs(isListed("message")).as("listed")])
    .where("caseId", "=", sql<string>`any(${caseIds}::uuid[])`)
    .orderBy("id", "desc");
  return (await (latest ? query.limit(latest) : query).execute()).reverse();
}
