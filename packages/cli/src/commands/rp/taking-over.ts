import {
  adoptFormerId,
  handOver,
  recordSuccession,
  takeOverBilled,
  takeOverDecrees,
} from "@weibel/rp";
import type { Command } from "commander";
import { plural, table } from "../../text.js";
import { requireFile } from "../inspect.js";
import { act, correctOption, dryRunOption, importOf, intoFile } from "./acting.js";

/** Books that come from another program, another insurer or another sedex id. */
export function addTakingOverCommands(rp: Command): void {
  rp.command("take-over <file>")
    .description("record decrees that both sides have from before Weibel, and send nothing")
    .option("--billed-through <year>", "insurer: the last year whose statement went out")
    .addOption(correctOption("a row replaces the decree with its id"))
    .addOption(dryRunOption())
    .action(async (file: string, options: { billedThrough?: string }, command: Command) => {
      const request = { ...options, ...(await importOf(file)) };
      await act(
        command,
        (gateway, as) => takeOverDecrees(gateway, { ...request, ...as }),
        ({ rows, takenOver, corrected, unchanged }) => [
          `${plural(rows, "row")}: ${takenOver} taken over, ${unchanged} unchanged.`,
          ...(corrected > 0 ? [`${corrected} corrected.`] : []),
        ],
      );
    });

  rp.command("take-over-billed <files...>")
    .description("record what was really billed before Weibel, from a table or from 5214 files")
    .addOption(dryRunOption())
    .action(async (files: string[], options: object, command: Command) => {
      for (const file of files) await requireFile(file);
      await act(
        command,
        (gateway, as) => takeOverBilled(gateway, { ...options, ...as, files }),
        ({ partners }) =>
          table(
            partners.map(({ partnerId, records, total }) => [
              partnerId,
              plural(records, "record"),
              `CHF ${total}`,
            ]),
          ),
      );
    });

  rp.command("hand-over")
    .description("write the confirmed decrees as a table for a successor's take-over")
    .option("-o, --output <file>", "the CSV", "hand-over.csv")
    .action(({ output }: { output: string }, command: Command) =>
      act(
        command,
        (gateway, as) => intoFile(output, (write) => handOver(gateway, { ...as, write })),
        ({ decrees }) => [`${plural(decrees, "decree")} in ${output}.`],
      ),
    );

  const recorded = ({ changed }: { changed: boolean }) => [
    changed ? "Recorded." : "That is recorded already.",
  ];

  rp.command("successor <partner-id> <successor-id>")
    .description("record that a partner has merged into another, or has a new sedex id")
    .requiredOption("--from <day>", "the successor's first day")
    .addOption(dryRunOption())
    .action((predecessor: string, successor: string, options: { from: string }, command: Command) =>
      act(
        command,
        (gateway, as) => recordSuccession(gateway, { ...options, ...as, predecessor, successor }),
        recorded,
      ),
    );

  rp.command("numbers-reset <partner-id>")
    .description("record that a partner has begun its sequence numbers anew")
    .requiredOption("--from <day>", "the day of its first message with a new number")
    .addOption(dryRunOption())
    .action((id: string, options: { from: string }, command: Command) =>
      act(
        command,
        (gateway, as) =>
          recordSuccession(gateway, { ...options, ...as, predecessor: id, successor: id }),
        recorded,
      ),
    );

  rp.command("former-id <sedex-id>")
    .description("go on with the books that we kept under a former sedex id of ours")
    .addOption(dryRunOption())
    .action((formerId: string, options: object, command: Command) =>
      act(
        command,
        (gateway, as) => adoptFormerId(gateway, { ...options, ...as, formerId }),
        recorded,
      ),
    );
}
