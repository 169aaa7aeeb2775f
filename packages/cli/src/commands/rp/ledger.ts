import {
  dismissReactions,
  type JournalLineJson,
  listJournal,
  listReactions,
  type ReactionJson,
  type Step,
  type Timeline,
  timelineOf,
} from "@weibel/rp";
import { formatAhvNumber } from "@weibel/rules";
import { inEnglish, words } from "@weibel/words";
import type { Command } from "commander";
import { wholeNumber } from "../../option-values.js";
import { plural, table } from "../../text.js";
import { show, testOption } from "./acting.js";
import { swissTime } from "./run.js";

export function addLedgerCommands(rp: Command): void {
  rp.command("decrees <ahv-number>")
    .description("show a person's decrees and their history")
    .option("--day <day>", "as they stood at the end of this day")
    .addOption(testOption())
    .action((vn: string, options: { day?: string; test?: boolean }, command: Command) =>
      show(
        command,
        (view, as) => timelineOf(view, { ...options, ...as, vn }),
        timelineLines,
        "rp.timeline",
      ),
    );

  rp.command("journal")
    .description("list the imports and corrections, newest first")
    .option("--limit <number>", "how many", wholeNumber, 50)
    .option("--before <id>", "continue below this one")
    .action((options: { limit: number; before?: string }, command: Command) =>
      show(
        command,
        (view, as) => listJournal(view, { ...options, ...as }),
        (lines) => (lines.length > 0 ? table(lines.map(journalRow)) : ["The journal is empty."]),
      ),
    );

  rp.command("reactions")
    .description("list the rejections, mutations and waiting decrees that need a reaction")
    .option("--limit <number>", "how many", wholeNumber, 1000)
    .option("--after <id>", "continue after this one")
    .action((options: { limit: number; after?: string }, command: Command) =>
      show(
        command,
        (view, as) => listReactions(view, { ...options, ...as }),
        (open) => (open.length > 0 ? table(open.map(reactionRow)) : ["Nothing needs a reaction."]),
      ),
    )
    .command("dismiss <ids...>")
    .description("take those off the list that need no decree or stop")
    .action((ids: string[], _options: unknown, command: Command) =>
      show(
        command,
        (view, as) => dismissReactions(view, { ...as, ids }),
        (closed) => [`Dismissed ${closed.length}.`],
        "rp.dismiss-reactions",
      ),
    );
}

const joined = (...parts: (string | null | undefined | false)[]) =>
  parts.filter(Boolean).join(", ");

function journalRow({ id, at, kind, changes, reason, withdrawnBy, ...named }: JournalLineJson) {
  return [
    ...[id, swissTime(at), kind, plural(changes, "change")],
    named.fileName ?? joined(named.decreeId, named.name ?? (named.vn && formatAhvNumber(named.vn))),
    [reason, withdrawnBy && `Withdrawn by ${withdrawnBy}.`].filter(Boolean).join(" "),
  ];
}

function reactionRow({ id, since, partnerId, vn, name, decreeId, kind, ...why }: ReactionJson) {
  const { reason: _, ...particulars } = why.detail;
  const more = Object.entries(particulars).map(([name, value]) => `${name} ${value}`);
  return [
    id,
    since.slice(0, 10),
    partnerId,
    formatAhvNumber(vn),
    name,
    decreeId,
    kind,
    joined(why.explanation, ...more),
  ];
}

function timelineLines({
  vn,
  otherVns,
  wrongCheckDigit,
  day,
  decrees,
  history,
  queryAnswers,
}: Timeline) {
  if (history.length + queryAnswers.length === 0) {
    const doubt = wrongCheckDigit ? [inEnglish(words.value.vnCheckDigit)] : [];
    return [`No decrees for ${formatAhvNumber(vn)} on ${day}.`, ...doubt];
  }
  return [
    `Decrees for ${[vn, ...otherVns].map(formatAhvNumber).join(", also ")} on ${day}`,
    ...table(
      decrees.map(({ decreeId, partnerId, beginMonth, endMonth, amount, limitation, annulled }) => [
        ...[decreeId, partnerId, annulled ? "annulled" : `${beginMonth} to ${endMonth}`],
        `CHF ${amount}${limitation ? ", capped" : ""}`,
      ]),
      "  ",
    ),
    "History",
    ...table(
      [
        ...history.map(stepRow),
        ...queryAnswers.map(({ day, partnerId, insuranceData: { contractStartDate, premium } }) => [
          ...[day, `query answer of ${partnerId}`, contractStartDate, "", `premium CHF ${premium}`],
        ]),
      ],
      "  ",
    ),
  ];
}

function stepRow({
  day,
  kind,
  decreeId,
  state,
  correction,
  premium,
  otherInsurance,
  liftedEnd,
  ...step
}: Step) {
  return [
    ...[day, `${kind} ${decreeId}`],
    step.stopMonth ??
      step.mutationDate ??
      `${step.beginMonth} to ${step.endMonth}, CHF ${step.amount}`,
    `no. ${step.businessProcessId}`,
    correction
      ? `withdrawn on ${correction.day}: ${correction.reason ?? "corrected by an import"}`
      : joined(
          [state, liftedEnd ? `Cover goes on after ${liftedEnd}` : step.explanation]
            .filter(Boolean)
            .join(": "),
          premium && `premium CHF ${premium}`,
          otherInsurance && `insurer ${otherInsurance}`,
        ),
  ];
}
