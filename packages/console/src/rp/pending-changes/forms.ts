import type { RpRole } from "@weibel/ledger";
import type { Phrase } from "@weibel/operations";
import type { Order, OrderAct } from "@weibel/rp";
import {
  answerRows,
  billedRows,
  decreeRows,
  existingDecreeRows,
  insuredRows,
  premiumQueryRows,
  pv,
  queryRows,
  stopRows,
} from "@weibel/rules";
import { type Config, findParticipant } from "@weibel/runtime";
import { common } from "../../words/common.js";
import { kinds, reasons, words } from "../words.js";
import { choiceLabels, type FieldName, fieldLabels, hints, orderWords } from "./words.js";

// Which fields each act's form has.

export interface Field {
  name: FieldName;
  /** Without it, and without choices, the field takes text. */
  box?: true;
  choices?: [value: string, label: Phrase | string][];
  hint?: Phrase;
  /** Where the heading of the column with this name says too little. */
  label?: Phrase;
}

export interface Form {
  /** What the order is about, which is shown and cannot be changed. */
  about?: FieldName[];
  /** The columns that its table must have. */
  columns?: readonly string[];
  groups: { legend?: Phrase; fields: Field[] }[];
}

/** How a value is written, for a field's hint and for a cell that could not be read. */
// biome-ignore format: a table
export const spellingHints: Partial<Record<string, Phrase>> = {
  beginMonth: hints.month, endMonth: hints.month, stopMonth: hints.month,
  dateOfBirth: hints.day, contractStartDate: hints.day, contractEndDate: hints.day,
  validFrom: hints.day, suspensionBegin: hints.day, suspensionEnd: hints.day,
  amount: hints.francs, premium: hints.francs, franchise: hints.francs,
  limitation: hints.yesOrNo, accident: hints.yesOrNo, startDelay: hints.yesOrNo, annul: hints.yesOrNo,
  recipientId: hints.sedexId, senderId: hints.sedexId,
  newInsurance: hints.bagNumber, previousInsurance: hints.bagNumber,
  vn: hints.vn, previousVn: hints.vn, sex: hints.sex, decreeId: hints.decreeId,
};

const text = (name: FieldName, hint = spellingHints[name]): Field => ({ name, hint });
const box = (name: FieldName, hint?: Phrase): Field => ({ name, box: true, hint });
const choice = (name: FieldName, labels: Record<string, Phrase | string>): Field => ({
  name,
  choices: Object.entries(labels),
});
const yesOrNo = (name: FieldName) => choice(name, { true: words.yes, false: words.no });

function tableForm({ columns }: { columns: { required: readonly string[] } }, ...fields: Field[]) {
  // Either postcode will do, so the reader requires neither.
  const needed = columns.required.flatMap((name) =>
    name === "town" ? ["swissZipCode", name] : name,
  );
  return { columns: needed, groups: [{ fields }] };
}

const NAME: FieldName[] = ["officialName", "firstName", "vn"];
const RARE: FieldName[] = ["addressLine1", "addressLine2", "foreignZipCode", "country"];

function decreeForm({ fields }: Order): Form {
  const terms = [
    ...[text("decreeId", hints.newId), text("recipientId"), text("beginMonth"), text("endMonth")],
    ...[text("amount"), yesOrNo("limitation")],
  ];
  const person = [
    ...[text("vn"), text("dateOfBirth"), text("officialName"), text("firstName")],
    choice("sex", { 1: choiceLabels.male, 2: choiceLabels.female }),
    ...[text("street"), text("houseNumber"), text("swissZipCode"), text("town")],
    text("previousVn", hints.previousVn),
    ...RARE.filter((name) => name in fields).map((name) => text(name)),
  ];
  return {
    groups: [
      { legend: kinds.decree, fields: terms },
      { legend: common.person, fields: person },
    ],
  };
}

function answerForm({ fields: { request } }: Order): Form {
  const about: FieldName[] = ["request", "senderId", ...NAME, "decreeId", "beginMonth", "endMonth"];
  about.push("amount", "limitation", "requestedStop");
  const insuranceData = {
    legend: orderWords.insuranceData,
    fields: [
      text("premium"),
      yesOrNo("accident"),
      text("contractStartDate"),
      text("contractEndDate"),
    ],
  };
  if (request !== "decree" && request !== "stop") {
    const answer = choice("answer", { confirm: choiceLabels.insured, none: choiceLabels.stranger });
    return { about, groups: [{ fields: [answer] }, insuranceData] };
  }
  const answer = choice("answer", { confirm: choiceLabels.confirm, reject: choiceLabels.reject });
  const codes = Object.entries(reasons).flatMap(([key, label]) => {
    const [of, code] = key.split(" ");
    return of === request ? [[code, label]] : [];
  });
  const agency = choice("agency", Object.fromEntries(pv.AGENCIES.map((name) => [name, name])));
  const details = request === "stop" ? [text("stopMonth")] : [text("newInsurance"), agency];
  const rejection = {
    legend: orderWords.rejection,
    fields: [choice("reason", Object.fromEntries(codes)), ...details],
  };
  const groups = [{ fields: [answer] }, rejection, ...(request === "stop" ? [] : [insuranceData])];
  return { about, groups };
}

const premiumFields = [text("year", hints.year), text("to", hints.to)];
const why = text("reason", hints.reason);
const annul = { ...box("annul"), label: orderWords.annulAll };

const forms: Record<OrderAct, (order: Order, role: RpRole) => Form> = {
  "import-decrees": () => tableForm(decreeRows, box("replace", hints.replaceDecrees)),
  "import-stops": () => tableForm(stopRows),
  "query-premiums": () => tableForm(premiumQueryRows, ...premiumFields),
  "query-all-premiums": () => ({ groups: [{ fields: premiumFields }] }),
  query: () => tableForm(queryRows, text("to", hints.to)),
  "import-insured": () =>
    tableForm(
      insuredRows,
      box("replace", hints.replaceInsured),
      text("correct", hints.correctInsured),
    ),
  "import-answers": () => tableForm(answerRows),
  "take-over": (_, role) =>
    tableForm(
      existingDecreeRows[role],
      ...(role === "insurer" ? [text("billedThrough", hints.billedThrough)] : []),
      text("correct", hints.correctDecrees),
    ),
  "take-over-billed": (_, role) => tableForm(billedRows[role]),
  issue: decreeForm,
  replace: decreeForm,
  stop: () => ({
    about: [...NAME, "decreeId", "beginMonth", "endMonth", "amount"],
    groups: [{ fields: [text("stopMonth", hints.stopMonth), annul, box("everyone")] }],
  }),
  withdraw: () => ({
    about: [...NAME, "decreeId", "amount"],
    groups: [{ fields: [why, box("everyone")] }],
  }),
  "withdraw-import": () => ({
    about: ["importId", "journalKind", "bookedAt"],
    groups: [{ fields: [why] }],
  }),
  answer: answerForm,
};

export function formOf(order: Order, config: Config): Form {
  const roles = findParticipant(config, order.participantId)?.roles ?? [];
  return forms[order.act](order, roles.includes("rp-agency") ? "rp-agency" : "insurer");
}

export const labelOf = ({ name, label }: Field) => label ?? fieldLabels[name];

export const fieldsOf = ({ groups }: Form) => groups.flatMap(({ fields }) => fields);
