import { listJournal, unlinkNumber, withdraw } from "@weibel/rp";
import { formatAhvNumber } from "@weibel/rules";
import { type Command, Option } from "commander";
import { UsageError } from "../../invocation.js";
import { wholeNumber } from "../../option-values.js";
import { plural, table } from "../../text.js";
import { act, dryRunOption, reasonOption } from "./acting.js";
import { swissTime } from "./run.js";

interface WithdrawOptions {
  reason: string;
  vn?: string;
  import?: string;
  dryRun?: boolean;
}

export function addCorrectionCommands(rp: Command): void {
  rp.command("journal")
    .description("list the latest imports and corrections")
    .option("--limit <number>", "how many", wholeNumber, 50)
    .action((options: { limit: number }, command: Command) =>
      act(
        command,
        (gateway, as) => listJournal(gateway, { ...options, ...as }),
        (lines) =>
          lines.length === 0
            ? ["The journal is empty."]
            : table(
                lines.map(({ id, at, kind, changes, reason, withdrawnBy }) => [
                  ...[id, swissTime(at), kind, plural(changes, "change")],
                  [reason, withdrawnBy && `Withdrawn by ${withdrawnBy}.`].filter(Boolean).join(" "),
                ]),
              ),
      ),
    );

  rp.command("withdraw [decree-id]")
    .description("take back a decree or stop that has not been sent, or a whole import")
    .addOption(reasonOption())
    .option("--vn <ahv-number>", "for this person, and not everyone under the id")
    .addOption(new Option("--import <id>", "its line in weibel rp journal").conflicts("vn"))
    .addOption(dryRunOption())
    .action((decreeId: string | undefined, options: WithdrawOptions, command: Command) => {
      const { import: importId, ...rest } = options;
      const subject = importId ? !decreeId && { importId } : decreeId && { decreeId };
      if (!subject) throw new UsageError("Give either a decree id or --import.");
      return act(
        command,
        (gateway, as) => withdraw(gateway, { ...rest, ...subject, ...as }),
        ({ withdrawn, sent }) => [`${withdrawn} withdrawn, ${sent} sent already.`],
      );
    });

  rp.command("unlink <ahv-number>")
    .description("undo a previousVn that has made one person of two")
    .addOption(reasonOption())
    .addOption(dryRunOption())
    .action((vn: string, options: { reason: string }, command: Command) =>
      act(
        command,
        (gateway, as) => unlinkNumber(gateway, { ...options, ...as, vn }),
        ({ otherVns }) => [`No longer linked to ${otherVns.map(formatAhvNumber).join(", ")}.`],
      ),
    );
}
