import {
  dismissReactions,
  type IssueResult,
  importStops,
  issueDecrees,
  listReactions,
  queryInsurers,
  type ReactionJson,
  stopDecree,
} from "@weibel/rp";
import { formatAhvNumber } from "@weibel/rules";
import { type Command, Option } from "commander";
import { UsageError } from "../../invocation.js";
import { wholeNumber } from "../../option-values.js";
import { plural, table } from "../../text.js";
import { act, dryRunOption, importOf, toOption } from "./acting.js";

interface Options {
  dryRun?: boolean;
  to?: string[];
  vn?: string;
  stopMonth?: string;
  annul?: boolean;
}

export function addAgencyCommands(rp: Command): void {
  const issuing = [
    ["import-decrees", "agency: issue the decrees in a CSV or JSON Lines file", false],
    ["replace", "agency: likewise, and first stop the decrees that are in their way", true],
  ] as const;
  for (const [name, description, replace] of issuing) {
    rp.command(`${name} <file>`)
      .description(description)
      .addOption(dryRunOption())
      .action(async (file: string, options: Options, command: Command) => {
        const request = { ...options, ...(await importOf(file)), replace };
        await act(
          command,
          (gateway, as) => issueDecrees(gateway, { ...request, ...as }),
          issueLines,
        );
      });
  }

  rp.command("stop <decree-id>")
    .description("agency: shorten or annul a decree")
    .option("--stop-month <month>", "the last month that stays")
    .addOption(new Option("--annul", "no month stays").conflicts("stopMonth"))
    .option("--vn <ahv-number>", "for this person, and not everyone under the id")
    .addOption(dryRunOption())
    .action((decreeId: string, options: Options, command: Command) => {
      if (!options.annul && options.stopMonth === undefined) {
        throw new UsageError("Give --stop-month or --annul.");
      }
      return act(
        command,
        (gateway, as) => stopDecree(gateway, { ...options, ...as, decreeId }),
        ({ stops }) => [
          ...table(
            stops.map((stop) => [formatAhvNumber(stop.vn), stop.recipientId, stop.stopMonth]),
          ),
          stops.length > 0
            ? `${plural(stops.length, "stop")} for the next batch.`
            : "It ends there already.",
        ],
      );
    });

  rp.command("import-stops <file>")
    .description("agency: shorten or annul the decrees in a table")
    .addOption(dryRunOption())
    .action(async (file: string, options: Options, command: Command) => {
      const request = { ...options, ...(await importOf(file)) };
      await act(
        command,
        (gateway, as) => importStops(gateway, { ...request, ...as }),
        ({ rows, stopped, unchanged }) => [
          `${plural(rows, "row")}: ${plural(stopped, "stop")} for the next batch, ${unchanged} unchanged.`,
        ],
      );
    });

  rp.command("query <file>")
    .description("agency: ask insurers whether they have the people in a file")
    .addOption(toOption("the insurers, else all partners with a bagNumber"))
    .addOption(dryRunOption())
    .action(async (file: string, options: Options, command: Command) => {
      const request = { ...options, ...(await importOf(file)) };
      await act(
        command,
        (gateway, as) => queryInsurers(gateway, { ...request, ...as }),
        ({ rows, queued, unchanged }) => [
          `${plural(rows, "row")}: ${queued} to ask in the next batch, ${unchanged} asked today already.`,
        ],
      );
    });

  const reactions = rp
    .command("reactions")
    .description("list the rejections, mutations and waiting decrees that need a reaction")
    .option("--limit <number>", "how many", wholeNumber, 1000)
    .option("--after <id>", "continue after this one")
    .action((options: { limit: number; after?: string }, command: Command) =>
      act(
        command,
        (gateway, as) => listReactions(gateway, { ...options, ...as }),
        (open) => (open.length > 0 ? table(open.map(reactionRow)) : ["Nothing needs a reaction."]),
      ),
    );
  reactions
    .command("dismiss <ids...>")
    .description("take those off the list that need no decree or stop")
    .action((ids: string[], _options: unknown, command: Command) =>
      act(
        command,
        (gateway, as) => dismissReactions(gateway, { ...as, ids }),
        (closed) => [`Dismissed ${closed.length}.`],
      ),
    );
}

function issueLines({ rows, issued, stopped, corrected, unchanged }: IssueResult): string[] {
  const stops = stopped > 0 ? `${plural(stopped, "stop")} and ` : "";
  return [
    `${plural(rows, "row")}: ${stops}${plural(issued, "decree")} for the next batch, ${unchanged} unchanged.`,
    ...(corrected > 0 ? [`${corrected} that still wait got another name or address.`] : []),
  ];
}

function reactionRow({
  id,
  since,
  partnerId,
  vn,
  decreeId,
  kind,
  explanation,
  detail,
}: ReactionJson) {
  const { reason: _, ...particulars } = detail;
  const more = Object.entries(particulars).map(([name, value]) => `, ${name} ${value}`);
  return [
    id,
    since.slice(0, 10),
    partnerId,
    formatAhvNumber(vn),
    decreeId,
    kind,
    explanation + more.join(""),
  ];
}
