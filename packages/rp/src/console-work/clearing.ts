import { rm } from "node:fs/promises";
import { deleteListTasks, deletePendingChange, pendingChangesIdleSince } from "@weibel/ledger";
import { DAY, type Gateway, HOUR, type Loop, MINUTE } from "@weibel/runtime";
import { tablePathOf } from "./pending-changes.js";

const KEEP_PENDING_CHANGES = DAY;
const KEEP_LISTS = 7 * DAY;
/** Long enough for a download of the earlier attempt to end. */
const KEEP_REPLACED = HOUR;

/** Pending changes, their tables and the rows of lists name people, and so are kept only briefly. */
export async function clearConsoleWork(gateway: Gateway): Promise<void> {
  const { db } = gateway.ledger;
  const ago = (milliseconds: number) => new Date(gateway.clock.now().getTime() - milliseconds);
  for (const id of await pendingChangesIdleSince(db, ago(KEEP_PENDING_CHANGES))) {
    // The file goes first, since nothing else would remember it.
    await rm(tablePathOf(gateway, id), { force: true });
    await deletePendingChange(db, id);
  }
  await deleteListTasks(db, { expired: ago(KEEP_LISTS), replaced: ago(KEEP_REPLACED) });
}

export function consoleClearing(gateway: Gateway): Loop {
  const name = "clear-console-work";
  const turn = async () =>
    void (await gateway.ledger.locks.attempt(name, () => clearConsoleWork(gateway)));
  return { name, pause: 10 * MINUTE, turn };
}
