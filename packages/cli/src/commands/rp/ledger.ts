import { type Timeline, timelineOf } from "@weibel/rp";
import { formatAhvNumber } from "@weibel/rules";
import type { Command } from "commander";
import { table } from "../../text.js";
import { act, testOption } from "./acting.js";

export function addLedgerCommands(rp: Command): void {
  rp.command("decrees <ahv-number>")
    .description("show a person's decrees and their history")
    .option("--day <day>", "as they stood at the end of this day")
    .addOption(testOption())
    .action((vn: string, options: { day?: string; test?: boolean }, command: Command) =>
      act(command, (gateway, as) => timelineOf(gateway, { ...options, ...as, vn }), timelineLines),
    );
}

function timelineLines({ vn, otherVns, day, decrees, history }: Timeline): string[] {
  if (history.length === 0) return [`No decrees for ${formatAhvNumber(vn)} on ${day}.`];
  return [
    `Decrees for ${[vn, ...otherVns].map(formatAhvNumber).join(", also ")} on ${day}`,
    ...table(
      decrees.map(({ decreeId, partnerId, beginMonth, endMonth, amount, limitation, annulled }) => [
        decreeId,
        partnerId,
        annulled ? "annulled" : `${beginMonth} to ${endMonth}`,
        `CHF ${amount}${limitation ? ", capped" : ""}`,
      ]),
      "  ",
    ),
    "History",
    ...table(
      history.map((step) => [
        step.day,
        `${step.kind} ${step.decreeId}`,
        step.stopMonth ?? step.mutationDate ?? `${step.beginMonth} to ${step.endMonth}`,
        `no. ${step.businessProcessId}`,
        step.correction
          ? `withdrawn on ${step.correction.day}: ${step.correction.reason ?? "corrected by an import"}`
          : [step.kind !== "mutation" && step.outcome, step.explanation].filter(Boolean).join(": "),
      ]),
      "  ",
    ),
  ];
}
