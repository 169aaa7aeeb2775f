import type { z } from "zod";
import type { Decree, InsuranceData } from "../standards/pv-common.js";
import type * as contents from "../standards/pv-contents.js";

// The decree ledger is a list of entries that only grows. A person's decrees, today or on any
// past day, are what a choice of those entries adds up to.

export type Stop = z.output<typeof contents.stop>;
export type Mutation = z.output<typeof contents.mutation>;

/** The id and the number of what was decreed before the exchange began (§3.2.16). */
export const LEGACY = "0";
export const OPEN_END = "9999-12";

export type EntryContent =
  | { kind: "decree"; content: Decree }
  | { kind: "stop"; content: Stop }
  | { kind: "mutation"; content: Mutation };

/** What the insurer said. */
export interface Answer {
  reason?: string | undefined;
  newInsurance?: string | undefined;
  agency?: string | undefined;
  stopMonth?: string | undefined;
  insuranceData?: InsuranceData | undefined;
}

export type Entry = EntryContent & {
  partnerId: string;
  number: string;
  /** See `Partners.eraOf`. */
  era?: string;
  messageId: string | null;
  /** The day on which it was issued. */
  datedOn: string;
  /** Absent while the answer is awaited. A mutation gets none, and counts as confirmed. */
  outcome: "confirmed" | "rejected" | null;
  answeredOn: string | null;
  answer: Answer | null;
};

/** A decree with its stops applied. An annulled one ends before it begins. */
export interface LedgerDecree extends Decree {
  partnerId: string;
  lastNumber: string;
  lastMutationNumber?: string;
  /** The latest that the insurer has reported for it. */
  insuranceData?: InsuranceData | undefined;
}

export interface Months {
  beginMonth: string;
  endMonth: string;
}

/** Which entries count. */
export type EntryFilter = (entry: Entry) => boolean;
/** @deprecated The earlier name of `EntryFilter`. */
export type View = EntryFilter;

/** What holds once everything that is on its way has been confirmed. */
export const expected: EntryFilter = ({ outcome }) => outcome !== "rejected";

/** What was known at midnight of a reference day (§3.2.18). */
export function knownOn(day: string): EntryFilter {
  return ({ datedOn, outcome, answeredOn }) =>
    datedOn <= day && !(outcome === "rejected" && answeredOn !== null && answeredOn <= day);
}

/** What the insurer had booked and confirmed by a closing day (§3.2.9). */
export function confirmedBy(day: string): EntryFilter {
  return ({ outcome, answeredOn }) =>
    outcome === "confirmed" && answeredOn !== null && answeredOn <= day;
}

/** One person's decrees, annulled ones too, by their first month. */
export function decreesOf(
  entries: readonly Entry[],
  counts: EntryFilter = expected,
): LedgerDecree[] {
  const decrees: LedgerDecree[] = [];
  const lastOfAgency = new Map<LedgerDecree, Entry>();
  const lastOfInsurer = new Map<LedgerDecree, Entry>();
  for (const entry of entries.filter(counts)) {
    const { partnerId, number } = entry;
    const ofPartner = decrees.filter((decree) => decree.partnerId === partnerId);
    if (entry.kind === "decree") {
      const insuranceData = entry.answer?.insuranceData;
      const decree = { ...entry.content, partnerId, lastNumber: number, insuranceData };
      decrees.push(decree);
      // One that was taken over may have its number from a predecessor's sequence, and any stop is later.
      if (entry.messageId !== null) lastOfAgency.set(decree, entry);
    } else if (entry.kind === "stop") {
      for (const decree of meantBy(entry.content.decree, ofPartner)) {
        if (entry.content.stopMonth < decree.endMonth) decree.endMonth = entry.content.stopMonth;
        if (isLatest(entry, decree, lastOfAgency)) decree.lastNumber = number;
      }
    } else {
      for (const decree of named(ofPartner, entry.content)) {
        if (!isLatest(entry, decree, lastOfInsurer)) continue;
        decree.lastMutationNumber = number;
        decree.insuranceData = entry.content.insuranceData;
      }
    }
  }
  return decrees.sort((a, b) => a.beginMonth.localeCompare(b.beginMonth));
}

/** Messages keep a decree's first AHV number (§3.2.11). One that does not still finds it by its id. */
function named(decrees: readonly LedgerDecree[], { decreeId, person }: Subject): LedgerDecree[] {
  const withId = decrees.filter((decree) => decree.decreeId === decreeId);
  const exact = withId.filter((decree) => decree.person.vn === person.vn);
  return exact.length > 0 ? exact : withId;
}

/** The decrees that a stop names: by id, or for id 0 every such period within its months. */
export function meantBy(stopped: Decree, decrees: readonly LedgerDecree[]): LedgerDecree[] {
  return named(decrees, stopped).filter(
    (decree) => stopped.decreeId !== LEGACY || overlap(decree, stopped),
  );
}

export function isInForce({ beginMonth, endMonth }: Months): boolean {
  return beginMonth <= endMonth;
}

export function overlap(a: Months, b: Months): boolean {
  return isInForce(a) && isInForce(b) && a.beginMonth <= b.endMonth && b.beginMonth <= a.endMonth;
}

type Subject = Pick<Decree, "decreeId" | "person">;

/** The decree that an entry is about. */
export function subjectOf(entry: EntryContent): Subject {
  return entry.kind === "stop" ? entry.content.decree : entry.content;
}

/** Only the elements that go on the wire. */
export function decreeElementsOf(decree: Decree): Decree {
  const { decreeId, person, beginMonth, endMonth, amount, limitation } = decree;
  return { decreeId, person, beginMonth, endMonth, amount, limitation };
}

/** Sequence numbers have up to 18 digits, which no float holds. */
export function compareNumbers(a: string, b: string): number {
  return Math.sign(Number(BigInt(a) - BigInt(b)));
}

export type Numbered = Pick<Entry, "number" | "era">;

/** The order in which their sender has numbered them. */
export function inSequence(a: Numbered, b: Numbered): number {
  return (a.era ?? "").localeCompare(b.era ?? "") || compareNumbers(a.number, b.number);
}

/** Notes the entry as the decree's latest, unless a later one has overtaken it. */
function isLatest(entry: Entry, decree: LedgerDecree, latest: Map<LedgerDecree, Entry>): boolean {
  if (inSequence(entry, latest.get(decree) ?? entry) < 0) return false;
  latest.set(decree, entry);
  return true;
}
