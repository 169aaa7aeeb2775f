import { firstDayOf, monthOf, monthsFrom } from "../calendar.js";
import {
  confirmedBy,
  decreesOf,
  type Entry,
  type EntryFilter,
  expected,
  inSequence,
  type LedgerDecree,
  subjectOf,
} from "./decrees.js";
import type { Comparison } from "./reconcile.js";
import { earlier } from "./register.js";
import { reportedFor, reportedOn } from "./reported.js";
import {
  billedIn,
  bookingsIn,
  cappedAmount,
  keyOfBooking,
  type StatementRecord,
} from "./statement.js";

// An agency works out what is owed from its own ledger. From the bill it takes only what it is
// never told: military suspensions (§3.5.1), and the premium of a decree that was taken over.

/** A person's decrees with one insurer, at a closing day. */
export interface Standing {
  decrees: LedgerDecree[];
  /** The entries that they come from. Without them, every premium is taken from the bill. */
  entries?: Entry[];
  lastMonth: string;
}

export interface StatementAccount extends Standing {
  /** Their records in this statement and in all earlier ones that we hold. */
  records: StatementRecord[];
  /** What statements that we do not hold are taken to have billed. */
  settled: Standing | Standing[];
  /** The months whose billing is among the records, although we hold no statement for them. */
  isStated?: (month: string) => boolean;
}

/**
 * The entries that a statement has taken into account. Near its closing day, its rows say so
 * themselves (§4.6.28). What was confirmed before its last month counts whatever they say.
 */
export function settledBy(
  records: readonly StatementRecord[],
  closingDay: string,
  entries: readonly Entry[] = [],
): EntryFilter {
  const periods = records.flatMap(({ statementPersonPeriod = [] }) => statementPersonPeriod);
  const lastMonthBegins = firstDayOf(monthOf(closingDay));
  return (entry) => {
    const rows = periods.filter(({ decreeId }) => decreeId === subjectOf(entry).decreeId);
    if (rows.length === 0) return confirmedBy(closingDay)(entry);
    if (entry.outcome === "rejected") return false;
    const named = rows.flatMap((row) =>
      isMutation(entry)
        ? (row.lastBusinessProcessIdInsurance ?? [])
        : row.lastBusinessProcessIdAgency,
    );
    const isLongDone = entry.answeredOn !== null && entry.answeredOn < lastMonthBegins;
    const sequence = entries.filter((other) => isMutation(other) === isMutation(entry));
    const eraOf = (number: string) =>
      sequence.findLast((other) => other.number === number)?.era ?? entry.era ?? "";
    return (
      isLongDone || named.some((number) => inSequence(entry, { number, era: eraOf(number) }) <= 0)
    );
  };
}

const isMutation = ({ kind }: Entry) => kind === "mutation";

export function standingOf(
  entries: readonly Entry[],
  counts: EntryFilter,
  closingDay: string,
): Standing {
  const counted = entries.filter(counts);
  return { decrees: decreesOf(counted), entries: counted, lastMonth: monthOf(closingDay) };
}

export interface ReceivedAccount extends Omit<StatementAccount, keyof Standing> {
  /** The person's entries with this insurer. */
  entries: Entry[];
  /** Their records in this statement alone. */
  latest: StatementRecord[];
  closingDay: string;
}

/**
 * A decree with no row names no numbers. An insurer may have booked a change by the closing day and
 * sent it later, or have put an error right since, so each state that it could have named is tried.
 */
export function checkStatement({ entries, latest, closingDay, ...billed }: ReceivedAccount) {
  const compare = (counts: EntryFilter) =>
    compareStatement({ ...standingOf(entries, counts, closingDay), ...billed });
  const stated = compare(settledBy(latest, closingDay, entries));
  const listed = new Set(bookingsIn(latest).map(({ decreeId }) => decreeId));
  const agreed = new Map<string, Comparison[]>();
  for (const decreeId of new Set(stated.flatMap(({ kind, decreeId }) => (kind ? decreeId : [])))) {
    if (listed.has(decreeId)) continue;
    for (const counts of laterStates(entries, decreeId, closingDay)) {
      const own = compare(counts).filter((comparison) => comparison.decreeId === decreeId);
      if (own.some(({ kind }) => kind)) continue;
      agreed.set(decreeId, own);
      break;
    }
  }
  return [
    ...stated.filter(({ decreeId }) => !agreed.has(decreeId)),
    ...[...agreed.values()].flat(),
  ];
}

