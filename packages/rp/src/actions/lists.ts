import { premiumQueryRows } from "@weibel/rules";
import { type Text, words } from "@weibel/words";
import { premiumsResultSchema, queryPremiums, savePremiums } from "../agency/query-premiums.js";
import { RP_ROLES } from "../books/books.js";
import { sendStatement } from "../insurer/statement.js";
import { sendInventory } from "../lists/inventory.js";
import { reconcile, reconcileResultSchema } from "../lists/reconcile.js";
import { type ListResult, listResultSchema } from "../lists/send-list.js";
import { defineAction, type Line, plural } from "./action.js";
import { insurersAsked, optional, required, sedexIds } from "./fields.js";

const STATES = { queued: "queued", "dry-run": "", repeated: "sent before", empty: "not sent" };

const sendingLists = {
  result: listResultSchema,
  lines: ({ lists }: ListResult): Line[] =>
    lists.length === 0
      ? ["The ledger has no partner to send it to."]
      : lists.map(({ recipientId, records, total, state, messageId }) => [
          `To ${recipientId}`,
          plural(records, "record") + (total ? `, CHF ${total}` : ""),
          STATES[state],
          messageId,
        ]),
};

const day = (help: string, label: Text) =>
  required(help, { value: "day", label, hint: words.fieldHints.day });

const premiumQuery = {
  year: required("The year of the premium", { value: "year", hint: words.fieldHints.year }),
  to: insurersAsked,
};

const receivedList = {
  messageId: optional("Of the list. By default, the one that came last", { value: "message-id" }),
};

export const listActions = [
  defineAction({
    name: "statement",
    summary: "Send the annual statement",
    usage: "statement <year>",
    roles: ["insurer"],
    input: {
      year: required("The year that is billed", { value: "year", label: words.formLabels.year }),
      to: sedexIds("The agencies, or else all in the ledger", {
        ...{ label: words.formLabels.recipients, hint: words.fieldHints.recipients },
      }),
      closingDay: optional("The last day of business, after a merger or a takeover", {
        ...{ value: "day", label: words.formLabels.closingDay, hint: words.fieldHints.closingDay },
      }),
    },
    run: sendStatement,
    ...sendingLists,
  }),
  defineAction({
    name: "inventory",
    summary: "Send an agency's decrees, or an insurer's insured, as of a reference day",
    roles: RP_ROLES,
    input: {
      inventoryDate: day("The reference day", words.lists.inventoryDate),
      beginDate: day("Where the period begins", words.formLabels.beginDate),
      endDate: day("Where it ends", words.formLabels.endDate),
      to: sedexIds("Who has asked for it. An agency may leave it out for all its insurers", {
        ...{ label: words.formLabels.recipients, hint: words.fieldHints.askedBy },
      }),
    },
    run: sendInventory,
    ...sendingLists,
  }),
  defineAction({
    name: "query-premiums",
    summary: "Ask insurers for the premiums of the people in a table",
    route: "premiums/query",
    roles: ["rp-agency"],
    table: premiumQueryRows,
    input: premiumQuery,
    run: queryPremiums,
    ...sendingLists,
  }),
  defineAction({
    name: "query-all-premiums",
    summary: "Ask insurers for the premiums of all of our people",
    usage: "query-all-premiums <year>",
    route: "premiums/query-all",
    roles: ["rp-agency"],
    input: premiumQuery,
    run: (view, request) => queryPremiums(view, { ...request, file: undefined }),
    ...sendingLists,
  }),
  defineAction({
    name: "download-premiums",
    summary: "Save an answer to a premium query as a table",
    ...{ usage: "premiums [message-id]", route: "premiums.csv", download: "premiums" },
    ...{ roles: ["rp-agency"], takesTest: true, about: [] },
    input: receivedList,
    result: premiumsResultSchema,
    run: savePremiums,
    lines: ({ senderId, year, people, withoutPremium, rejected }) => [
      rejected
        ? `${senderId} has not answered for ${year}: ${rejected}.`
        : `${plural(people, "row")} from ${senderId} for ${year}, ${withoutPremium} without a premium.`,
    ],
  }),
  defineAction({
    name: "download-differences",
    summary: "Compare a received inventory or statement with our ledger, and save the differences",
    ...{ usage: "reconcile [message-id]", route: "reconciliation.csv", download: "differences" },
    ...{ roles: RP_ROLES, takesTest: true, about: [] },
    input: receivedList,
    result: reconcileResultSchema,
    run: reconcile,
    lines: ({ messageType, senderId, differences, people, totals }) => [
      `${messageType} from ${senderId}: ${plural(differences, "difference")} for ${people} ${people === 1 ? "person" : "people"}.`,
      `In CHF: ours ${totals.ours}, theirs ${totals.theirs}, difference ${totals.difference}.`,
    ],
  }),
];
