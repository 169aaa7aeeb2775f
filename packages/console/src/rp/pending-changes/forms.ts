import type { RpRole } from "@weibel/ledger";
import type { ActionName, PendingChange } from "@weibel/rp";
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
import { type FieldName, type Text, words } from "@weibel/words";

// Which fields each action's form has.

export interface Field {
  name: FieldName;
  /** Without it, and without choices, the field takes text. */
  box?: true;
  choices?: [value: string, label: Text | string][];
  hint?: Text;
  /** Where the heading of the column with this name says too little. */
  label?: Text;
}

export interface Form {
  /** What the change is about, which is shown and cannot be changed. */
  about?: FieldName[];
  /** The columns that its table must have. */
  columns?: readonly string[];
  groups: { legend?: Text; fields: Field[] }[];
}

/** How a value is written, for a field's hint and for a cell that could not be read. */
// biome-ignore format: a table
export const spellingHints: Partial<Record<string, Text>> = {
  beginMonth: words.fieldHints.month, endMonth: words.fieldHints.month, stopMonth: words.fieldHints.month,
  dateOfBirth: words.fieldHints.day, contractStartDate: words.fieldHints.day, contractEndDate: words.fieldHints.day,
  validFrom: words.fieldHints.day, suspensionBegin: words.fieldHints.day, suspensionEnd: words.fieldHints.day,
  amount: words.fieldHints.francs, premium: words.fieldHints.francs, franchise: words.fieldHints.francs,
  limitation: words.fieldHints.yesOrNo, accident: words.fieldHints.yesOrNo, startDelay: words.fieldHints.yesOrNo, annul: words.fieldHints.yesOrNo,
  recipientId: words.fieldHints.sedexId, senderId: words.fieldHints.sedexId,
  newInsurance: words.fieldHints.bagNumber, previousInsurance: words.fieldHints.bagNumber,
  vn: words.fieldHints.vn, previousVn: words.fieldHints.vn, sex: words.fieldHints.sex, decreeId: words.fieldHints.decreeId,
};

const text = (name: FieldName, hint = spellingHints[name]): Field => ({ name, hint });
const box = (name: FieldName, hint?: Text): Field => ({ name, box: true, hint });
const choice = (name: FieldName, labels: Record<string, Text | string>): Field => ({
  name,
  choices: Object.entries(labels),
});
const yesOrNo = (name: FieldName) => choice(name, { true: words.rp.yes, false: words.rp.no });

function tableForm({ columns }: { columns: { required: readonly string[] } }, ...fields: Field[]) {
  // Either postcode will do, so the reader requires neither.
  const needed = columns.required.flatMap((name) =>
    name === "town" ? ["swissZipCode", name] : name,
  );
  return { columns: needed, groups: [{ fields }] };
}

const NAME: FieldName[] = ["officialName", "firstName", "vn"];
const RARE: FieldName[] = ["addressLine1", "addressLine2", "foreignZipCode", "country"];

function decreeForm({ fields }: PendingChange): Form {
  const terms = [
    ...[
      text("decreeId", words.fieldHints.newId),
      text("recipientId"),
      text("beginMonth"),
      text("endMonth"),
    ],
    ...[text("amount"), yesOrNo("limitation")],
  ];
  const person = [
    ...[text("vn"), text("dateOfBirth"), text("officialName"), text("firstName")],
    choice("sex", { 1: words.choices.male, 2: words.choices.female }),
    ...[text("street"), text("houseNumber"), text("swissZipCode"), text("town")],
    text("previousVn", words.fieldHints.previousVn),
    ...RARE.filter((name) => name in fields).map((name) => text(name)),
  ];
  return {
    groups: [
      { legend: words.rpKinds.decree, fields: terms },
      { legend: words.common.person, fields: person },
    ],
  };
}

function answerForm({ fields: { request } }: PendingChange): Form {
  const about: FieldName[] = ["request", "senderId", ...NAME, "decreeId", "beginMonth", "endMonth"];
  about.push("amount", "limitation", "requestedStop");
  const insuranceData = {
    legend: words.pendingChange.insuranceData,
    fields: [
      text("premium"),
      yesOrNo("accident"),
      text("contractStartDate"),
      text("contractEndDate"),
    ],
  };
  if (request !== "decree" && request !== "stop") {
    const answer = choice("answer", {
      confirm: words.choices.insured,
      none: words.choices.stranger,
    });
    return { about, groups: [{ fields: [answer] }, insuranceData] };
  }
  const answer = choice("answer", { confirm: words.choices.confirm, reject: words.choices.reject });
  const codes = Object.entries(words.rpReasons).flatMap(([key, label]) => {
    const [of, code] = key.split(" ");
    return of === request ? [[code, label]] : [];
  });
  const agency = choice("agency", Object.fromEntries(pv.AGENCIES.map((name) => [name, name])));
  const details = request === "stop" ? [text("stopMonth")] : [text("newInsurance"), agency];
  const rejection = {
    legend: words.pendingChange.rejection,
    fields: [choice("reason", Object.fromEntries(codes)), ...details],
  };
  const groups = [{ fields: [answer] }, rejection, ...(request === "stop" ? [] : [insuranceData])];
  return { about, groups };
}

const premiumFields = [text("year", words.fieldHints.year), text("to", words.fieldHints.to)];
const why = text("reason", words.fieldHints.reason);
const annul = { ...box("annul"), label: words.pendingChange.annulAll };

const forms: Record<ActionName, (change: PendingChange, role: RpRole) => Form> = {
  "import-decrees": () => tableForm(decreeRows, box("replace", words.fieldHints.replaceDecrees)),
  "import-stops": () => tableForm(stopRows),
  "query-premiums": () => tableForm(premiumQueryRows, ...premiumFields),
  "query-all-premiums": () => ({ groups: [{ fields: premiumFields }] }),
  query: () => tableForm(queryRows, text("to", words.fieldHints.to)),
  "import-insured": () =>
    tableForm(
      insuredRows,
      box("replace", words.fieldHints.replaceInsured),
      text("correct", words.fieldHints.correctInsured),
    ),
  "import-answers": () => tableForm(answerRows),
  "take-over": (_, role) =>
    tableForm(
      existingDecreeRows[role],
      ...(role === "insurer" ? [text("billedThrough", words.fieldHints.billedThrough)] : []),
      text("correct", words.fieldHints.correctDecrees),
    ),
  "take-over-billed": (_, role) => tableForm(billedRows[role]),
  issue: decreeForm,
  replace: decreeForm,
  stop: () => ({
    about: [...NAME, "decreeId", "beginMonth", "endMonth", "amount"],
    groups: [{ fields: [text("stopMonth", words.fieldHints.stopMonth), annul, box("everyone")] }],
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

export function formOf(change: PendingChange, config: Config): Form {
  const roles = findParticipant(config, change.participantId)?.roles ?? [];
  return forms[change.action](change, roles.includes("rp-agency") ? "rp-agency" : "insurer");
}

export const labelOf = ({ name, label }: Field) => label ?? words.fields[name];

export const fieldsOf = ({ groups }: Form) => groups.flatMap(({ fields }) => fields);
