import {
  type InventoryRequest,
  type ListResult,
  queryPremiums,
  reconcile,
  type StatementRequest,
  savePremiums,
  sendInventory,
  sendStatement,
} from "@weibel/rp";
import type { Command } from "commander";
import { plural, table } from "../../text.js";
import { act, dryRunOption, importOf, intoFile, testOption, toOption } from "./acting.js";

export function addListCommands(rp: Command): void {
  rp.command("inventory")
    .description("send an agency's decrees, or an insurer's insured, as of a reference day")
    .requiredOption("--inventory-date <day>", "the reference day")
    .requiredOption("--begin-date <day>", "where the period begins")
    .requiredOption("--end-date <day>", "where it ends")
    .addOption(toOption("who asked for it; for an agency, else all its insurers"))
    .addOption(dryRunOption())
    .action((options: InventoryRequest, command: Command) =>
      act(command, (gateway, as) => sendInventory(gateway, { ...options, ...as }), listLines),
    );

  rp.command("statement <year>")
    .description("insurer: send the annual statement")
    .addOption(toOption("the agencies, else all in the ledger"))
    .option("--closing-day <day>", "the last day of business, after a merger or a takeover")
    .addOption(dryRunOption())
    .action((year: string, options: Omit<StatementRequest, "year">, command: Command) =>
      act(command, (gateway, as) => sendStatement(gateway, { ...options, ...as, year }), listLines),
    );

  rp.command("query-premiums <year> [file]")
    .description("agency: ask insurers for the premiums of the people in a file, or of all of ours")
    .addOption(toOption("the insurers, else all partners with a bagNumber"))
    .addOption(dryRunOption())
    .action(async (year: string, file: string | undefined, options: object, command: Command) => {
      const request = { ...options, year, ...(file && (await importOf(file))) };
      await act(command, (gateway, as) => queryPremiums(gateway, { ...request, ...as }), listLines);
    });

  rp.command("premiums [message-id]")
    .description("agency: save an answer to a premium query, by default the last, as a table")
    .option("-o, --output <file>", "the CSV", "premiums.csv")
    .action((messageId: string | undefined, { output }: { output: string }, command: Command) =>
      act(
        command,
        (gateway, as) =>
          intoFile(output, (write) => savePremiums(gateway, { ...as, messageId, write })),
        ({ senderId, year, people, withoutPremium, rejected }) => [
          rejected
            ? `${senderId} has not answered for ${year}: ${rejected}.`
            : `${plural(people, "row")} from ${senderId} for ${year}, ${withoutPremium} without a premium, in ${output}.`,
        ],
      ),
    );

  rp.command("reconcile [message-id]")
    .description("compare a received inventory or statement, by default the last, with our ledger")
    .option("-o, --output <file>", "the CSV of differences", "differences.csv")
    .addOption(testOption())
    .action(
      (
        messageId: string | undefined,
        { output, test }: { output: string; test?: boolean },
        command: Command,
      ) =>
        act(
          command,
          (gateway, as) =>
            intoFile(output, (write) => reconcile(gateway, { ...as, test, messageId, write })),
          ({ messageType, senderId, differences, people, totals }) => [
            `${messageType} from ${senderId}: ${plural(differences, "difference")} for ${people} ${people === 1 ? "person" : "people"}, in ${output}.`,
            `In CHF: ours ${totals.ours}, theirs ${totals.theirs}, difference ${totals.difference}.`,
          ],
        ),
    );
}

const states = { queued: "queued", "dry-run": "", repeated: "sent before", empty: "not sent" };

function listLines({ lists }: ListResult): string[] {
  if (lists.length === 0) return ["The ledger has no partner to send it to."];
  return table(
    lists.map(({ recipientId, records, total, state, messageId }) => [
      `To ${recipientId}`,
      plural(records, "record") + (total ? `, CHF ${total}` : ""),
      states[state],
      messageId,
    ]),
  );
}
