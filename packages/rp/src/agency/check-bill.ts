import {
  partnersOn,
  peopleToSettle,
  readAccounts,
  readStatementRecords,
  type Statement,
  statementsInLine,
  statementsOf,
} from "@weibel/ledger";
import { checkStatement, confirmedBy, standingOf, subjectOf } from "@weibel/rules";
import type { ReceivedList } from "../lists/received-list.js";
import { takenOverOf } from "../taking-over/taken-over.js";
import { lastDayOfBusiness, recordStatement } from "./received-statement.js";

// A statement bills only what has changed since the insurer's earlier ones, so it cannot be checked
// alone. All statements up to it are added up for each person, and compared with what our decrees
// come to by its closing day.

/** Everyone who is in an insurer's statement or should be, a page at a time. */
export async function* compareWithStatement({ gateway, tx, book, message }: ReceivedList) {
  for (const earlier of await statementsInLine(tx, book, message.id)) {
    await recordStatement(gateway, tx, book, earlier);
  }
  const statement = await recordStatement(gateway, tx, book, message);
  const { closingDay } = statement;
  const ids = (await partnersOn(tx, book, closingDay)).idsOf(statement.partnerId);
  const held = addingUpTo(statement, await statementsOf(tx, book, ids));
  const received = held.filter(({ basis }) => basis === null);

  // What came before the first statement that we hold of an insurer is taken to be settled.
  const settledDays = new Map<string, string>();
  for (const id of ids) {
    const first = received.find(({ partnerId }) => partnerId === id);
    const day = first ? `${Number(first.year) - 1}-12-31` : await lastDayOfBusiness(tx, book, id);
    if (day) settledDays.set(id, day);
  }

  for await (const page of peopleToSettle(tx, book, ids, held)) {
    const vns = page.map(({ vn }) => vn);
    const { entriesOf, numbers } = await readAccounts(tx, book, vns, closingDay);
    const recordsIn = await readStatementRecords(tx, held, numbers, vns);
    yield vns.map((vn) => {
      const entries = entriesOf(vn).filter(({ partnerId }) => ids.includes(partnerId));
      const before = takenOverOf(held, (each) => recordsIn(vn, each));
      const records = [...before.records, ...received.flatMap((each) => recordsIn(vn, each))];
      const settled = [...settledDays].map(([id, day]) =>
        standingOf(
          entries.filter(({ namedPartnerId }) => namedPartnerId === id),
          confirmedBy(day),
          day,
        ),
      );
      const [last, latest] = [entries.at(-1), recordsIn(vn, statement)];
      const { isStated } = before;
      return {
        person: last ? subjectOf(last).person : records.at(-1)?.person,
        comparisons: checkStatement({ entries, latest, closingDay, records, settled, isStated }),
      };
    });
  }
}

/** The statement and those before it. Of two that one insurer closed in one month, the later takes the other's place. */
function addingUpTo(statement: Statement, all: Statement[]): Statement[] {
  const keyOf = ({ partnerId, closingDay, basis, id }: Statement) =>
    basis ? id : `${partnerId} ${closingDay.slice(0, 7)}`;
  const before = all.filter(
    (other) =>
      other.closingDay < statement.closingDay ||
      (other.closingDay === statement.closingDay && other.partnerId !== statement.partnerId),
  );
  return [...new Map([...before, statement].map((each) => [keyOf(each), each])).values()];
}
