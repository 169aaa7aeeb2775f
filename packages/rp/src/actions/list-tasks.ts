import { countPeopleIn, insertListRows } from "@weibel/ledger";
import { Refusal } from "@weibel/operations";
import { toCentimes, toFrancs } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { actingBook } from "../books/books.js";
import { findDifferences } from "../lists/differences.js";
import { listColumns, rowsOfList } from "../queries/list-layouts.js";
import type { BigList, ListSummary } from "../queries/lists.js";
import type { TaskRunner } from "./tasks.js";

// A list may have half a million people. Its records and its differences are worked out once, into
// rows that pages and downloads then read by their position.

/** Begins to read the records, which needs no lock. Only an attempt that was `seen` to fail is repeated. */
export async function readRecordsOnce(
  gateway: Gateway,
  runner: TaskRunner,
  { message, kind, records: last }: BigList,
  seen: number | undefined,
): Promise<void> {
  if (last && (last.attempt !== seen || last.state !== "failed")) return;
  const { id: subject, participantId } = message;
  const attempt = (last?.attempt ?? 0) + 1;
  await runner.start(gateway, { subject, step: "read", participantId, attempt }, async (task) => {
    const { db } = gateway.ledger;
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
      task.onProgress({ rows: read.rows, share: expected > 0 ? read.records / expected : null });
    }
    const sum = [...totals.values()].reduce((a, b) => a + b, 0n);
    const years = [...totals.keys()].filter(Boolean).sort().reverse();
    return {
      rows: read.rows,
      people: await countPeopleIn(db, task.id),
      total: listColumns[kind].some((column) => column === "total") ? toFrancs(sum) : undefined,
      years: years.map((year) => ({ year, total: toFrancs(totals.get(year) ?? 0n) })),
    } satisfies ListSummary;
  });
}

/** `seen` is the last attempt that the asker knew of, so that asking twice reconciles once. */
export async function reconcileBigList(
  gateway: Gateway,
  runner: TaskRunner,
  { message, role, reconciliation: last }: BigList,
  seen: number,
): Promise<void> {
  if (!role) throw new Refusal("wrong-state", words.rpLists.notReconcilable);
  if (last && (last.attempt !== seen || last.state === "working")) return;
  const { id: subject, participantId, test } = message;
  const book = await actingBook(gateway, { as: participantId, test }, [role]);
  const attempt = (last?.attempt ?? 0) + 1;
  await runner.start(gateway, { subject, step: "reconcile", participantId, attempt }, (task) => {
    const done = { differences: 0, people: 0 };
    return findDifferences(gateway, book, message, async (rows, people) => {
      await insertListRows(gateway.ledger.db, task.id, done.differences, rows);
      done.differences += rows.length;
      done.people += people;
      task.onProgress({ rows: done.people, share: null });
    });
  });
}
