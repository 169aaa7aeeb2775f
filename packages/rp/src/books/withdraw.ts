import {
  type Book,
  type JournalLine,
  journalOf,
  linksOf,
  peopleOfJournalLine,
  peopleUnderDecree,
  reorderLine,
  type StoredEntry,
  withdrawJournalLine,
} from "@weibel/ledger";
import { refusal, sendingFindings } from "@weibel/operations";
import { fault, findingSchema, LEGACY, subjectOf, unknownDecree } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import { z } from "zod";
import { withdrawQueries } from "../agency/query-insurers.js";
import { issueStops } from "../agency/stop-decree.js";
import { withdrawRegister } from "../insurer/withdraw-register.js";
import { readAhvNumber } from "../requests/options.js";
import { undoLinks } from "./ahv-numbers.js";
import { actingBook, type Changing, type Correcting, refuseIfAny } from "./books.js";
import { inJournal, journalId, lineIdOf, UNDONE_OTHERWISE } from "./journal.js";
import { bringBackReplaced, takeBack, undoAmendments } from "./take-back.js";

// A stop is a message, and the partner sees it. A mistake that has not left yet needs none: its
// entries are voided, and its messages leave the queue.

const count = z.number().int();

export const withdrawResultSchema = z.object({
  ok: z.literal(true),
  withdrawn: count.describe("Decrees, stops and other records that count no more"),
  sent: count.describe("Decrees and stops that have gone out, and stay"),
  annulled: count.optional().describe("Decrees that have gone out, and get a stop"),
  kept: count
    .optional()
    .describe("People of a register who stay, since something later rests on them"),
  cancelled: count.optional().describe("Mutations that will not go out"),
  mutations: count.optional().describe("Mutations that put right what has gone out"),
  vns: z.array(z.string()).describe("The people concerned, unless a whole import was withdrawn"),
  journalId,
  findings: z.array(findingSchema).describe("Warnings"),
});

type Result = z.output<typeof withdrawResultSchema>;

export interface WithdrawRequest extends Changing {
  reason: string;
  decreeId?: string | undefined;
  vn?: string | undefined;
  /** A line of the journal, in place of a decree. */
  importId?: string | undefined;
  /** Also annuls the import's decrees that have gone out. */
  annul?: boolean | undefined;
}

/** `stays` has the advice for each kind of thing that could not be taken back. */
type Outcome = Omit<Result, "ok" | "journalId" | "findings"> & { stays: Text[] };

/** Takes back what the partner has not received, of one decree or of a whole import. */
export async function withdraw(gateway: Gateway, request: WithdrawRequest): Promise<Result> {
  const book = await actingBook(gateway, request);
  const { importId, annul } = request;
  const kind = annul ? "annul" : "withdraw";
  return inJournal(gateway, book, { ...request, kind }, async (tx, line) => {
    const correcting = { tx, book, line };
    const { stays, ...outcome } = await (importId === undefined
      ? withdrawDecree(gateway, correcting, request)
      : withdrawImport(gateway, correcting, importId));
    const changes = outcome.withdrawn + (outcome.annulled ?? 0);
    const rule =
      changes === 0 ? "rp.not-withdrawable" : outcome.kept ? "rp.built-upon" : "rp.sent-already";
    const faults = stays.map((advice) => fault(rule, "", advice));
    if (changes === 0) refuseIfAny(faults);
    return [{ ok: true as const, ...outcome, findings: sendingFindings(faults) }, changes];
  });
}

