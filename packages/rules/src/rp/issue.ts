import { words } from "@weibel/words";
import { addMonths } from "../calendar.js";
import { fault, type RuleFault } from "../rulebook/index.js";
import { type Decree, isOpenEnd } from "../standards/pv-common.js";
import {
  decreeElementsOf,
  type Entry,
  isInForce,
  LEGACY,
  type LedgerDecree,
  overlap,
  type Stop,
} from "./decrees.js";
import { later } from "./register.js";
import { timeLimits } from "./time-limits.js";

// What an agency can see for itself of the reasons for which an insurer rejects.

/** The entry that issued a decree with this id. Id 0 is told apart by its first month. */
export function issuedBefore(decree: Decree, entries: readonly Entry[]) {
  for (const entry of entries) {
    if (entry.kind !== "decree" || entry.content.decreeId !== decree.decreeId) continue;
    if (decree.decreeId !== LEGACY || entry.content.beginMonth === decree.beginMonth) return entry;
  }
  return undefined;
}

/** The very same decree is in the ledger, whatever has become of it since. */
export function isRepeat(decree: Decree, partnerId: string, entries: readonly Entry[]): boolean {
  const terms = ["beginMonth", "endMonth", "amount", "limitation"] as const;
  return entries.some(
    ({ kind, content, ...entry }) =>
      kind === "decree" &&
      entry.partnerId === partnerId &&
      content.decreeId === decree.decreeId &&
      terms.every((term) => content[term] === decree[term]),
  );
}

export function* checkNewDecree(decree: Decree, now: string): Generator<RuleFault> {
  const { earliestBegin, latestBegin } = timeLimits(now);
  if (decree.decreeId === LEGACY) {
    yield fault("rp.number-zero", "decreeId", words.value.decreeZero);
  }
  if (isOpenEnd(decree.endMonth)) yield fault("rp.open-end", "endMonth", words.value.openEnd);
  if (decree.beginMonth < earliestBegin) {
    yield fault(
      "rp.too-old",
      "beginMonth",
      words.rpDecrees.earliestBegin({ month: earliestBegin }),
    );
  }
  if (decree.beginMonth > latestBegin) {
    yield fault("rp.too-early", "beginMonth", words.rpDecrees.latestBegin({ month: latestBegin }));
  }
}

export function* checkIdIsFree(decree: Decree, entries: readonly Entry[]): Generator<RuleFault> {
  if (!issuedBefore(decree, entries)) return;
  yield fault("rp.id-reused", "decreeId", words.rpDecrees.idReused);
}

export function* checkNoOverlap(decree: Decree, decrees: readonly LedgerDecree[]) {
  const other = decrees.find((existing) => overlap(existing, decree));
  if (!other) return;
  const { beginMonth, endMonth, partnerId } = other;
  const advice = words.rpDecrees.overlap({ beginMonth, endMonth, partnerId });
  yield fault("rp.overlap", "beginMonth", advice);
}

/** Shortens the decree. Without a month, or with one before it begins, it annuls it. */
export function stopOf(decree: Decree, stopMonth = addMonths(decree.beginMonth, -1)): Stop {
  return { decree: decreeElementsOf(decree), stopMonth };
}

export function* checkStop({ decree, stopMonth }: Stop, now: string): Generator<RuleFault> {
  const { earliestStop } = timeLimits(now);
  if (stopMonth > decree.endMonth) {
    const advice = isInForce(decree)
      ? words.rpDecrees.extendsEnded({ month: decree.endMonth })
      : words.rpDecrees.extendsAnnulled;
    yield fault("rp.extension", "stopMonth", advice);
  } else if (stopMonth < earliestStop) {
    const advice = words.rpDecrees.earliestStop({ month: earliestStop });
    yield fault("rp.too-old", "stopMonth", advice);
  }
}

/** The stops that make room for a decree. They are sent before it (§3.2.13). */
export function roomFor(decree: Decree, decrees: readonly LedgerDecree[]) {
  return decrees
    .filter((existing) => overlap(existing, decree))
    .map((existing) => ({
      partnerId: existing.partnerId,
      stop: stopOf(existing, addMonths(later(decree.beginMonth, existing.beginMonth), -1)),
    }));
}

/** `decrees` are the person's after the replacement, by their first month. */
export function* checkNothingDropped(
  decree: Decree,
  { decree: old }: Stop,
  decrees: readonly LedgerDecree[],
): Generator<RuleFault> {
  let { endMonth } = decree;
  for (const next of decrees.filter(isInForce)) {
    if (next.beginMonth === addMonths(endMonth, 1)) endMonth = next.endMonth;
  }
  if (old.endMonth <= endMonth) return;
  const dropped = { beginMonth: addMonths(endMonth, 1), endMonth: old.endMonth };
  yield fault("rp.months-dropped", "endMonth", words.rpDecrees.monthsDropped(dropped));
}

export function unknownDecree(decreeId: string, vn: string | undefined): RuleFault {
  return decreeId === LEGACY && vn === undefined
    ? fault("rp.decree-unknown", "vn", words.rpDecrees.idZeroNeedsVn)
    : fault("rp.decree-unknown", "decreeId", words.rpDecrees.unknown);
}
