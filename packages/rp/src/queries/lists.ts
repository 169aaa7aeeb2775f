import {
  countPeopleIn,
  insertListRows,
  type ListQuery,
  latestLists,
  type RpRole,
  type StoredMessage,
} from "@weibel/ledger";
import { notFound, pageOf, Refusal, type View, visibleMessage } from "@weibel/operations";
import { findType, RP_KINDS, rpTypes, toCentimes, toFrancs } from "@weibel/rules";
import { findParticipant, type Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import { readTask, type Task, type TaskRunner } from "../actions/tasks.js";
import { actingBook, RP_ROLES } from "../books/books.js";
import {
  findDifferences,
  type Reconciliation,
  reconciliationSchema,
} from "../lists/differences.js";
import { type ListKind, listColumns, rowsOfList } from "./list-layouts.js";

// A list may have half a million people. Its records and its differences are worked out once, into
// rows that pages and downloads then read by their position.

const summarySchema = z.object({
  rows: z.number().int(),
  people: z.number().int(),
  /** Francs of reduction, for the lists that have any. */
  total: z.string().optional(),
  years: z.array(z.object({ year: z.string(), total: z.string() })),
});

export type ListSummary = z.output<typeof summarySchema>;

export interface BigList {
  message: StoredMessage;
  kind: ListKind;
  /** The role in which we reconcile it. Absent for a list that we sent, or keep no books for. */
  role: RpRole | undefined;
  records: Task<ListSummary> | undefined;
  reconciliation: Task<Reconciliation> | undefined;
}

function kindOf({ messageType, subMessageType }: StoredMessage): ListKind | undefined {
  const type = findType(messageType, subMessageType ?? "");
  return RP_KINDS.filter((kind): kind is ListKind => kind in listColumns).find(
    (kind) => rpTypes[kind] === type,
  );
}

export async function listBigLists({ ledger }: Gateway, participantId: string, query: ListQuery) {
  const found = await latestLists(ledger.db, participantId, { ...query, limit: query.limit + 1 });
  return pageOf(found, query.limit);
}

/** `id` is the message's row. */
export async function readBigList(view: View, id: string): Promise<BigList> {
  const message = await visibleMessage(view, id);
  const kind = kindOf(message);
  if (!kind || !["accepted", "outgoing"].includes(message.state)) throw notFound("list");
  if (!message.body) throw new Refusal("pruned", words.rpLists.pruned);
  const { rp, recipients } = rpTypes[kind];
  const ours = findParticipant(view.config, message.participantId)?.roles ?? [];
  const role = RP_ROLES.find((one) => recipients.includes(one) && ours.includes(one));
  const isReconciled = "reconciled" in rp && message.direction === "in" && !message.forInformation;
  const [records, reconciliation] = await Promise.all([
    readTask(view, { subject: message.id, step: "read" }, summarySchema),
    readTask(view, { subject: message.id, step: "reconcile" }, reconciliationSchema),
  ]);
  return { message, kind, role: isReconciled ? role : undefined, records, reconciliation };
}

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
