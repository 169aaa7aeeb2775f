import {
  type Book,
  completeStatement,
  type Db,
  insertStatement,
  insertStatementRecords,
  type Statement,
  type StoredMessage,
  statementsOf,
} from "@weibel/ledger";
import { pvContents, toFrancs, totalOf } from "@weibel/rules";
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
  const known = (await statementsOf(tx, book, partnerId)).find((s) => s.messageRow === messageRow);
  if (known) return known;
  const { statementYear } = pvContents.statement.parse(body?.content.statement);
  const begun = await insertStatement(tx, book, partnerId, statementYear);
  let [records, total] = [0, 0n];
  for await (const page of receivedRecords(gateway, tx, message, pvContents.statementRecord)) {
    await insertStatementRecords(tx, begun.id, page);
    records += page.length;
    total += totalOf(page);
  }
  const statement = { ...begun, messageRow, messageId, records, total: toFrancs(total) };
  await completeStatement(tx, statement);
  return statement;
}
