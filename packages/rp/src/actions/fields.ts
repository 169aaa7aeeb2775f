import type { RpRole } from "@weibel/ledger";
import { shortText } from "@weibel/operations";
import { type Text, words } from "@weibel/words";
import { z } from "zod";

// An action's input is a zod shape. These helpers also note what each adapter needs to offer a field.

/** As a form holds them: all text, and a ticked box as `true`. */
export type ActionFields = Partial<Record<string, string>>;

export interface FieldFacts {
  kind: "text" | "flag" | "list";
  /** For `--help` and OpenAPI. */
  help: string;
  /** What `--help` calls its value. An argument of that name stands for the field. */
  value?: string;
  /** Where the option is not named after the field. */
  option?: string;
  /** Where it is no column of a table, or that heading says too little. */
  label?: Text;
  hint?: Text;
  /** The legend under which a form shows it. */
  group?: Text;
  choices?(about: ActionFields): Record<string, Text | string>;
  /** Whether a form that was opened about this shows it. */
  when?(about: ActionFields, role: RpRole): unknown;
  /** It has a meaning only beside what a form was opened about. */
  formOnly?: true;
}

type More = Omit<FieldFacts, "kind" | "help">;

export const fieldFacts = new WeakMap<z.ZodType, FieldFacts>();

export function field<Schema extends z.ZodType>(schema: Schema, facts: FieldFacts): Schema {
  const described = schema.describe(facts.help);
  fieldFacts.set(described, facts);
  return described;
}

export const required = (help: string, more?: More) =>
  field(shortText, { kind: "text", help, ...more });

export const optional = (help: string, more?: More) =>
  field(shortText.optional(), { kind: "text", help, ...more });

export const flag = (help: string, more?: More) =>
  field(z.boolean().optional(), { kind: "flag", help, ...more });

export const sedexIds = (help: string, more?: More) =>
  field(z.array(shortText).min(1).optional(), { kind: "list", help, value: "ids", ...more });

const reasonText = z.string().max(2000);

export const reason = field(reasonText, {
  ...{ kind: "text", help: "Why the books are corrected, for the journal" },
  hint: words.fieldHints.reason,
});

export const correct = (effect: string, hint: Text) =>
  field(reasonText.optional(), {
    ...{ kind: "text", value: "reason", hint },
    help: `Why the file puts an error right. With it, ${effect}`,
  });

export const yesOrNo = () => ({ true: words.rp.yes, false: words.rp.no });

export const idsIn = (text: string) => text.split(/[\s,;]+/).filter(Boolean);

export const insurersAsked = sedexIds("The insurers, or else all partners with a bagNumber", {
  hint: words.fieldHints.to,
});
