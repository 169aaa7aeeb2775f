import { answerRows, insuredRows, pv } from "@weibel/rules";
import { type Text, words } from "@weibel/words";
import { z } from "zod";
import { answerRequests, answerResultSchema } from "../insurer/answer-requests.js";
import { importInsured, insuredResultSchema } from "../insurer/import-insured.js";
import { defineAction, plural } from "./action.js";
import { type ActionFields, correct, field, flag, optional, required, yesOrNo } from "./fields.js";

const roles = ["insurer"] as const;

const answering = {
  ...{ roles, takesTest: true as const, result: answerResultSchema },
  lines: ({ answered, unchanged }: z.output<typeof answerResultSchema>) => [
    `${answered} answered for the next batch, ${unchanged} answered before.`,
  ],
};

const isDecided = ({ request }: ActionFields) => request === "decree" || request === "stop";

const rejecting = (kind: string) => ({
  group: words.pendingChange.rejection,
  when: ({ request }: ActionFields) => request === kind,
});

const insuranceData = {
  group: words.pendingChange.insuranceData,
  when: ({ request }: ActionFields) => request !== "stop",
};

function reasonsFor({ request }: ActionFields) {
  const reasons = Object.entries(words.rpReasons).filter(([key]) => key.startsWith(`${request} `));
  return Object.fromEntries(reasons.map(([key, label]) => [key.split(" ")[1], label]));
}

export const insurerActions = [
  defineAction({
    name: "import-insured",
    summary: "Bring the register up to date from a table",
    roles,
    table: insuredRows,
    input: {
      replace: flag("Forget what the file does not say about the people in it", {
        hint: words.fieldHints.replaceInsured,
      }),
      correct: correct(
        "the rows also hold for a closing day that has passed",
        words.fieldHints.correctInsured,
      ),
    },
    result: insuredResultSchema,
    run: importInsured,
    lines: ({ rows, added, changed, unchanged, ...told }) => [
      `${plural(rows, "row")}: ${added} added, ${changed} changed, ${unchanged} unchanged.`,
      ...mutationLines(told),
    ],
  }),
  defineAction({
    name: "import-answers",
    summary: "Answer the requests in a table",
    table: answerRows,
    input: {},
    run: answerRequests,
    ...answering,
  }),
  defineAction({
    name: "answer",
    summary: "Answer one request",
    // biome-ignore format: a list
    about: ["request", "senderId", "officialName", "firstName", "vn", "decreeId", "beginMonth", "endMonth", "amount", "limitation", "requestedStop"],
    input: {
      messageId: required("The request", { when: () => false }),
      answer: field(z.enum(["confirm", "reject", "none"]), {
        ...{ kind: "text", help: "`none` is for a query about a stranger" },
        choices: (about): Record<string, Text> =>
          isDecided(about)
            ? { confirm: words.choices.confirm, reject: words.choices.reject }
            : { confirm: words.choices.insured, none: words.choices.stranger },
      }),
      reason: optional("The concept's code", {
        ...rejecting(""),
        when: isDecided,
        choices: reasonsFor,
      }),
      newInsurance: optional("For a decree's reason 4", {
        value: "bag-number",
        ...rejecting("decree"),
      }),
      agency: optional("For a decree's reason 6", {
        ...{ value: "canton", ...rejecting("decree") },
        choices: () => Object.fromEntries(pv.AGENCIES.map((name) => [name, name])),
      }),
      stopMonth: optional("For a stop's reason 2", { value: "month", ...rejecting("stop") }),
      premium: optional(
        "With the accident cover and the contract's start, in place of the register's",
        {
          ...{ value: "francs", ...insuranceData },
        },
      ),
      accident: optional("Whether that premium covers accidents", {
        ...{ value: "yes-or-no", choices: yesOrNo, ...insuranceData },
      }),
      contractStartDate: optional("When that contract began", { value: "day", ...insuranceData }),
      contractEndDate: optional("When it ends", { value: "day", ...insuranceData }),
      senderId: optional("Where several requests have this id", { value: "sedex-id" }),
      decreeId: optional("Likewise", { value: "id" }),
    },
    run: (view, request, cells) => answerRequests(view, { ...request, cells }),
    ...answering,
  }),
];

export function mutationLines({
  mutations = 0,
  cancelled = 0,
}: Partial<Record<"mutations" | "cancelled", number | undefined>>) {
  return [
    ...(mutations > 0 ? [`${plural(mutations, "mutation")} for the next batch.`] : []),
    ...(cancelled > 0 ? [`${plural(cancelled, "mutation")} that waited will not go out.`] : []),
  ];
}
