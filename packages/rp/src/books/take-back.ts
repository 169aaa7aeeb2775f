import { type JournalLine, readAccounts, readRegister, type StoredEntry } from "@weibel/ledger";
import { refusal } from "@weibel/operations";
import {
  crowdedWithout,
  decreesOf,
  type Entry,
  type EntryContent,
  expected,
  isInForce,
  issuedBefore,
  meantBy,
  overlap,
  subjectOf,
  withDependents,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { assumeBilled, reverseAssumedBilling } from "../taking-over/assumed-billing.js";
import type { Correcting } from "./books.js";
import { type Amendment, amend, lockAndLocate, takeOut, type Whereabouts } from "./corrections.js";
import { Postings } from "./postings.js";

// One person's entries depend on each other. So taking some back takes along what would be left
// without sense, brings back what they had pushed aside, and is refused where two decrees would
// then share a month.

export interface TakenBack {
  gone: StoredEntry[];
  /** What was meant, but has gone out and still has its effect. */
  sent: StoredEntry[];
}

/** Voids those of these people's decrees and stops that are meant, and that the partner has not received. */
export async function takeBack(
  correcting: Correcting,
  vns: string[],
  isMeant: (entry: StoredEntry, where: Whereabouts) => boolean,
): Promise<TakenBack> {
  const { tx, book, line } = correcting;
  const { numbers, entriesOf } = await readAccounts(tx, book, vns, line.day);
  const people = [...new Set(vns.map((vn) => numbers.first(vn)))].map(entriesOf);
  const where = await lockAndLocate(correcting, people.flat());
  const { isWithdrawable } = where;
  const all: TakenBack = { gone: [], sent: [] };
  for (const entries of people) {
    const meant = entries.filter((entry) => entry.kind !== "mutation" && isMeant(entry, where));
    if (meant.length === 0) continue;
    const chosen = withDependents(entries, meant.filter(isWithdrawable), isWithdrawable);
    const [crowded] = crowdedWithout(entries, chosen);
    if (crowded) throw monthsTaken(crowded);
    const gone = withRoomMade(entries, chosen, isWithdrawable);
    const left = entries.filter((entry) => !gone.includes(entry));
    all.gone.push(...gone);
    all.sent.push(...meant.filter((entry) => left.includes(entry) && hasEffect(entry, left)));
  }
  await takeOut(correcting, all.gone);
  return all;
}

function monthsTaken(entry: Entry) {
  const { decreeId } = subjectOf(entry);
  return refusal("rp.overlap", "", words.rpCorrections.monthsTaken({ decreeId }));
}

function hasEffect(entry: Entry, entries: readonly Entry[]): boolean {
  if (entry.kind !== "decree") return expected(entry);
  return decreesOf(entries).some((d) => d.person === entry.content.person && isInForce(d));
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

/** Queues again the unsent decrees that these replacements had withdrawn, where their months are free. */
export async function bringBackReplaced(
  gateway: Gateway,
  correcting: Correcting,
  gone: StoredEntry[],
) {
  const { tx, book, line } = correcting;
  const replacements = gone.filter(({ kind, messageId }) => kind === "decree" && messageId);
  const postings = await Postings.open(
    gateway,
    tx,
    book,
    replacements.map(({ vn }) => vn),
    line,
  );
  for (const { vn, journalId } of replacements) {
    for (const old of postings.accounts.historyOf(vn)) {
      if (old.voided?.journalId !== journalId || old.kind === "mutation") continue;
      if (!fitsAgain(old, postings.entriesOf(vn))) continue;
      const what: EntryContent =
        old.kind === "stop"
          ? { kind: "stop", content: old.content }
          : { kind: "decree", content: old.content };
      await postings.initiate(old.partnerId, what, old.journalId);
    }
  }
  await postings.write();
}

function fitsAgain(old: Entry, entries: readonly Entry[]): boolean {
  const decrees = decreesOf(entries);
  if (old.kind === "stop") {
    const { decree, stopMonth } = old.content;
    return meantBy(decree, decrees).some(({ endMonth }) => stopMonth < endMonth);
  }
  if (old.kind !== "decree" || issuedBefore(old.content, entries)) return false;
  return !decrees.some((other) => overlap(other, old.content));
}

/** Gives entries that a line has corrected their earlier contents again. Counts those for which it could. */
export async function undoAmendments(correcting: Correcting, vns: string[], { id }: JournalLine) {
  const { tx, book, line } = correcting;
  const { historyOf, entriesOf } = await readAccounts(tx, book, vns, line.day);
  const amendments = vns.flatMap(historyOf).flatMap((old, index, all): Amendment[] => {
    const entry = all[index + 1];
    if (old.voided?.journalId !== id || entry?.place !== old.place || entry.voided) return [];
    return [{ ...old, entry }];
  });
  const { isUnsent } = await lockAndLocate(
    correcting,
    amendments.map(({ entry }) => entry),
  );
  const possible = amendments.filter(({ entry }) => entry.messageId === null || isUnsent(entry));
  for (const { entry, kind, content } of possible) {
    const others = entriesOf(entry.vn).filter((other) => other !== entry);
    const crowded =
      entry.messageId === null &&
      kind === "decree" &&
      decreesOf(others).find((d) => overlap(d, content));
    if (crowded)
      throw refusal(
        "rp.overlap",
        "",
        words.rpCorrections.monthsTaken({ decreeId: crowded.decreeId }),
      );
  }
  await amend(correcting, possible);
  const takenOver = possible.filter(({ entry }) => entry.messageId === null);
  const years = await reverseAssumedBilling(
    correcting,
    takenOver.map(({ entry }) => entry),
  );
  const register = await readRegister(
    tx,
    book,
    [...years.keys()].map(({ vn }) => vn),
  );
  await assumeBilled(
    correcting,
    takenOver.flatMap(({ entry, kind, content, number = entry.number }) => {
      const year = years.get(entry);
      if (!year || kind !== "decree") return [];
      const decree = { ...content, partnerId: entry.partnerId, lastNumber: number };
      return { decree, insured: register.get(entry.vn), year };
    }),
  );
  return possible.length;
}
