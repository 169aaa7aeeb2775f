import {
  AhvNumbers,
  insertStatement,
  insertStatementRecords,
  partnersOn,
  readStatementRecords,
  type Statement,
  type StoredEntry,
  statementsOf,
} from "@weibel/ledger";
import {
  billedIn,
  type Insured,
  type LedgerDecree,
  recordsBilledBefore,
  recordsOf,
  reversalsOf,
  type StatementRecord,
} from "@weibel/rules";
import type { Correcting } from "../books/books.js";

// What earlier statements must have held, so that ours neither repeat it nor fail to correct it.

export interface TakenOver {
  decree: LedgerDecree;
  insured: Insured | undefined;
  /** The last year that was billed. */
  year: string;
}

/** Gives those for which something was booked. */
export async function assumeBilled(correcting: Correcting, page: readonly TakenOver[]) {
  const booked: TakenOver[] = [];
  await bookAssumed(correcting, page, (taken, billed) => {
    const { decree, insured, year } = taken;
    const known = billed.flatMap(({ basis, records }) =>
      basis === null || basis === "assumed" ? records : [],
    );
    const records = recordsBilledBefore(decree, insured, known, `${year}-12`);
    if (records.length > 0) booked.push(taken);
    return { year, records };
  });
  return booked;
}

/** For decrees whose take-over is voided. Gives the year through which each had counted as billed. */
export async function reverseAssumedBilling(
  correcting: Correcting,
  entries: readonly StoredEntry[],
) {
  const years = new Map<StoredEntry, string>();
  if (correcting.book.role !== "insurer") return years;
  const takenOver = entries.flatMap((entry) =>
    entry.kind === "decree"
      ? { entry, decree: { ...entry.content, partnerId: entry.partnerId } }
      : [],
  );
  await bookAssumed(correcting, takenOver, ({ entry, decree }, billed) => {
    const assumed = billed.filter(
      ({ basis, records }) => basis === "assumed" && records.length > 0,
    );
    const all = assumed.flatMap(({ records }) => records);
    const bookings = [...billedIn(all).values()].filter(
      ({ decreeId, month }) =>
        decreeId === decree.decreeId && decree.beginMonth <= month && month <= decree.endMonth,
    );
    const year = assumed
      .map((each) => each.year)
      .sort()
      .at(-1);
    if (!year || bookings.length === 0) return undefined;
    years.set(entry, year);
    return { year, records: recordsOf([reversalsOf(bookings)], [], all) };
  });
  return years;
}

type Billed = Pick<Statement, "basis" | "year"> & { records: StatementRecord[] };

/** Books what `work` makes of each decree, given all that its person has been billed to that agency. */
async function bookAssumed<Item extends { decree: Pick<LedgerDecree, "partnerId" | "person"> }>(
  { tx, book, line }: Correcting,
  items: readonly Item[],
  work: (item: Item, billed: Billed[]) => Omit<Billed, "basis"> | undefined,
): Promise<void> {
  for (const partnerId of new Set(items.map(({ decree }) => decree.partnerId))) {
    const ofPartner = items.filter(({ decree }) => decree.partnerId === partnerId);
    const vns = ofPartner.map(({ decree }) => decree.person.vn);
    const ids = (await partnersOn(tx, book, line.day)).idsOf(partnerId);
    const statements = await statementsOf(tx, book, ids);
    const numbers = await AhvNumbers.read(tx, book, vns);
    const recordsIn = await readStatementRecords(tx, statements, numbers, vns);
    const people = new Map<string, Billed[]>();
    const byYear = new Map<string, StatementRecord[]>();
    for (const item of ofPartner) {
      const vn = numbers.first(item.decree.person.vn);
      const billed =
        people.get(vn) ?? statements.map((each) => ({ ...each, records: recordsIn(vn, each) }));
      const added = work(item, billed);
      if (!added?.records.length) continue;
      people.set(vn, [...billed, { ...added, basis: "assumed" }]);
      byYear.set(added.year, [...(byYear.get(added.year) ?? []), ...added.records]);
    }
    for (const [year, records] of byYear) {
      const own = { partnerId, year, basis: "assumed", journalId: line.id } as const;
      const statement =
        statements.find((each) => each.journalId === line.id && each.year === year) ??
        (await insertStatement(tx, book, { ...own, closingDay: `${year}-12-31` }));
      await insertStatementRecords(tx, statement.id, records);
    }
  }
}
