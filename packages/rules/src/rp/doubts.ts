import { type Text, words } from "@weibel/words";
import { addMonths, monthOf } from "../calendar.js";
import { fault, type RuleFault } from "../rulebook/index.js";
import { toCentimes } from "../standards/money.js";
import type { Decree, Person } from "../standards/pv-common.js";
import { decreesOf, type Entry, isInForce, OPEN_END } from "./decrees.js";

// The concept allows all of this, so each is a warning. But a slip of the finger is more likely.

/** Well above any premium for basic insurance. */
const USUAL_MONTHLY_FRANCS = "1500.00";
/** §3.2.3 advises against a distant end, and a decree may begin 15 months ahead. */
const USUAL_YEARS_AHEAD = 3;

export function* doubtAmount(column: string, francs: string): Generator<RuleFault> {
  if (toCentimes(francs) <= toCentimes(USUAL_MONTHLY_FRANCS)) return;
  yield fault("rp.implausible", column, words.rpDoubts.highAmount({ limit: USUAL_MONTHLY_FRANCS }));
}

export function* doubtPerson({ dateOfBirth }: Person, today: string): Generator<RuleFault> {
  if (dateOfBirth > today) yield fault("rp.implausible", "dateOfBirth", words.rpDoubts.unborn);
}

export function* doubtDecree(decree: Decree, today: string): Generator<RuleFault> {
  const { person, amount, endMonth: month } = decree;
  yield* doubtPerson(person, today);
  yield* doubtAmount("amount", amount);
  if (month !== OPEN_END && month > addMonths(monthOf(today), 12 * USUAL_YEARS_AHEAD)) {
    const advice = words.rpDoubts.farEnd({ month, years: USUAL_YEARS_AHEAD });
    yield fault("rp.implausible", "endMonth", advice);
  }
}

/** A row that repeats a decree is skipped, which says nothing of whether its person gets the money. */
export function* doubtRepeat(issued: Entry, entries: readonly Entry[]): Generator<RuleFault> {
  if (issued.kind !== "decree") return;
  const { decreeId, beginMonth, endMonth } = issued.content;
  const warning = (advice: Text) => fault("rp.not-in-force", "decreeId", advice);
  const standing = decreesOf(entries).find(
    (decree) => decree.decreeId === decreeId && decree.beginMonth === beginMonth,
  );
  if (!standing) yield warning(words.rpDoubts.declined);
  else if (!isInForce(standing)) yield warning(words.rpDoubts.annulled);
  else if (standing.endMonth < endMonth) {
    yield warning(words.rpDoubts.shortened({ month: standing.endMonth }));
  }
}
