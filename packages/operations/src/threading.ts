import {
  addToCase,
  type BusinessCase,
  type Db,
  findByMessageId,
  findCases,
  lockUntilCommit,
  messagesOfCases,
  newId,
  recordEvent,
  type StoredMessage,
  saveCase,
} from "@weibel/ledger";
import { type CaseMessage, caseState, type Family, type Outline, outlineOf } from "@weibel/rules";

export interface Threadable {
  row: string;
  participantId: string;
  partnerId: string;
  test: boolean;
  family: Family;
  outline: Outline;
  /** Its place among the messages that this transaction threads, from 0. */
  position?: number | undefined;
}

/** PostgreSQL has room for only some thousand locks. Past these, a race may at worst split a case. */
const LOCKS_PER_TRANSACTION = 100;

/** Premium reduction has its books, and a report belongs to the message that it is about. */
export function hasCases(
  family: Family | undefined,
): family is Exclude<Family, "premium-reduction" | "event-report"> {
  return family !== undefined && family !== "premium-reduction" && family !== "event-report";
}

export function caseMessageOf({ direction, body }: StoredMessage): CaseMessage {
  return { direction, outline: outlineOf(body ?? {}) };
}

/** Adds a recorded message to its business case, or opens one. Gives the case's id. */
export async function thread(tx: Db, message: Threadable, at: Date): Promise<string> {
  const { row, participantId, partnerId, test, family, outline, position = 0 } = message;
  // An index entry has a size limit.
  const businessProcessId = [...(outline.header.businessProcessId ?? "")].slice(0, 200).join("");
  if (position < LOCKS_PER_TRANSACTION)
    await lockUntilCommit(tx, `case ${participantId} ${businessProcessId}`);
  const found =
    (await referencedCase(tx, message)) ?? (await caseOfProcess(tx, message, businessProcessId));
  const vn = found?.vn ?? outline.person?.vn ?? null;
  const fresh = {
    id: newId(),
    participantId,
    partnerId,
    test,
    family,
    businessProcessId,
    openedAt: at,
  };
  const record = { open: true, step: "", ...fresh, ...found, vn, changedAt: at };
  if (!found) await saveCase(tx, record);
  await addToCase(tx, row, record.id);

  // Where only the latest message counts, a case of thousands is not read again for each.
  const messages: CaseMessage[] =
    family === "other"
      ? [{ direction: "in", outline }]
      : (await messagesOfCases(tx, [record.id])).map(caseMessageOf);
  const { open, step } = caseState(family, messages);
  await saveCase(tx, { ...record, open, step });
  if (open !== found?.open) {
    const type = open ? "case.opened" : "case.closed";
    await recordEvent(tx, {
      at,
      type,
      participantId,
      messageRow: row,
      detail: { caseId: record.id, step },
    });
  }
  return record.id;
}

async function referencedCase(
  tx: Db,
  { outline, participantId, partnerId, test, family }: Threadable,
) {
  const { referenceMessageId } = outline.header;
  if (referenceMessageId === undefined) return undefined;
  const id = (await findByMessageId(tx, referenceMessageId, [participantId])).find(
    (other) => other.partnerId === partnerId && other.test === test && other.caseId && other.body,
  )?.caseId;
  const cases = id ? await findCases(tx, { participantIds: [participantId], id, limit: 1 }) : [];
  return cases.find((record) => record.family === family);
}

/** A process id is unique only for the office that chose it, so the person or the partner must fit. */
async function caseOfProcess(tx: Db, message: Threadable, businessProcessId: string) {
  const { participantId, partnerId, test, family, outline } = message;
  if (businessProcessId === "") return undefined;
  const vn = outline.person?.vn;
  // Forms that belong together may be about different people, and may come by different ways.
  const fits = (record: BusinessCase) =>
    family === "eform" || (vn && record.vn ? record.vn === vn : record.partnerId === partnerId);
  const cases = await findCases(tx, {
    participantIds: [participantId],
    businessProcessId,
    vn: family === "eform" ? undefined : vn,
    limit: 1000,
  });
  return cases.find(
    (record) =>
      record.businessProcessId === businessProcessId &&
      record.family === family &&
      record.test === test &&
      fits(record),
  );
}
