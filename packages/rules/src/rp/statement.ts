import type { z } from "zod";
import { addMonths, monthsFrom } from "../calendar.js";
import { toCentimes, toFrancs } from "../standards/money.js";
import type * as contents from "../standards/pv-contents.js";
import { withinLimits } from "./answers.js";
import type { LedgerDecree } from "./decrees.js";
import {
  contractsWithin,
  daysOf,
  earlier,
  type Insured,
  isSuspended,
  later,
  tariffOn,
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

function* owedUnder(decree: LedgerDecree, insured: Insured | undefined, lastMonth: string) {
  const { decreeId } = decree;
  for (const month of monthsFrom(decree.beginMonth, earlier(decree.endMonth, lastMonth))) {
    const days = daysOf({ beginMonth: month, endMonth: month });
    const [contract] = contractsWithin(insured, days);
    if (!contract) continue;
    if (isSuspended(insured, days)) {
      yield { decreeId, month, premium: 0n, amount: 0n, militarySuspension: true };
      continue;
    }
    const tariff = tariffOn(contract, later(days.begin, contract.contractStartDate));
    const premium = toCentimes(tariff.premium);
    const amount = cappedAmount(decree, premium);
    yield { decreeId, month, premium, amount, militarySuspension: false };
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

/** Where each month stands after these records: its net amount, and its latest premium. */
export function billedIn(records: readonly StatementRecord[]): Map<string, Booking> {
  const billed = new Map<string, Booking>();
  for (const period of records.flatMap(({ statementPersonPeriod = [] }) => statementPersonPeriod)) {
    for (const booking of bookingsOf(period)) {
      const key = keyOfBooking(booking);
      const before = billed.get(key);
      // A reversal may stand before or after the row that takes its place.
      const terms = booking.amount < 0n ? (before ?? booking) : booking;
      billed.set(key, { ...terms, amount: booking.amount + (before?.amount ?? 0n) });
    }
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
  const { decrees, insured, earlierRecords, lastMonth } = account;
  const billed = billedIn(earlierRecords);
  const bookings: Booking[] = [];
  for (const owed of decrees.flatMap((decree) => [...owedUnder(decree, insured, lastMonth)])) {
    const key = keyOfBooking(owed);
    const before = billed.get(key);
    if (before && haveSameTerms(before, owed)) billed.delete(key);
    else bookings.push(owed);
  }
  // A reversal keeps its premium positive, and a month of zero needs none (§3.11).
  const reversals = [...billed.values()]
    .filter(({ amount }) => amount !== 0n)
    .map((booking) => ({ ...booking, amount: -booking.amount }));

  const periods = [reversals, bookings].flatMap((group) => periodsOf(group, decrees));
  const person = decrees.at(-1)?.person ?? earlierRecords.at(-1)?.person;
  const years = [...new Set(periods.map(({ beginMonth }) => beginMonth.slice(0, 4)))].sort();
  return years.flatMap((year) => {
    const statementPersonPeriod = periods.filter(({ beginMonth }) => beginMonth.startsWith(year));
    return person ? [{ year, person: withinLimits(person), statementPersonPeriod }] : [];
  });
}

/** The records of a decree that was billed before Weibel, after the last month that `known` has of it. */
export function recordsBilledBefore(
  decree: LedgerDecree,
  insured: Insured | undefined,
  known: readonly StatementRecord[],
  lastMonth: string,
): StatementRecord[] {
  const beginMonth = [...billedIn(known).values()]
    .filter(({ decreeId, month }) => decreeId === decree.decreeId && month <= decree.endMonth)
    .reduce((begin, { month }) => later(begin, addMonths(month, 1)), decree.beginMonth);
  const decrees = [{ ...decree, beginMonth }];
  return statementRecords({ decrees, insured, earlierRecords: [], lastMonth });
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
function periodsOf(bookings: Booking[], decrees: readonly LedgerDecree[]): StatementPeriod[] {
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
    const decree = decrees.findLast((d) => d.decreeId === decreeId && d.beginMonth <= month);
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