async function withdrawDecree(
  gateway: Gateway,
  correcting: Correcting,
  { decreeId = "", vn }: WithdrawRequest,
): Promise<Outcome> {
  const { tx, book } = correcting;
  if (decreeId === LEGACY && vn === undefined) refuseIfAny([unknownDecree(decreeId, vn)]);
  const vns = vn === undefined ? await peopleUnderDecree(tx, book, decreeId) : [readAhvNumber(vn)];
  const { gone, sent } = await takeBack(correcting, vns, (e) => subjectOf(e).decreeId === decreeId);
  if (gone.length + sent.length === 0) refuseIfAny([unknownDecree(decreeId, vn)]);
  await bringBackReplaced(gateway, correcting, gone);
  return {
    ...{ withdrawn: gone.length, sent: sent.length, vns: [...new Set(gone.map(({ vn }) => vn))] },
    stays: [
      ...new Set(sent.map((entry) => adviceOn(book, entry, words.rpCorrections.sentAlready))),
    ],
  };
}

function adviceOn({ role }: Book, { kind }: StoredEntry, onDecree: Text): Text {
  if (role === "insurer") return words.rpCorrections.answeredAlready;
  return kind === "stop" ? words.rpCorrections.sentStop : onDecree;
}

async function withdrawImport(gateway: Gateway, correcting: Correcting, importId: string) {
  const { tx, book, line } = correcting;
  const [wrong] = await journalOf(tx, book, { id: lineIdOf(importId), limit: 1 });
  if (!wrong || wrong.id === line.id) {
    throw refusal("rp.not-found", "importId", words.rpCorrections.unknownLine);
  }
  const instead = UNDONE_OTHERWISE[wrong.kind];
  if (instead) throw refusal("rp.not-withdrawable", "importId", instead);
  const nothing: Outcome = { withdrawn: 0, sent: 0, vns: [], stays: [] };
  const found: Partial<Outcome> = await withdrawalOf(wrong)(gateway, correcting, wrong);
  const outcome = { ...nothing, ...found };
  // A line of which something stays can be withdrawn again, or annulled.
  if (wrong.withdrawnBy === null && (outcome.stays.length === 0 || outcome.annulled)) {
    await withdrawJournalLine(tx, wrong, line);
    if (wrong.kind === "successor" || wrong.kind === "numbers-reset") await reorderLine(tx, book);
  }
  return outcome;
}

function withdrawalOf({ kind }: JournalLine) {
  if (kind === "import-insured") return withdrawRegister;
  if (kind === "query") return withdrawQueries;
  const isTheLineItself = ["take-over-billed", "successor", "numbers-reset"].includes(kind);
  return isTheLineItself ? withdrawRecord : withdrawEntries;
}

async function withdrawRecord(_gateway: Gateway, _correcting: Correcting, wrong: JournalLine) {
  return { withdrawn: wrong.withdrawnBy === null ? wrong.changes : 0 };
}

async function withdrawEntries(gateway: Gateway, correcting: Correcting, wrong: JournalLine) {
  const { tx, book, line } = correcting;
  const counts = { withdrawn: 0, sent: 0, annulled: 0 };
  const stays = new Set<Text>();
  const staying = new Set<string>();
  for await (const page of peopleOfJournalLine(tx, book, wrong)) {
    const vns = page.map(({ vn }) => vn);
    counts.withdrawn += await undoAmendments(correcting, vns, wrong);
    const { gone, sent } = await takeBack(correcting, vns, (e) => e.journalId === wrong.id);
    await bringBackReplaced(gateway, correcting, gone);
    const toAnnul = line.kind === "annul" ? sent.filter(({ kind }) => kind === "decree") : [];
    const wanted = toAnnul.map((entry) => ({ decreeId: subjectOf(entry).decreeId, vn: entry.vn }));
    refuseIfAny((await issueStops(gateway, correcting, wanted)).flatMap(({ faults }) => faults));
    for (const entry of sent) {
      staying.add(entry.vn);
      if (!toAnnul.includes(entry))
        stays.add(adviceOn(book, entry, words.rpCorrections.sentImport));
    }
    counts.withdrawn += gone.length;
    counts.annulled += toAnnul.length;
    counts.sent += sent.length - toAnnul.length;
  }
  await undoLinks(correcting, await linksOf(tx, wrong.id), staying);
  return { ...counts, annulled: counts.annulled || undefined, stays: [...stays] };
}
