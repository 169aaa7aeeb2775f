import {
  type JournalLine,
  journalOf,
  peopleOfJournalLine,
  peopleUnderDecree,
  readAccounts,
  reorderLine,
  type StoredEntry,
  withdrawJournalLine,
} from "@weibel/ledger";
import { refusal, sendingFindings } from "@weibel/operations";
import {
  crowdedWithout,
  fault,
  findingSchema,
  LEGACY,
  overlap,
  subjectOf,
  unknownDecree,
  withDependents,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import { z } from "zod";
import { readAhvNumber } from "../requests/options.js";
import { actingBook, type Changing, type Correcting, refuseIfAny } from "./books.js";
import { lockAndLocate, takeOut } from "./corrections.js";
import { inJournal, journalId } from "./journal.js";

// A stop is a message, and the partner sees it. A mistake that has not left yet needs none: its
// entries are voided, and its messages leave the queue. One person's entries depend on each other,
// so a withdrawal takes along what would be left without sense, and is refused where two decrees
// would then share a month.

export const withdrawResultSchema = z.object({
  ok: z.literal(true),
  withdrawn: z.number().int().describe("Decrees, stops and other records that count no more"),
  sent: z.number().int().describe("Decrees and stops that have gone out, and stay"),
  vns: z.array(z.string()).describe("The people concerned, unless a whole import was withdrawn"),
  journalId,
  findings: z.array(findingSchema).describe("Warnings"),
});

export type WithdrawRequest = Changing & { reason: string } & (
    | { decreeId: string; vn?: string | undefined }
    | { importId: string }
  );

interface Outcome {
  withdrawn: number;
  sent: number;
  vns: string[];
}

/** Takes back what the partner has not received, of one decree or of a whole import. */
export async function withdraw(
  gateway: Gateway,
  request: WithdrawRequest,
): Promise<z.output<typeof withdrawResultSchema>> {
  const book = await actingBook(gateway, request);
  return inJournal(gateway, book, { ...request, kind: "withdraw" }, async (tx, line) => {
    const correcting = { tx, book, line };
    const outcome = await ("importId" in request
      ? withdrawImport(correcting, request.importId)
      : withdrawDecree(correcting, request));
    const { withdrawn, sent } = outcome;
    const advice = words.rpCorrections.sentAlready;
    if (withdrawn === 0 && sent > 0) throw refusal("rp.not-withdrawable", "", advice);
    const warnings = sent > 0 ? [fault("rp.sent-already", "", advice)] : [];
    return [{ ok: true as const, ...outcome, findings: sendingFindings(warnings) }, withdrawn];
  });
}

async function withdrawDecree(
  correcting: Correcting,
  { decreeId, vn }: { decreeId: string; vn?: string | undefined },
): Promise<Outcome> {
  const { tx, book } = correcting;
  if (decreeId === LEGACY && vn === undefined) refuseIfAny([unknownDecree(decreeId, vn)]);
  const vns = vn === undefined ? await peopleUnderDecree(tx, book, decreeId) : [readAhvNumber(vn)];
  const outcome = await withdrawFrom(correcting, vns, (e) => subjectOf(e).decreeId === decreeId);
  if (outcome.withdrawn + outcome.sent > 0) return outcome;
  throw refusal("rp.decree-unknown", "decreeId", words.rpCorrections.unknownDecree);
}

const NOT_WITHDRAWABLE: Partial<Record<JournalLine["kind"], Text>> = {
  "import-insured": words.rpCorrections.undoRegister,
  "new-id": words.rpCorrections.undoNewId,
  unlink: words.rpCorrections.undoUnlink,
  withdraw: words.rpCorrections.undoWithdrawal,
  "given-up": words.rpCorrections.undoGivenUp,
};

async function withdrawImport(correcting: Correcting, importId: string): Promise<Outcome> {
  const { tx, book, line } = correcting;
  const id = /^\d{1,9}$/.test(importId) ? Number(importId) : 0;
  const [wrong] = await journalOf(tx, book, { id, limit: 1 });
  if (!wrong || wrong.id === line.id) {
    throw refusal("rp.not-found", "importId", words.rpCorrections.unknownLine);
  }
  const instead = NOT_WITHDRAWABLE[wrong.kind];
  if (instead) throw refusal("rp.not-withdrawable", "importId", instead);

  const all: Outcome = { withdrawn: 0, sent: 0, vns: [] };
  for await (const page of peopleOfJournalLine(tx, book, wrong)) {
    const vns = page.map(({ vn }) => vn);
    const { withdrawn, sent } = await withdrawFrom(correcting, vns, (e) => e.journalId === id);
    all.withdrawn += withdrawn;
    all.sent += sent;
  }
  if (wrong.withdrawnBy !== null) return all;
  await withdrawJournalLine(tx, wrong, line);
  if (wrong.kind === "successor" || wrong.kind === "numbers-reset") await reorderLine(tx, book);
  const addsEntries = ["import-decrees", "replace", "stop", "take-over"].includes(wrong.kind);
  return addsEntries ? all : { ...all, withdrawn: wrong.changes };
}

async function withdrawFrom(
  correcting: Correcting,
  vns: string[],
  isMeant: (entry: StoredEntry) => boolean,
): Promise<Outcome> {
  const { tx, book, line } = correcting;
  const { numbers, entriesOf } = await readAccounts(tx, book, vns, line.day);
  const people = [...new Set(vns.map((vn) => numbers.first(vn)))].map(entriesOf);
  const { isWithdrawable } = await lockAndLocate(correcting, people.flat());
  let sent = 0;
  const gone = people.flatMap((entries) => {
    const meant = entries.filter((entry) => entry.kind !== "mutation" && isMeant(entry));
    const chosen = withDependents(entries, meant.filter(isWithdrawable), isWithdrawable);
    sent += meant.filter((entry) => !chosen.includes(entry)).length;
    const [crowded] = crowdedWithout(entries, chosen);
    if (crowded) {
      const advice = words.rpCorrections.monthsTaken({ decreeId: subjectOf(crowded).decreeId });
      throw refusal("rp.overlap", "", advice);
    }
    return withRoomMade(entries, chosen, isWithdrawable);
  });
  await takeOut(correcting, gone);
  return { withdrawn: gone.length, sent, vns: [...new Set(gone.map(({ vn }) => vn))] };
}

/** A replacement takes along the stops that made room for it, unless another decree needs that room. */
function withRoomMade(
  entries: StoredEntry[],
  chosen: StoredEntry[],
  isWithdrawable: (entry: StoredEntry) => boolean,
): StoredEntry[] {
  const madeRoom = (stop: StoredEntry) =>
    chosen.some(
      (decree) =>
        stop.kind === "stop" &&
        decree.kind === "decree" &&
        stop.journalId !== null &&
        stop.journalId === decree.journalId &&
        overlap(stop.content.decree, decree.content),
    );
  const gone = [...chosen];
  for (const stop of entries.filter((each) => !chosen.includes(each) && isWithdrawable(each))) {
    if (madeRoom(stop) && crowdedWithout(entries, [...gone, stop]).length === 0) gone.push(stop);
  }
  return gone;
}
