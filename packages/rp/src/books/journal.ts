import {
  type Book,
  closeJournalLine,
  type Db,
  insertJournalLine,
  JOURNAL_KINDS,
  type JournalLine,
  journalOf,
} from "@weibel/ledger";
import { refusal } from "@weibel/operations";
import { type Succession, textSchema, zurichDay } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import { z } from "zod";
import { takeBackGivenUp } from "../runs/given-up.js";
import { type Acting, actingBook, type Changing, fullName, inBook } from "./books.js";

const LONGEST_REASON = 500;

export const journalId = z
  .string()
  .nullable()
  .describe("Its line in the journal, by which an import can be withdrawn. Absent in a dry run");

export interface Journalled extends Changing {
  kind: JournalLine["kind"];
  /** Why the books are corrected. */
  reason?: string | undefined;
}

/** Changes a book under a line of its journal. `work` gives its result, and how much it has changed. */
export function inJournal<Result extends object>(
  gateway: Gateway,
  book: Book,
  { kind, reason, ...changing }: Journalled,
  work: (tx: Db, line: JournalLine) => Promise<[result: Result, changes: number]>,
): Promise<Result & { journalId: string | null }> {
  const checked = reason === undefined ? null : readReason(reason);
  return inBook(gateway, book, changing, async (tx) => {
    await takeBackGivenUp(gateway, tx, book);
    const at = gateway.clock.now();
    const line = await insertJournalLine(tx, book, {
      kind,
      at,
      day: zurichDay(at),
      reason: checked,
      fileName: changing.fileName?.replace(/\p{Cc}/gu, "").slice(0, 200),
    });
    const [result, changes] = await work(tx, line);
    await closeJournalLine(tx, line, changes);
    return { ...result, journalId: changing.dryRun ? null : String(line.id) };
  });
}

function readReason(text: string): string {
  const reason = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  if (reason && reason.length <= LONGEST_REASON) return reason;
  const advice = words.rpCorrections.noReason({ length: LONGEST_REASON });
  throw refusal("rp.reason", "reason", advice);
}

export function successionReason({ predecessor, successor, from }: Succession): Text {
  return predecessor === successor
    ? words.journalReasons.numbersReset({ predecessor, from })
    : words.journalReasons.successor({ predecessor, successor, from });
}

/** For a reason that Weibel has given itself. A person's stays as it was typed. */
export function reasonText(line: { packageId: string | null; succession?: Succession | null }) {
  const { packageId, succession } = line;
  if (packageId) return { text: words.journalReasons.givenUp({ packageId }) };
  return succession ? { text: successionReason(succession) } : {};
}

export const reasonTextSchema = textSchema.optional().describe("`reason`, fit to be translated");

export const journalLineSchema = z.object({
  id: z.string(),
  at: z.string(),
  kind: z.enum(JOURNAL_KINDS),
  changes: z.number().int().describe("How many entries, people or records it has touched"),
  reason: z.string().nullable(),
  text: reasonTextSchema,
  withdrawnBy: z.string().nullable(),
  withdrawable: z
    .boolean()
    .describe("Whether it is of a kind that can be withdrawn, and still stands"),
  fileName: z.string().nullable(),
  vn: z.string().optional().describe("Of a line without a file, its first person"),
  name: z.string().optional(),
  decreeId: z.string().optional(),
});

export type JournalLineJson = z.output<typeof journalLineSchema>;

/** The lines that no withdrawal undoes, and what does. */
export const UNDONE_OTHERWISE: Partial<Record<JournalLine["kind"], Text>> = {
  "new-id": words.rpCorrections.undoNewId,
  unlink: words.rpCorrections.undoUnlink,
  withdraw: words.rpCorrections.undoWithdrawal,
  "given-up": words.rpCorrections.undoGivenUp,
};

/** Zero, which no line has, for what is no id. */
export const lineIdOf = (text: string) => (/^\d{1,9}$/.test(text) ? Number(text) : 0);

/** The imports and corrections of a book, newest first. */
export async function listJournal(
  gateway: Gateway,
  query: Acting & { limit?: number | undefined; before?: string | undefined } = {},
): Promise<JournalLineJson[]> {
  const book = await actingBook(gateway, query);
  const before = query.before === undefined ? undefined : lineIdOf(query.before);
  const lines = await journalOf(gateway.ledger.db, book, { before, limit: query.limit ?? 50 });
  return lines.map(({ id, at, kind, changes, reason, withdrawnBy, fileName, named, ...facts }) => ({
    ...{ id: String(id), at: at.toISOString(), kind, changes, reason, ...reasonText(facts) },
    withdrawnBy: withdrawnBy === null ? null : String(withdrawnBy),
    withdrawable: withdrawnBy === null && changes > 0 && !UNDONE_OTHERWISE[kind],
    fileName,
    ...(facts.firstVn && { vn: facts.firstVn }),
    ...(named && { vn: named.person.vn, name: fullName(named.person), decreeId: named.decreeId }),
  }));
}
