import { randomUUID } from "node:crypto";
import { copyFile, mkdir, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import {
  findPendingChange,
  insertPendingChange,
  isInScope,
  keyHash,
  latestUploads,
  newId,
  type StoredPendingChange,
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
  ACTION_NAMES,
  type ActionName,
  type ActionResult,
  actionResultSchema,
  rpActions,
} from "./actions.js";
import { readTask, type Task, type TaskRunner, type TaskWork } from "./tasks.js";

// A wrong import can reach thousands of people, so the console changes nothing in one step. A
// pending change is filled in, checked by a dry run, and then confirmed. Filling it in again makes
// a new one, so what is confirmed is what was checked. Tables, routes, files and the audit trail
// keep its released name, `order`.

export interface PendingChange extends StoredPendingChange {
  action: ActionName;
  check: Task<ActionResult> | undefined;
  carryingOut: Task<ActionResult> | undefined;
}

export interface UploadedTable {
  name: string;
  path: string;
  sha256: string;
}

/** `dataDir` is shared, so any replica can go on with a table that another has taken. */
export function tablePathOf({ config }: Gateway, changeId: string): string {
  return join(config.dataDir, "uploads", `order-${changeId}`);
}

/** Gives the id of a change that has yet to be filled in. `fields` are what its form begins with. */
export async function openPendingChange(
  { config, ledger, clock }: Gateway,
  { as, test = false, action, fields }: Acting & Pick<PendingChange, "action" | "fields">,
): Promise<string> {
  const participantId = actingParticipant(config, as, rpActions[action].roles).id;
  const change = { id: newId(), participantId, test, action, fields, fileName: null };
  await insertPendingChange(ledger.db, { ...change, createdAt: clock.now() });
  return change.id;
}

export async function readPendingChange(view: View, id: string): Promise<PendingChange> {
  const stored = isUuid(id) ? await findPendingChange(view.ledger.db, id) : undefined;
  if (!stored || !isInScope(view.scope, stored.participantId)) throw notFound("order");
  return withTasks(view, stored);
}

export async function listUploads(gateway: Gateway, participantId: string, limit: number) {
  const changes = await latestUploads(gateway.ledger.db, participantId, limit);
  return Promise.all(changes.map((change) => withTasks(gateway, change)));
}

async function withTasks(gateway: Gateway, change: StoredPendingChange): Promise<PendingChange> {
  const [check, carryingOut] = await Promise.all([
    readTask(gateway, { subject: change.id, step: "check" }, actionResultSchema),
    readTask(gateway, { subject: change.id, step: "carry-out" }, actionResultSchema),
  ]);
  return { ...change, action: z.enum(ACTION_NAMES).parse(change.action), check, carryingOut };
}

/**
 * Makes the change that follows from `earlier` and these entries, and begins its dry run. Without
 * a new table it keeps the earlier one. The same entries give the same change, as on a double click.
 */
export async function checkPendingChange(
  view: View,
  runner: TaskRunner,
  earlier: PendingChange,
  entered: { fields: PendingChange["fields"]; table: UploadedTable | undefined },
): Promise<string> {
  const { table } = entered;
  const fields = { ...earlier.fields, ...entered.fields };
  const id = asUuid(keyHash(earlier.id, fields, table?.sha256));
  const path = tablePathOf(view, id);
  await mkdir(dirname(path), { recursive: true });
  const hasTable = await copyIfThere(table?.path ?? tablePathOf(view, earlier.id), path);
  const fileName = hasTable ? (table?.name ?? earlier.fileName) : null;
  const change = { ...earlier, id, fields, fileName, createdAt: view.clock.now() };
  await insertPendingChange(view.ledger.db, change);
  await runner.start(view, firstAttempt(change, "check"), (task) => run(view, change, true, task));
  return id;
}

/** Carries out a change that has passed its check. Confirming it again does nothing. */
export async function confirmPendingChange(
  view: View,
  runner: TaskRunner,
  change: PendingChange,
  actor: string,
) {
  if (change.check?.state !== "done") {
    throw new Refusal("wrong-state", words.rpFailures.unchecked);
  }
  await runner.start(view, firstAttempt(change, "carry-out"), (task) =>
    audited(view, { actor, action: `rp.${change.action}` }, async (subjects) => {
      subjects.push(`order:${change.id}`);
      const result = await run(view, change, false, task);
      const keys = await personKeys(view, peopleInChange(change, result));
      subjects.push(...keys.map((key) => `person:${key}`));
      if (result.journalId) subjects.push(`journal:${result.journalId}`);
      // The action has happened. A table that cannot be removed now goes with its change.
      await rm(tablePathOf(view, change.id), { force: true }).catch(() => {});
      return result;
    }),
  );
}

/** The AHV numbers that a change's page shows. */
export function peopleInChange(
  { fields }: PendingChange,
  result: ActionResult | undefined,
): string[] {
  const stopped = result?.stops?.map(({ vn }) => vn) ?? [];
  return [fields.vn ?? "", ...stopped, ...(result?.vns ?? [])].flatMap(
    (text) => parseAhvNumber(text) ?? [],
  );
}

async function run(
  gateway: Gateway,
  { id, participantId: as, test, action, fields, fileName }: PendingChange,
  dryRun: boolean,
  { onProgress }: Parameters<TaskWork>[0],
): Promise<ActionResult> {
  const { takesTable, run } = rpActions[action];
  if (takesTable && fileName === null)
    throw refusal("element.missing", "file", words.tableErrors.noFile);
  const request = { as, test, dryRun, file: tablePathOf(gateway, id), onProgress };
  const filled = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== ""));
  return actionResultSchema.parse(await run(gateway, request, filled));
}

function firstAttempt({ id, participantId }: PendingChange, step: "check" | "carry-out") {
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
