import { readStatus, type Status } from "@weibel/operations";
import type { Command } from "commander";
import { Invocation } from "../invocation.js";
import { table } from "../text.js";
import { workListLines } from "./status-work-list.js";

export function defineStatus(definition: Command): void {
  definition.action(async (_options: unknown, command: Command) => {
    const invocation = new Invocation(command);
    await invocation.withView(async (view) =>
      invocation.print(await readStatus(view), (status) => statusLines(status, view.clock.now())),
    );
  });
}

function statusLines(status: Status, now: Date): string[] {
  const counts = (of: Record<string, number>) =>
    Object.entries(of)
      .map(([state, count]) => `${count} ${state}`)
      .join(", ");
  return [
    ...table([
      ["Pending", String(status.pending)],
      ["Packages", counts(status.packages)],
      ["Messages", counts(status.messages)],
      ["Sendings", counts(status.sendings)],
      ...(status.unmatchedReceipts > 0
        ? [["Receipts", `${status.unmatchedReceipts} for unknown messages`]]
        : []),
    ]),
    ...status.unreadableFolders.flatMap(({ key, error }) => ["", `Cannot read ${key}: ${error}`]),
    ...workListLines(status, now),
  ];
}
