import { randomUUID } from "node:crypto";
import { copyFile, mkdir, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import {
  findOrder,
  insertOrder,
  isInScope,
  keyHash,
  latestUploads,
  newId,
  type StoredOrder,
} from "@weibel/ledger";
import {
  actingParticipant,
  audited,
  isUuid,
  notFound,
  personKeys,
  Refusal,
  refusal,
  type View,
} from "@weibel/operations";
import { parseAhvNumber } from "@weibel/rules";
import { type Gateway, ifExists } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import type { Acting } from "../books/books.js";
import {
  type ActResult,
  actResultSchema,
  ORDER_ACTS,
  type OrderAct,
  orderActs,
} from "./actions.js";
import { readTask, type Task, type TaskRunner, type TaskWork } from "./tasks.js";

// Every change from the console takes one way: an order is filled in, checked by a dry run, and
// confirmed. Filling it in again makes a new order, so nothing changes between check and confirmation.

export interface Order extends StoredOrder {
  act: OrderAct;
  check: Task<ActResult> | undefined;
  carryingOut: Task<ActResult> | undefined;
}

export interface UploadedTable {
  name: string;
  path: string;
  sha256: string;
}

/** `dataDir` is shared, so any replica can go on with a table that another has taken. */
export function tablePathOf({ config }: Gateway, orderId: string): string {
  return join(config.dataDir, "uploads", `order-${orderId}`);
}

/** Gives the id of an order that has yet to be filled in. `fields` are what its form begins with. */
export async function openOrder(
  { config, ledger, clock }: Gateway,
  { as, test = false, act, fields }: Acting & Pick<Order, "act" | "fields">,
): Promise<string> {
  const participantId = actingParticipant(config, as, orderActs[act].roles).id;
  const order = { id: newId(), participantId, test, act, fields, fileName: null };
  await insertOrder(ledger.db, { ...order, createdAt: clock.now() });
  return order.id;
}

export async function readOrder(view: View, id: string): Promise<Order> {
  const stored = isUuid(id) ? await findOrder(view.ledger.db, id) : undefined;
  if (!stored || !isInScope(view.scope, stored.participantId)) throw notFound("order");
  return withTasks(view, stored);
}

export async function listUploads(gateway: Gateway, participantId: string, limit: number) {
  const orders = await latestUploads(gateway.ledger.db, participantId, limit);
  return Promise.all(orders.map((order) => withTasks(gateway, order)));
}

async function withTasks(gateway: Gateway, order: StoredOrder): Promise<Order> {
  const [check, carryingOut] = await Promise.all([
    readTask(gateway, { subject: order.id, step: "check" }, actResultSchema),
    readTask(gateway, { subject: order.id, step: "carry-out" }, actResultSchema),
  ]);
  return { ...order, act: z.enum(ORDER_ACTS).parse(order.act), check, carryingOut };
}

/**
 * Makes the order that follows from `earlier` and these entries, and begins its dry run. Without
 * a new table it keeps the earlier one. The same entries give the same order, as on a double click.
 */
export async function checkOrder(
  view: View,
  runner: TaskRunner,
  earlier: Order,
  entered: { fields: Order["fields"]; table: UploadedTable | undefined },
): Promise<string> {
  const { table } = entered;
  const fields = { ...earlier.fields, ...entered.fields };
  const id = asUuid(keyHash(earlier.id, fields, table?.sha256));
  const path = tablePathOf(view, id);
  await mkdir(dirname(path), { recursive: true });
  const hasTable = await copyIfThere(table?.path ?? tablePathOf(view, earlier.id), path);
  const fileName = hasTable ? (table?.name ?? earlier.fileName) : null;
  const order = { ...earlier, id, fields, fileName, createdAt: view.clock.now() };
  await insertOrder(view.ledger.db, order);
  await runner.start(view, firstAttempt(order, "check"), (task) => run(view, order, true, task));
  return id;
}

/** Carries out an order that has passed its check. Confirming it again does nothing. */
export async function confirmOrder(view: View, runner: TaskRunner, order: Order, actor: string) {
  if (order.check?.state !== "done") {
    throw new Refusal("wrong-state", words.rpFailures.unchecked);
  }
  await runner.start(view, firstAttempt(order, "carry-out"), (task) =>
    audited(view, { actor, action: `rp.${order.act}` }, async (subjects) => {
      subjects.push(`order:${order.id}`);
      const result = await run(view, order, false, task);
      const keys = await personKeys(view, peopleInOrder(order, result));
      subjects.push(...keys.map((key) => `person:${key}`));
      if (result.journalId) subjects.push(`journal:${result.journalId}`);
      // The act has happened. A table that cannot be removed now goes with its order.
      await rm(tablePathOf(view, order.id), { force: true }).catch(() => {});
      return result;
    }),
  );
}

/** The AHV numbers that an order's page shows. */
export function peopleInOrder({ fields }: Order, result: ActResult | undefined): string[] {
  const stopped = result?.stops?.map(({ vn }) => vn) ?? [];
  return [fields.vn ?? "", ...stopped, ...(result?.vns ?? [])].flatMap(
    (text) => parseAhvNumber(text) ?? [],
  );
}

async function run(
  gateway: Gateway,
  { id, participantId: as, test, act, fields, fileName }: Order,
  dryRun: boolean,
  { onProgress }: Parameters<TaskWork>[0],
): Promise<ActResult> {
  const { takesTable, run } = orderActs[act];
  if (takesTable && fileName === null)
    throw refusal("element.missing", "file", words.tableErrors.noFile);
  const request = { as, test, dryRun, file: tablePathOf(gateway, id), onProgress };
  const filled = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== ""));
  return actResultSchema.parse(await run(gateway, request, filled));
}

function firstAttempt({ id, participantId }: Order, step: "check" | "carry-out") {
  return { subject: id, step, participantId, attempt: 1 };
}

const asUuid = (hex: string) => hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");

/** By a rename, since the first click's check may be reading the target while the second copies. */
async function copyIfThere(source: string, target: string): Promise<boolean> {
  const partial = `${target}-${randomUUID()}`;
  try {
    if (!(await ifExists(copyFile(source, partial).then(() => true)))) return false;
    await rename(partial, target);
    return true;
  } finally {
    await rm(partial, { force: true });
  }
}
