import { countPeopleIn, insertListRows } from "@weibel/ledger";
import { Refusal, type View } from "@weibel/operations";
import { toCentimes, toFrancs } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { actingBook } from "../books/books.js";
import { findDifferences } from "../lists/differences.js";
import { listColumns, rowsOfList } from "../queries/list-layouts.js";
import { type BigList, type ListSummary, readBigList } from "../queries/lists.js";
import { type AtWork, askFor } from "./asking.js";

// A list may have half a million people. Its records and its differences are worked out once, into
// rows that pages and downloads then read by their position.

/** Only an attempt that was `seen` to fail is repeated. */
export async function askForRecords(
  view: View,
  { message, records: last }: BigList,
  seen: number | undefined,
) {
  if (last && (last.attempt !== seen || last.state !== "failed")) return;
  const { id: subject, participantId } = message;
  await askFor(view, { subject, step: "read", participantId, attempt: (last?.attempt ?? 0) + 1 });
}

/** `seen` is the last attempt that the asker knew of, so that asking twice reconciles once. */
export async function askForReconciliation(view: View, list: BigList, seen: number) {
  const { message, role, reconciliation: last } = list;
  if (!role) throw new Refusal("wrong-state", words.rpLists.notReconcilable);
  if (last && (last.attempt !== seen || last.state === "working")) return;
  const { id: subject, participantId } = message;
  await askFor(view, {
    subject,
    step: "reconcile",
    participantId,
    attempt: (last?.attempt ?? 0) + 1,
  });
}

export async function readRecords(
  gateway: Gateway,
  { task, onProgress }: AtWork,
): Promise<ListSummary> {
  const { db } = gateway.ledger;
  const { message, kind } = await readBigList(gateway, task.subject);
  const expected = Number(message.body?.recordCount);
  const totals = new Map<string, bigint>();
  const read = { records: 0, rows: 0 };
  for await (const { records, rows } of rowsOfList(gateway, kind, message)) {
    await insertListRows(db, task.id, read.rows, rows);
    for (const { year = "", total } of rows) {
      if (total) totals.set(year, (totals.get(year) ?? 0n) + toCentimes(total));
    }
    read.records += records;
    read.rows += rows.length;
    onProgress({ rows: read.rows, share: expected > 0 ? read.records / expected : null });
  }
  const sum = [...totals.values()].reduce((a, b) => a + b, 0n);
  const years = [...totals.keys()].filter(Boolean).sort().reverse();
  return {
    rows: read.rows,
    people: await countPeopleIn(db, task.id),
    total: listColumns[kind].some((column) => column === "total") ? toFrancs(sum) : undefined,
    years: years.map((year) => ({ year, total: toFrancs(totals.get(year) ?? 0n) })),
  };
}

export async function reconcileList(gateway: Gateway, { task, onProgress }: AtWork) {
  const { message, role } = await readBigList(gateway, task.subject);
  const acting = { as: message.participantId, test: message.test };
  const book = await actingBook(gateway, acting, role ? [role] : []);
  const done = { differences: 0, people: 0 };
  return findDifferences(gateway, book, message, async (rows, people) => {
    await insertListRows(gateway.ledger.db, task.id, done.differences, rows);
    done.differences += rows.length;
    done.people += people;
    onProgress({ rows: done.people, share: null });
  });
}
