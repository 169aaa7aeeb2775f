import {
  type Book,
  completeStatement,
  type Db,
  insertStatement,
  insertStatementRecords,
  partnersOn,
  type Statement,
  type StoredMessage,
  statementsOf,
} from "@weibel/ledger";
import {
  addDays,
  earlier,
  lastDayOf,
  later,
  pvContents,
  type StatementRecord,
  toFrancs,
  totalOf,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { receivedRecords } from "../lists/received-list.js";

/** Keeps an insurer's statement in the ledger, once: its later ones correct it. */
export async function recordStatement(
  gateway: Gateway,
  tx: Db,
  book: Book,
  message: StoredMessage,
): Promise<Statement> {
  const { id: messageRow, messageId, partnerId, body } = message;
  const known = (await statementsOf(tx, book, [partnerId])).find(
    (s) => s.messageRow === messageRow,
  );
  if (known) return known;
  const frame = pvContents.statement.parse(body?.content.statement);
  const pages = () => receivedRecords(gateway, tx, message, pvContents.statementRecord);
  const closingDay = await closingDayOf(frame, pages, await lastDayOfBusiness(tx, book, partnerId));
  const begun = await insertStatement(tx, book, {
    partnerId,
    year: frame.statementYear,
    closingDay,
  });
  let [records, total] = [0, 0n];
  for await (const page of pages()) {
    await insertStatementRecords(tx, begun.id, page);
    records += page.length;
    total += totalOf(page);
  }
  const statement = { ...begun, messageRow, messageId, records, total: toFrancs(total) };
  await completeStatement(tx, statement);
  return statement;
}

/** The day before its successor took over, if we know of one. */
export async function lastDayOfBusiness(db: Db, book: Book, partnerId: string) {
  const { successions } = await partnersOn(db, book, "9999-12-31");
  const end = successions.find((s) => s.predecessor === partnerId && s.successor !== partnerId);
  return end && addDays(end.from, -1);
}

/** A statement that comes within its own year follows a merger. Only its rows tell when it closed. */
export async function closingDayOf(
  { statementDate, statementYear }: { statementDate: string; statementYear: string },
  pages: () => AsyncIterable<StatementRecord[]>,
  lastDayOfBusiness?: string,
): Promise<string> {
  const yearEnd = `${statementYear}-12-31`;
  const hasEnded = lastDayOfBusiness?.startsWith(statementYear);
  if (statementDate >= yearEnd && !hasEnded) return yearEnd;
  let lastMonth = "";
  for await (const page of pages()) {
    const periods = page.flatMap(({ statementPersonPeriod = [] }) => statementPersonPeriod);
    lastMonth = periods.reduce((last, { endMonth }) => later(last, endMonth), lastMonth);
  }
  const billedThrough = lastMonth.startsWith(statementYear) ? lastDayOf(lastMonth) : undefined;
  const known = hasEnded ? lastDayOfBusiness : undefined;
  const closed = known && billedThrough ? later(known, billedThrough) : (known ?? billedThrough);
  return earlier(closed ?? statementDate, statementDate);
}