/** Each side numbers its own messages (§3.2.13), so a state is some more of ours and some more of theirs. */
function* laterStates(entries: readonly Entry[], decreeId: string, closingDay: string) {
  const isBooked = confirmedBy(closingDay);
  const open = entries
    .filter(
      (entry) => subjectOf(entry).decreeId === decreeId && expected(entry) && !isBooked(entry),
    )
    .sort(inSequence);
  for (const ours of prefixesOf(open.filter((entry) => !isMutation(entry)))) {
    for (const theirs of prefixesOf(open.filter(isMutation))) {
      yield (entry: Entry) => isBooked(entry) || ours.includes(entry) || theirs.includes(entry);
    }
  }
}

const prefixesOf = (entries: Entry[]) => [
  [],
  ...entries.map((_, last) => entries.slice(0, last + 1)),
];

/** The months that a standing's decrees cover, with the premium that was reported for each. */
function coveredMonths({ decrees, entries, lastMonth }: Standing) {
  return decrees.flatMap((decree) => {
    const reported = reportedOn(decree, entries);
    return [...monthsFrom(decree.beginMonth, earlier(decree.endMonth, lastMonth))].flatMap(
      (month) => {
        const cover = reportedFor(reported, month);
        const key = keyOfBooking({ decreeId: decree.decreeId, month });
        return cover ? { decree, month, key, premium: cover.premium } : [];
      },
    );
  });
}

/** A month's first reversal shows the premium at which it was billed before our first statement. */
function reversedPremiums(records: readonly StatementRecord[]): Map<string, bigint> {
  const reversals = bookingsIn(records)
    .filter(({ amount }) => amount < 0n)
    .reverse();
  return new Map(reversals.map((booking) => [keyOfBooking(booking), booking.premium]));
}

/** An agency's view of a statement, for each decree and premium year. */
export function compareStatement(account: StatementAccount): Comparison[] {
  const billed = billedIn(account.records);
  const rows = new Map<string, { decreeId: string; year: string; ours: bigint; theirs: bigint }>();
  const rowOf = (decreeId: string, month: string) => {
    const year = month.slice(0, 4);
    const row = rows.get(`${year} ${decreeId}`) ?? { decreeId, year, ours: 0n, theirs: 0n };
    rows.set(`${year} ${decreeId}`, row);
    return row;
  };
  const premiums = new Map<string, bigint | undefined>();
  for (const { decree, month, key, premium } of coveredMonths(account)) {
    premiums.set(key, premium ?? billed.get(key)?.premium);
    if (billed.get(key)?.militarySuspension) continue;
    rowOf(decree.decreeId, month).ours += cappedAmount(decree, premiums.get(key));
  }
  const reversed = reversedPremiums(account.records);
  for (const { decree, month, key, premium } of [account.settled].flat().flatMap(coveredMonths)) {
    if (account.isStated?.(month)) continue;
    rowOf(decree.decreeId, month).ours -= cappedAmount(
      decree,
      premium ?? reversed.get(key) ?? premiums.get(key),
    );
  }
  for (const { decreeId, month, amount } of billed.values())
    rowOf(decreeId, month).theirs += amount;

  return [...rows.keys()].sort().flatMap((key): Comparison[] => {
    const { decreeId = "", year, ours = 0n, theirs = 0n } = rows.get(key) ?? {};
    const known = account.decrees.some((decree) => decree.decreeId === decreeId);
    const kind = !known ? "only-theirs" : theirs === 0n ? "only-ours" : "amount";
    const months = { beginMonth: `${year}-01`, endMonth: `${year}-12` };
    return [
      { kind: ours === theirs ? undefined : kind, decreeId, months, detail: "", ours, theirs },
    ];
  });
}
