import {
  type Booking,
  billedIn,
  bookingsIn,
  keyOfBooking,
  recordsOf,
  type StatementRecord,
} from "./statement.js";

// What was billed before Weibel is known in three ways, and an office may use all of them.

export interface TakenOverBilling {
  /**
   * `assumed`: worked out from the decrees and the register. `table`: stated for a person and a year.
   * `statements`: read from the statements that went out.
   */
  basis: "assumed" | "table" | "statements";
  /** The years of which it has everyone, so that whoever it lacks was billed nothing. */
  covers: readonly string[];
  /** One person's. */
  records: readonly StatementRecord[];
}

export interface BilledBefore {
  records: StatementRecord[];
  /** Whether we were told what this month was billed, and need not assume it. */
  isStated(month: string): boolean;
}

const yearOf = (month: string) => month.slice(0, 4);

/** What is stated takes the place of all that came before it, and of what is assumed later. */
export function billedBefore(takenOver: readonly TakenOverBilling[]): BilledBefore {
  let standing: Booking[] = [];
  const stated: { has(month: string): boolean; namesPerson: boolean }[] = [];
  for (const { basis, covers, records } of takenOver) {
    const bookings = basis === "assumed" ? bookingsIn(records) : [...billedIn(records).values()];
    if (basis === "assumed") {
      const isOpen = ({ month }: Booking) => !stated.some((s) => s.namesPerson && s.has(month));
      standing.push(...bookings.filter(isOpen));
      continue;
    }
    const years = basis === "table" ? records.map(({ year }) => year) : covers;
    const has = (month: string) =>
      years.includes(yearOf(month)) || bookings.some((booking) => booking.month === month);
    stated.push({ has, namesPerson: records.length > 0 });
    standing = [...standing.filter(({ month }) => !has(month)), ...bookings];
  }
  const sources = takenOver.flatMap(({ records }) => records);
  return {
    records: recordsOf([standing], [], sources),
    isStated: (month) => stated.some(({ has }) => has(month)),
  };
}

/**
 * Where one person's months stand after these statements, oldest first. A reversal of what an
 * older statement billed, which is not among them, leaves its month at zero.
 */
export function standingAfter(statements: readonly (readonly StatementRecord[])[]) {
  const standing = new Map<string, Booking>();
  for (const records of statements) {
    const bookings = bookingsIn(records);
    const reversalsFirst = bookings.toSorted(
      (a, b) => Number(b.amount < 0n) - Number(a.amount < 0n),
    );
    for (const booking of reversalsFirst) {
      const before = standing.get(keyOfBooking(booking));
      const amount = (before?.amount ?? 0n) + booking.amount;
      const terms = booking.amount < 0n ? (before ?? booking) : booking;
      standing.set(keyOfBooking(booking), { ...terms, amount: amount < 0n ? 0n : amount });
    }
  }
  return recordsOf([[...standing.values()]], [], statements.flat());
}
