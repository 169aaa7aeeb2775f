import type { View } from "@weibel/operations";
import { type Cells, decreeRows, formatAhvNumber, queryRows, stopRows } from "@weibel/rules";
import { type Text, words } from "@weibel/words";
import { z } from "zod";
import { type IssueResult, issueDecrees, issueResultSchema } from "../agency/issue-decrees.js";
import { queryInsurers, queryResultSchema } from "../agency/query-insurers.js";
import {
  importStops,
  stopDecree,
  stopResultSchema,
  stopsResultSchema,
} from "../agency/stop-decree.js";
import type { Changing } from "../books/books.js";
import { defineAction, plural } from "./action.js";
import {
  type ActionFields,
  type FieldFacts,
  field,
  flag,
  insurersAsked,
  optional,
  required,
  yesOrNo,
} from "./fields.js";

const roles = ["rp-agency"] as const;

function issuedLines({ rows, issued, stopped, withdrawn, corrected, unchanged }: IssueResult) {
  const stops = stopped > 0 ? `${plural(stopped, "stop")} and ` : "";
  return [
    `${plural(rows, "row")}: ${stops}${plural(issued, "decree")} for the next batch, ${unchanged} unchanged.`,
    ...(withdrawn > 0 ? [`${withdrawn} that had not gone out are withdrawn.`] : []),
    ...(corrected > 0 ? [`${corrected} that still wait got another name or address.`] : []),
  ];
}

/** The columns of a table as the fields of one row, which the table's reader then checks. */
function cells(group: Text, columns: Record<string, Omit<FieldFacts, "kind" | "help">>) {
  const fields = Object.entries(columns).map(
    ([name, more]) =>
      [name, optional("As this column of import-decrees", { group, ...more })] as const,
  );
  return Object.fromEntries(fields);
}

const ifGiven = (name: string) => ({ when: (about: ActionFields) => name in about });

const oneDecree = (replace: boolean) => ({
  roles,
  input: {
    ...cells(words.rpKinds.decree, {
      decreeId: { hint: words.fieldHints.newId },
      ...{ recipientId: {}, beginMonth: {}, endMonth: {}, amount: {} },
      limitation: { choices: yesOrNo },
    }),
    ...cells(words.common.person, {
      ...{ vn: {}, dateOfBirth: {}, officialName: {}, firstName: {} },
      sex: { choices: () => ({ 1: words.choices.male, 2: words.choices.female }) },
      ...{ street: {}, houseNumber: {}, swissZipCode: {}, town: {} },
      previousVn: { hint: words.fieldHints.previousVn },
      ...{ addressLine1: ifGiven("addressLine1"), addressLine2: ifGiven("addressLine2") },
      ...{ foreignZipCode: {}, country: {} },
    }),
  },
  result: issueResultSchema,
  run: (view: View, request: Changing, cells: Cells) =>
    issueDecrees(view, { ...request, cells, replace }),
  lines: issuedLines,
});

export const agencyActions = [
  defineAction({
    name: "import-decrees",
    summary: "Issue the decrees in a table",
    roles,
    table: decreeRows,
    input: {
      replace: flag("First stop or withdraw the decrees that are in their way", {
        hint: words.fieldHints.replaceDecrees,
      }),
    },
    auditedAs: ({ replace }) => (replace ? "replace" : undefined),
    result: issueResultSchema,
    run: issueDecrees,
    lines: issuedLines,
  }),
  defineAction({ name: "issue", summary: "Issue one decree", ...oneDecree(false) }),
  defineAction({
    name: "replace",
    summary: "Issue one decree, and first stop or withdraw those in its way",
    ...{ usage: "replace-one", route: "replace-one", about: [] },
    ...oneDecree(true),
  }),
  defineAction({
    name: "stop",
    summary: "Shorten or annul a decree",
    usage: "stop <decree-id>",
    roles,
    about: ["officialName", "firstName", "vn", "decreeId", "beginMonth", "endMonth", "amount"],
    input: {
      decreeId: required("The decree", { value: "decree-id" }),
      vn: optional("One person, and not everyone under the id", { value: "ahv-number" }),
      stopMonth: optional("The last month that stays", {
        value: "month",
        hint: words.fieldHints.stopMonth,
      }),
      annul: field(z.literal(true).optional(), {
        ...{ kind: "flag", help: "No month stays" },
        label: words.pendingChange.annulAll,
      }),
      everyone: flag("Whatever the AHV number", { formOnly: true }),
    },
    // Without a month the operation annuls, so an empty field must not pass for that wish.
    objection: ({ stopMonth, annul }) =>
      !annul === (stopMonth === undefined) && ["stopMonth", words.rpDecrees.monthOrAnnul],
    result: stopResultSchema,
    run: (view, { everyone, vn, ...request }) =>
      stopDecree(view, { ...request, vn: everyone ? undefined : vn }),
    lines: ({ stops }) => [
      ...stops.map((stop) => [
        formatAhvNumber(stop.vn),
        stop.recipientId,
        stop.stopMonth,
        stop.name,
      ]),
      stops.length > 0
        ? `${plural(stops.length, "stop")} for the next batch.`
        : "It ends there already.",
    ],
  }),
  defineAction({
    name: "import-stops",
    summary: "Shorten or annul the decrees in a table",
    roles,
    table: stopRows,
    input: {},
    result: stopsResultSchema,
    run: importStops,
    lines: ({ rows, stopped, unchanged }) => [
      `${plural(rows, "row")}: ${plural(stopped, "stop")} for the next batch, ${unchanged} unchanged.`,
    ],
  }),
  defineAction({
    name: "query",
    summary: "Ask insurers whether they have the people in a table",
    roles,
    table: queryRows,
    input: { to: insurersAsked },
    result: queryResultSchema,
    run: queryInsurers,
    lines: ({ rows, queued, unchanged }) => [
      `${plural(rows, "row")}: ${queued} to ask in the next batch, ${unchanged} asked today already.`,
    ],
  }),
];
