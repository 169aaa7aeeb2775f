import { existsSync } from "node:fs";
import { answerRequests, importInsured } from "@weibel/rp";
import { type Command, Option } from "commander";
import { UsageError } from "../../invocation.js";
import { plural } from "../../text.js";
import { act, correctOption, dryRunOption, importOf, testOption } from "./acting.js";

interface AnswerOptions {
  confirm?: boolean;
  reject?: string;
  none?: boolean;
  newInsurance?: string;
  agency?: string;
  stopMonth?: string;
  dryRun?: boolean;
  test?: boolean;
}

export function addInsurerCommands(rp: Command): void {
  rp.command("import-insured <file>")
    .description("insurer: bring the register up to date from a CSV or JSON Lines file")
    .option("--replace", "forget what the file does not say about the people in it")
    .addOption(correctOption("it also holds for a closing day that has passed"))
    .addOption(dryRunOption())
    .action(
      async (file: string, options: { replace?: boolean; correct?: string }, command: Command) => {
        const request = { ...options, ...(await importOf(file)) };
        await act(
          command,
          (gateway, as) => importInsured(gateway, { ...request, ...as }),
          ({ rows, added, changed, unchanged, mutations }) => [
            `${plural(rows, "row")}: ${added} added, ${changed} changed, ${unchanged} unchanged.`,
            ...(mutations > 0 ? [`${plural(mutations, "mutation")} for the next batch.`] : []),
          ],
        );
      },
    );

  rp.command("answer <message-id-or-file>")
    .description("insurer: answer one request, or all those in a CSV or JSON Lines file")
    .option("--confirm", "confirm it, with the insurance data of the register")
    .addOption(
      new Option("--reject <reason>", "reject it, with the concept's code").conflicts("confirm"),
    )
    .addOption(new Option("--none", "a query is about a stranger").conflicts(["confirm", "reject"]))
    .option(
      "--premium <francs>",
      "with --accident and --contract-start-date, in place of the register's",
    )
    .option("--accident <yes-or-no>", "whether that premium covers accidents")
    .option("--contract-start-date <day>", "when that contract began")
    .option("--new-insurance <bag-number>", "for a decree's reason 4")
    .option("--agency <canton>", "for a decree's reason 6")
    .option("--stop-month <month>", "for a stop's reason 2")
    .addOption(testOption())
    .addOption(dryRunOption())
    .action(async (subject: string, options: AnswerOptions, command: Command) => {
      const { confirm, reject: reason, none, dryRun, test, ...details } = options;
      const answer = confirm ? "confirm" : none ? "none" : reason && "reject";
      if (!answer && !existsSync(subject)) {
        throw new UsageError(
          `${subject} is no file. For a message id, add --confirm, --reject or --none.`,
        );
      }
      const given = answer
        ? { cells: { messageId: subject, answer, reason, ...details } }
        : await importOf(subject);
      await act(
        command,
        (gateway, as) => answerRequests(gateway, { ...given, ...as, dryRun, test }),
        ({ answered, unchanged }) => [
          `${answered} answered for the next batch, ${unchanged} answered before.`,
        ],
      );
    });
}
