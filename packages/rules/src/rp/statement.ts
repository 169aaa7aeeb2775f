import type { z } from "zod";
import { addMonths, monthsFrom } from "../calendar.js";
import { toCentimes, toFrancs } from "../standards/money.js";
import type { Person } from "../standards/pv-common.js";
import type * as contents from "../standards/pv-contents.js";
import { withinLimits } from "./answers.js";
import type { LedgerDecree } from "./decrees.js";
import {
  contractsWithin,
  daysOf,
  earlier,
  type Insured,
  isSuspended,
  knownTariffOn,
  later,
} from "./register.js";

// A statement is the difference between what is owed at its closing day and what earlier
// statements have billed, month by month. All statements together thus add up to what is owed.

export type StatementPeriod = z.output<typeof contents.statementPersonPeriod>;
export type StatementRecord = z.output<typeof contents.statementRecord>;

/** One month under one decree, in centimes. */
export interface Booking {
  decreeId: string;
  month: string;
  premium: bigint;
  amount: bigint;
  militarySuspension: boolean;
}

export const keyOfBooking = ({ decreeId, month }: Pick<Booking, "decreeId" | "month">) =>
  `${decreeId} ${month}`;

/** The month's amount, capped at the premium if the decree says so (§3.2.5). */
export function cappedAmount(decree: LedgerDecree, premium: bigint | undefined): bigint {
  const amount = toCentimes(decree.amount);
  return decree.limitation && premium !== undefined && premium < amount ? premium : amount;
}

interface Owed extends Booking {
  decree: LedgerDecree;
  /** Without it, a decree that is not capped is owed all the same, and one that is has no amount. */
  hasPremium: boolean;
}

function* owedUnder(
  decree: LedgerDecree,
  insured: Insured | undefined,
  lastMonth: string,
): Generator<Owed> {
  const { decreeId } = decree;
  for (const month of monthsFrom(decree.beginMonth, earlier(decree.endMonth, lastMonth))) {
    const days = daysOf({ beginMonth: month, endMonth: month });
    const [contract] = contractsWithin(insured, days);
    if (!contract) continue;
    const militarySuspension = isSuspended(insured, days);
    const tariff = knownTariffOn(contract, days.begin);
    const premium = militarySuspension ? 0n : tariff && toCentimes(tariff.premium);
    yield {
      ...{ decree, decreeId, month, militarySuspension },
      hasPremium: premium !== undefined,
      premium: premium ?? 0n,
      amount: militarySuspension ? 0n : cappedAmount(decree, premium),
    };
  }
}

/** A period's months. What does not divide evenly, as in a partner's statement, goes to the first. */
export function bookingsOf(period: StatementPeriod): Booking[] {
  const { decreeId, militarySuspension } = period;
  // A period stands under one year, which bounds what a wrong end month can cost.
  const end = earlier(period.endMonth, addMonths(period.beginMonth, 11));
  const months = [...monthsFrom(period.beginMonth, end)];
  const share = (francs: string, index: number) => {
    const [total, count] = [toCentimes(francs), BigInt(months.length)];
    return total / count + (index === 0 ? total % count : 0n);
  };
  return months.map((month, index) => ({
    ...{ decreeId, month, militarySuspension },
    premium: share(period.premium, index),
    amount: share(period.amount, index),
  }));
}

export function bookingsIn(records: readonly StatementRecord[]): Booking[] {
  return records.flatMap(({ statementPersonPeriod = [] }) =>
    statementPersonPeriod.flatMap(bookingsOf),
  );
}

/** Where each month stands after these records: its net amount, and its latest premium. */
export function billedIn(records: readonly StatementRecord[]): Map<string, Booking> {
  const billed = new Map<string, Booking>();
  for (const booking of bookingsIn(records)) {
    const key = keyOfBooking(booking);
    const before = billed.get(key);
    // A reversal may stand before or after the row that takes its place.
    const terms = booking.amount < 0n ? (before ?? booking) : booking;
    billed.set(key, { ...terms, amount: booking.amount + (before?.amount ?? 0n) });
  }
  return billed;
}

export interface Account {
  /** One person's decrees from one agency, as confirmed by the closing day. */
  decrees: readonly LedgerDecree[];
  insured: Insured | undefined;
  /** Their records in all earlier statements, oldest first. */
  earlierRecords: readonly StatementRecord[];
  lastMonth: string;
}

/** One person's records for a statement: one for each premium year with something to say (§3.2.9). */
export function statementRecords(account: Account): StatementRecord[] {
  return settleAccount(account).records;
}

/** The records, and the months that are new in them or left out of them for lack of a premium. */
export function settleAccount({ decrees, insured, earlierRecords, lastMonth }: Account) {
  const billed = billedIn(earlierRecords);
  const bookings: Booking[] = [];
  const withoutPremium: Owed[] = [];
  for (const owed of decrees.flatMap((decree) => [...owedUnder(decree, insured, lastMonth)])) {
    const key = keyOfBooking(owed);
    const before = billed.get(key);
    if (before && stillHolds(before, owed)) {
      billed.delete(key);
      continue;
    }
    if (!owed.hasPremium) withoutPremium.push(owed);
    if (owed.hasPremium || !owed.decree.limitation) bookings.push(owed);
  }
  const groups = [reversalsOf([...billed.values()]), bookings];
  return { records: recordsOf(groups, decrees, earlierRecords), withoutPremium };
}

