import { billedRows, existingDecreeRows } from "@weibel/rules";
import { type Text, words } from "@weibel/words";
import { RP_ROLES } from "../books/books.js";
import { adoptFormerId, recordSuccession, successionResultSchema } from "../books/succession.js";
import { handOver, handOverResultSchema } from "../taking-over/hand-over.js";
import { takeOverDecrees, takeOverResultSchema } from "../taking-over/take-over.js";
import { billedResultSchema, takeOverBilled } from "../taking-over/take-over-billed.js";
import { defineAction, plural } from "./action.js";
import { correct, optional, required } from "./fields.js";

// Books that come from another program, another insurer or another sedex id.

const forBoth = { roles: RP_ROLES, rare: true } as const;

const recording = {
  ...{ ...forBoth, result: successionResultSchema },
  lines: ({ changed }: { changed: boolean }) => [
    changed ? "Recorded." : "That is recorded already.",
  ],
};

const sedexId = (help: string, value: string, label: Text) =>
  required(help, { value, label, hint: words.fieldHints.sedexId });

const predecessor = sedexId("The partner", "partner-id", words.formLabels.predecessor);

const from = (help: string) =>
  required(help, { value: "day", label: words.formLabels.from, hint: words.fieldHints.day });

export const takingOverActions = [
  defineAction({
    name: "take-over",
    summary: "Record decrees that both sides have from before Weibel, and send nothing",
    ...forBoth,
    table: existingDecreeRows,
    input: {
      billedThrough: optional("For an insurer, the last year whose statement went out", {
        ...{ value: "year", hint: words.fieldHints.billedThrough },
        when: (_, role) => role === "insurer",
      }),
      correct: correct("a row replaces the decree with its id", words.fieldHints.correctDecrees),
    },
    result: takeOverResultSchema,
    run: takeOverDecrees,
    lines: ({ rows, takenOver, corrected, unchanged }) => [
      `${plural(rows, "row")}: ${takenOver} taken over, ${unchanged} unchanged.`,
      ...(corrected > 0 ? [`${corrected} corrected.`] : []),
    ],
  }),
  defineAction({
    name: "take-over-billed",
    summary: "Record what was really billed before Weibel, from a table or from 5214 messages",
    usage: "take-over-billed <files...>",
    ...forBoth,
    table: billedRows,
    input: {},
    result: billedResultSchema,
    run: takeOverBilled,
    lines: ({ partners }) =>
      partners.map(({ partnerId, records, total }) => [
        partnerId,
        plural(records, "record"),
        `CHF ${total}`,
      ]),
  }),
  defineAction({
    name: "hand-over",
    summary: "Save the confirmed decrees as a table for a successor's take-over",
    ...{ route: "hand-over.csv", download: "hand-over", ...forBoth },
    input: {},
    result: handOverResultSchema,
    run: handOver,
    lines: ({ decrees }) => [`${plural(decrees, "decree")}.`],
  }),
  defineAction({
    name: "successor",
    summary: "Record that a partner has merged into another, or has a new sedex id",
    usage: "successor <partner-id> <successor-id>",
    input: {
      predecessor,
      successor: sedexId(
        "Who answers for it from now on",
        "successor-id",
        words.formLabels.successor,
      ),
      from: from("The successor's first day"),
    },
    run: recordSuccession,
    ...recording,
  }),
  defineAction({
    name: "numbers-reset",
    summary: "Record that a partner has begun its sequence numbers anew",
    usage: "numbers-reset <partner-id>",
    input: { predecessor, from: from("The day of its first message with a new number") },
    auditedAs: () => "successor",
    run: (view, request) => recordSuccession(view, { ...request, successor: request.predecessor }),
    ...recording,
  }),
  defineAction({
    name: "former-id",
    summary: "Go on with the books that we kept under a former sedex id of ours",
    usage: "former-id <sedex-id>",
    input: { formerId: sedexId("The id that we had", "sedex-id", words.formLabels.formerId) },
    run: adoptFormerId,
    ...recording,
  }),
];
