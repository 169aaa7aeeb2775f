import type { Columns } from "@weibel/codec";
import type { RpRole } from "@weibel/ledger";
import { Refusal, refusal, sendingFindings, type View } from "@weibel/operations";
import { type Finding, fault } from "@weibel/rules";
import { type FieldName, lookUp, type Text, words } from "@weibel/words";
import { z } from "zod";
import type { ImportRequest } from "../requests/table-import.js";
import { type FieldFacts, fieldFacts } from "./fields.js";

// An action is defined once. The command line, the API and the console each read that definition,
// and need no code for it: they offer its fields, call `perform`, and show what it gives.

export type ActionName = keyof typeof words.actionTitles;

/** A sentence, or the cells of a table's row. */
export type Line = string | (string | null | undefined)[];

/** What an adapter brings beside the input. */
export interface Call extends Omit<ImportRequest, "file"> {
  files?: string[] | undefined;
  /** Takes a download, piece by piece. */
  write?: ((text: string) => Promise<unknown>) | undefined;
}

type Reader = { columns: Columns };

interface Facts {
  /** The audit trail has it as `rp.NAME`, and its words are under it. */
  name: ActionName;
  summary: string;
  roles: readonly RpRole[];
  /** The command with its arguments, and the path below `/rp/`. Both follow from the name. */
  usage?: string;
  route?: string;
  /** The table that it reads. */
  table?: Reader | Record<RpRole, Reader>;
  /** The name of the file that it writes. Such an action changes nothing, and has no dry run. */
  download?: string;
  /** It can work on test deliveries. */
  takesTest?: true;
  /** Its form is opened from a person or a journal line, and shows these facts of that. */
  about?: FieldName[];
  /** Few clerks ever need it. */
  rare?: true;
  /** Where its input makes it the same thing as another action. */
  auditedAs?(input: Record<string, unknown>): ActionName | undefined;
  result: z.ZodObject;
}

type Shape = Record<string, z.ZodType>;

type InputOf<Input extends Shape> = z.output<ReturnType<typeof z.object<Input>>>;

interface Definition<Input extends Shape, Result extends z.ZodObject> extends Facts {
  input: Input;
  /** For fields that do not go together. */
  objection?(input: InputOf<Input>): [field: string, advice: Text] | false;
  result: Result;
  /** Gives the operation's own result, since that is what its transaction can store. */
  run(
    view: View,
    request: InputOf<Input> &
      ImportRequest & { files: string[]; write(text: string): Promise<unknown> },
    input: InputOf<Input>,
  ): Promise<z.output<Result>>;
  /** The result in English, for a terminal. */
  lines(result: z.output<Result>): Line[];
}

export interface ActionField extends FieldFacts {
  name: string;
  label: Text;
  schema: z.ZodType;
  required: boolean;
}

export interface Action extends Facts {
  fields: ActionField[];
  run(view: View, call: Call, input: unknown): Promise<{ result: object; lines: Line[] }>;
}

/** The call itself is wrong, whatever the books say. */
export class InputRefusal extends Refusal {
  readonly findings: Finding[];

  constructor(path: string, advice: Text) {
    super("invalid", advice);
    this.findings = sendingFindings([fault("import.value", path, advice)]);
  }
}

export function defineAction<Input extends Shape, Result extends z.ZodObject>(
  definition: Definition<Input, Result>,
): Action {
  const schema = z.object(definition.input);
  return {
    ...definition,
    fields: Object.entries(definition.input).map(([name, schema]) => {
      const facts = fieldFacts.get(schema);
      const label = facts?.label ?? lookUp(words.fields, name);
      if (!facts || !label)
        throw new RangeError(`The field ${name} needs a helper of fields.ts, and words.`);
      return { name, schema, required: !schema.safeParse(undefined).success, ...facts, label };
    }),
    async run(view, { files = [], write = async () => {}, ...call }, given) {
      const { data: input, error } = schema.safeParse(given);
      if (error) throw new InputRefusal(String(error.issues[0]?.path[0]), words.rpFailures.unfit);
      const objection = definition.objection?.(input);
      if (objection) throw new InputRefusal(...objection);
      const [file = ""] = files;
      if (definition.table && !file)
        throw refusal("element.missing", "file", words.tableErrors.noFile);
      const request: ImportRequest = { ...call, file };
      const result = await definition.run(
        view,
        Object.assign({ files, write }, input, request),
        input,
      );
      return { result, lines: definition.lines(result) };
    },
  };
}

export const auditName = (action: Action, input: Record<string, unknown>) =>
  `rp.${action.auditedAs?.(input) ?? action.name}`;

export function tableOf({ table }: Action, role: RpRole): Columns | undefined {
  return table && ("columns" in table ? table : table[role]).columns;
}

export const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;
