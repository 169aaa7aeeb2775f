import { type DeadlineJson, listDeadlines } from "@weibel/rp";
import { type Command, Option } from "commander";
import { wholeNumber } from "../../option-values.js";
import { table } from "../../text.js";
import { show } from "./acting.js";

interface Options {
  owed?: boolean;
  awaited?: boolean;
  overdue?: boolean;
  limit?: number;
}

export function defineDeadlines(definition: Command): void {
  definition
    .option("--owed", "only ours")
    .addOption(new Option("--awaited", "only our partners'").conflicts("owed"))
    .option("--overdue", "only those that are late")
    .option("--limit <number>", "how many", wholeNumber)
    .action(({ owed, awaited, ...rest }: Options, command: Command) => {
      const direction = owed ? "owed" : awaited ? "awaited" : undefined;
      return show(
        command,
        (gateway, as) => listDeadlines(gateway, { ...rest, ...as, direction }),
        (deadlines) => (deadlines.length > 0 ? table(deadlines.map(rowOf)) : ["No deadlines."]),
      );
    });
}

function rowOf({ dueDate, direction, partnerId, kind, messageId, overdue, test }: DeadlineJson) {
  const party = direction === "owed" ? `owed to ${partnerId}` : `awaited from ${partnerId}`;
  return [
    dueDate,
    party,
    kind,
    messageId,
    [overdue && "OVERDUE", test && "TEST"].filter(Boolean).join(" "),
  ];
}
