import { type PendingChange, tableOf } from "@weibel/rp";
import { type Config, findParticipant } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";

// An action's form follows from its fields.

export interface Field {
  name: string;
  label: Text;
  /** Without it, and without choices, the field takes text. */
  box: boolean;
  choices: [value: string, label: Text | string][] | undefined;
  hint: Text | undefined;
  group: Text | undefined;
}

export interface Form {
  /** What the change is about, which is shown and cannot be changed. */
  about: Pick<Field, "name" | "label">[];
  /** Of its table. */
  columns: { name: string; required: boolean }[] | undefined;
  fields: Field[];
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

export function formOf(
  { action, participantId, fields: given }: PendingChange,
  config: Config,
): Form {
  const isAgency = findParticipant(config, participantId)?.roles.includes("rp-agency");
  const role = isAgency ? "rp-agency" : "insurer";
  const about = (action.about ?? []).map((name) => ({ name, label: words.fields[name] }));
  const offered = action.fields.filter(
    ({ name, when = () => true }) => about.every((fact) => fact.name !== name) && when(given, role),
  );
  const table = tableOf(action, role);
  return {
    about,
    columns:
      table &&
      // Either postcode will do, so the reader requires neither.
      Object.keys(table.names).map((name) => ({
        name,
        required:
          table.required.includes(name) ||
          (name === "swissZipCode" && table.required.includes("town")),
      })),
    fields: offered.map(({ name, kind, label, hint, group, choices }) => ({
      ...{ name, label, group, box: kind === "flag" },
      choices: choices && Object.entries(choices(given)),
      hint: hint ?? (kind === "text" && !choices ? spellingHints[name] : undefined),
    })),
  };
}
