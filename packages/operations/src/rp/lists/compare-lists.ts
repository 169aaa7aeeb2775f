import {
  type Book,
  type Db,
  entriesOf,
  PersonSorter,
  peopleToSettle,
  peopleWithPartner,
  type StoredMessage,
  statementRecordsOf,
  statementsOf,
} from "@weibel/ledger";
import {
  type Comparison,
  compareCover,
  compareDecrees,
  compareStatement,
  confirmedBy,
  decreesOf,
  type Entry,
  earlier,
  knownOn,
  lastDayOf,
  later,
  monthOf,
  pv,
  pvContents,
  rpTypes,
  settledBy,
  subjectOf,
  type View,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import type { z } from "zod";
import { recordStatement } from "../agency/received-statement.js";
import { receivedRecords } from "./received-list.js";

export interface PersonCompared {
  person: pv.Person | undefined;
  comparisons: Comparison[];
}

export interface Occasion {
  gateway: Gateway;
  tx: Db;
  book: Book;
  message: StoredMessage;
}

/** Everyone who is in a received list or should be, a page at a time. */
export function compareList(occasion: Occasion): AsyncGenerator<PersonCompared[]> {
  const { partnerId, messageType, body } = occasion.message;
  if (messageType === rpTypes.statement.messageType) return compareWithStatement(occasion);
  const frame = pvContents.decreeInventory.parse(
    body?.content.decreeInventory ?? body?.content.insuranceInventory,
  );
  const period = { beginMonth: monthOf(frame.beginDate), endMonth: monthOf(frame.endDate) };
  const day = frame.inventoryDate;
  if (messageType === rpTypes.insuranceInventory.messageType) {
    return compareWithInventory(occasion, pv.insuranceQueryResult, (entries, theirs) => {
      const contracts = theirs.map(({ insuranceData }) => insuranceData);
      return compareCover(decreesOf(entries, knownOn(day)), contracts, {
        insurerId: partnerId,
        period,
      });
    });
  }
  // What the agency had sent by its reference day, whenever we came to answer it.
  const counts = (entry: Entry) =>
    entry.partnerId === partnerId && entry.outcome === "confirmed" && entry.datedOn <= day;
  return compareWithInventory(occasion, pvContents.decreeInventoryElement, (entries, theirs) =>
    compareDecrees(decreesOf(entries, counts), theirs, period),
  );
}

async function* compareWithInventory<Listed extends { person: pv.Person }>(
  { gateway, tx, book, message }: Occasion,
  schema: z.ZodType<Listed>,
  compare: (entries: Entry[], theirs: Listed[]) => Comparison[],
) {
  const sorter = await PersonSorter.create<Listed>(tx);
  for await (const page of receivedRecords(gateway, tx, message, schema)) {
    await sorter.add(page.map((item) => ({ vn: item.person.vn, item })));
  }
  for await (const people of sorter.people(peopleWithPartner(book, message.partnerId))) {
    const ledger = await entriesOf(
      tx,
      book,
      people.map(({ vn }) => vn),
    );
    yield people.map(({ vn, items }) => {
      const entries = ledger.get(vn) ?? [];
      return {
        person: personIn(entries) ?? items[0]?.person,
        comparisons: compare(entries, items),
      };
    });
  }
}

async function* compareWithStatement({ gateway, tx, book, message }: Occasion) {
  const statement = await recordStatement(gateway, tx, book, message);
  const { partnerId, year } = statement;
  // Of two statements for one year, the later takes the other's place.
  const before = (await statementsOf(tx, book, partnerId)).filter((other) => other.year < year);
  const held = [...new Map(before.map((other) => [other.year, other])).values(), statement];
  const ids = held.map(({ id }) => id);
  const closingDay = await closingDayOf({ gateway, tx, book, message });
  const settledDay = `${Number(held[0]?.year) - 1}-12-31`;
  for await (const page of peopleToSettle(tx, book, partnerId, ids)) {
    const vns = page.map(({ vn }) => vn);
    const ledger = await entriesOf(tx, book, vns);
    const billed = await statementRecordsOf(tx, ids, vns);
    const latest = await statementRecordsOf(tx, [statement.id], vns);
    yield vns.map((vn) => {
      const entries = ledger.get(vn)?.filter((entry) => entry.partnerId === partnerId) ?? [];
      const records = billed.get(vn) ?? [];
      const standing = (day: string, counts: View) => ({
        decrees: decreesOf(entries, counts),
        entries: entries.filter(counts),
        lastMonth: monthOf(day),
      });
      return {
        person: personIn(entries) ?? records.at(-1)?.person,
        comparisons: compareStatement({
          ...standing(closingDay, settledBy(latest.get(vn) ?? [], closingDay)),
          records,
          settled: standing(settledDay, confirmedBy(settledDay)),
        }),
      };
    });
  }
}

/** A statement that comes within its own year follows a merger. Only its rows tell when it closed. */
async function closingDayOf({ gateway, tx, message }: Occasion): Promise<string> {
  const { statementDate, statementYear } = pvContents.statement.parse(
    message.body?.content.statement,
  );
  const yearEnd = `${statementYear}-12-31`;
  if (statementDate >= yearEnd) return yearEnd;
  let lastMonth = "";
  for await (const page of receivedRecords(gateway, tx, message, pvContents.statementRecord)) {
    const periods = page.flatMap(({ statementPersonPeriod = [] }) => statementPersonPeriod);
    lastMonth = periods.reduce((last, { endMonth }) => later(last, endMonth), lastMonth);
  }
  return lastMonth.startsWith(statementYear)
    ? earlier(lastDayOf(lastMonth), statementDate)
    : statementDate;
}

function personIn(entries: Entry[]): pv.Person | undefined {
  const last = entries.at(-1);
  return last && subjectOf(last).person;
}