/** A premium that we do not know, now or then, is no reason to bill a month anew. */
function stillHolds(before: Booking, owed: Owed): boolean {
  if (haveSameTerms(before, owed)) return true;
  if (before.amount === 0n || owed.militarySuspension) return false;
  if (!owed.hasPremium) return owed.decree.limitation || before.amount === owed.amount;
  const uncapped = toCentimes(owed.decree.amount);
  return before.premium === 0n && [owed.amount, uncapped].includes(before.amount);
}

/** A reversal keeps its premium positive, and a month of zero needs none (§3.11). */
export function reversalsOf(bookings: readonly Booking[]): Booking[] {
  return bookings
    .filter(({ amount }) => amount !== 0n)
    .map((booking) => ({ ...booking, amount: -booking.amount }));
}

/** One record for each year and AHV number, with the periods of each group of bookings in turn. */
export function recordsOf(
  groups: readonly (readonly Booking[])[],
  decrees: readonly LedgerDecree[],
  earlierRecords: readonly StatementRecord[],
): StatementRecord[] {
  const records = new Map<string, Required<StatementRecord>>();
  for (const period of groups.flatMap((group) => periodsOf(group, decrees))) {
    const person = personOf(period, decrees, earlierRecords);
    if (!person) continue;
    const year = period.beginMonth.slice(0, 4);
    const key = `${year} ${person.vn}`;
    const periods = [...(records.get(key)?.statementPersonPeriod ?? []), period];
    records.set(key, { year, person: withinLimits(person), statementPersonPeriod: periods });
  }
  return [...records.values()].sort((a, b) => a.year.localeCompare(b.year));
}

const decreeAt = (decrees: readonly LedgerDecree[], decreeId: string, month: string) =>
  decrees.findLast((decree) => decree.decreeId === decreeId && decree.beginMonth <= month);

/** With the AHV number that the period's decree was issued under (§3.2.11), and the latest address. */
function personOf(
  { decreeId, beginMonth }: StatementPeriod,
  decrees: readonly LedgerDecree[],
  earlierRecords: readonly StatementRecord[],
): Person | undefined {
  const source =
    decreeAt(decrees, decreeId, beginMonth) ??
    earlierRecords.findLast(({ statementPersonPeriod = [] }) =>
      statementPersonPeriod.some((period) => period.decreeId === decreeId),
    );
  return (decrees.findLast(({ person }) => person.vn === source?.person.vn) ?? source)?.person;
}

/**
 * The records of a decree that is taken to have been billed before Weibel, after the last month that
 * `known` has of it. Where the premium is unknown, that is its full amount.
 */
export function recordsBilledBefore(
  decree: LedgerDecree,
  insured: Insured | undefined,
  known: readonly StatementRecord[],
  lastMonth: string,
): StatementRecord[] {
  const beginMonth = [...billedIn(known).values()]
    .filter(({ decreeId, month }) => decreeId === decree.decreeId && month <= decree.endMonth)
    .filter(({ amount, militarySuspension }) => amount !== 0n || militarySuspension)
    .reduce((begin, { month }) => later(begin, addMonths(month, 1)), decree.beginMonth);
  return recordsOf([[...owedUnder({ ...decree, beginMonth }, insured, lastMonth)]], [decree], []);
}

function haveSameTerms(a: Booking, b: Booking): boolean {
  return (
    a.decreeId === b.decreeId &&
    a.premium === b.premium &&
    a.amount === b.amount &&
    a.militarySuspension === b.militarySuspension
  );
}

/** Joins the months of a year in which nothing changed (§4.6.27). */
function periodsOf(
  bookings: readonly Booking[],
  decrees: readonly LedgerDecree[],
): StatementPeriod[] {
  const runs: { first: Booking; endMonth: string; count: bigint }[] = [];
  for (const booking of bookings.toSorted((a, b) => a.month.localeCompare(b.month))) {
    const run = runs.at(-1);
    const follows =
      run && !booking.month.endsWith("-01") && addMonths(run.endMonth, 1) === booking.month;
    if (follows && haveSameTerms(run.first, booking)) {
      run.endMonth = booking.month;
      run.count += 1n;
    } else {
      runs.push({ first: booking, endMonth: booking.month, count: 1n });
    }
  }
  return runs.map(({ first, endMonth, count }) => {
    const { decreeId, month, militarySuspension } = first;
    const decree = decreeAt(decrees, decreeId, month);
    const mutation = decree?.lastMutationNumber;
    return {
      decreeId,
      lastBusinessProcessIdAgency: decree?.lastNumber ?? "0",
      ...(mutation && { lastBusinessProcessIdInsurance: mutation }),
      beginMonth: month,
      endMonth,
      premium: toFrancs(first.premium * count),
      amount: toFrancs(first.amount * count),
      militarySuspension,
    };
  });
}

export function totalOf(records: readonly StatementRecord[]): bigint {
  return records
    .flatMap(({ statementPersonPeriod = [] }) => statementPersonPeriod)
    .reduce((sum, { amount }) => sum + toCentimes(amount), 0n);
}
