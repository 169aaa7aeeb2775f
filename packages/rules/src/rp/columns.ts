import { bind, type Columns, elementFromJson, type Fault, modelOf } from "@weibel/codec";
import { LANGUAGES, lookUp, translate, words } from "@weibel/words";
import type { z } from "zod";
import { fault } from "../rulebook/index.js";
import { SWITZERLAND } from "../standards/pv-common.js";
import * as spelled from "./spellings.js";

/** How each column is written, and its headings beside its labels. One that is not here is plain text. */
const columns: Record<string, [spelled.Spelling | undefined, ...string[]]> = {
  recipientId: [spelled.upperCase, "insurerId"],
  senderId: [spelled.upperCase, "agencyId"],
  decreeId: [spelled.identifier, "Verfügungsnummer", "numéro de décision"],
  vn: [spelled.ahvNumber, "AHV-Nr", "AHVN13", "no AVS", "NAVS13"],
  previousVn: [spelled.ahvNumber, "alte AHV-Nr", "ancien no AVS"],
  annul: [spelled.yesOrNo],
  officialName: [undefined, "Nachname"],
  sex: [spelled.sex],
  dateOfBirth: [spelled.day],
  houseNumber: [spelled.houseNumber],
  swissZipCode: [spelled.wholeNumber],
  country: [spelled.country],
  beginMonth: [spelled.month("begin")],
  endMonth: [spelled.month("end")],
  stopMonth: [spelled.month("end"), "Mois d’arrêt", "Mese di stop"],
  amount: [spelled.francs, "Betrag", "montant", "importo"],
  limitation: [
    spelled.yesOrNo,
    "Plafonierung",
    "plafonnement",
    "Auf die Prämie begrenzt",
    "Limité à la prime",
  ],
  lastBusinessProcessId: [spelled.wholeNumber],
  premium: [spelled.francs, "Prämie", "prime", "premio"],
  accident: [spelled.yesOrNo, "Unfall", "infortunio"],
  contractStartDate: [spelled.day],
  contractEndDate: [spelled.day],
  franchise: [spelled.francs],
  premiumGroup: [spelled.wholeNumber],
  bonus: [spelled.wholeNumber],
  premiumAge: [spelled.wholeNumber],
  premiumCountry: [spelled.country],
  premiumZoneCH: [spelled.upperCase],
  premiumRegionCH: [spelled.wholeNumber],
  canton: [spelled.upperCase],
  agency: [spelled.upperCase],
  newInsurance: [spelled.bagNumber],
  previousInsurance: [spelled.bagNumber],
  validFrom: [spelled.dayOrMonth("begin")],
  endReason: [spelled.endReason],
  reason: [spelled.rejectReason],
  answer: [spelled.confirmOrReject],
  startDelay: [spelled.yesOrNo],
  suspensionBegin: [spelled.dayOrMonth("begin")],
  suspensionEnd: [spelled.dayOrMonth("end")],
  militarySuspension: [spelled.yesOrNo],
};

function labelsOf(column: string): string[] {
  const label = lookUp(words.fields, column);
  return label ? LANGUAGES.map((language) => translate(language, label)) : [];
}

export type Cells = Record<string, string | undefined>;

/** Reads flat rows into a schema whose elements may nest. A fault's path is its column. */
export class RowReader<Schema extends z.ZodObject> {
  readonly columns: Columns;
  readonly #schema: Schema;

  constructor(schema: Schema) {
    const leaves = [...leavesOf(schema)];
    this.#schema = schema;
    this.columns = {
      names: Object.fromEntries(
        leaves.map(({ name }) => {
          const [, ...headings] = columns[name] ?? [];
          return [name, [...labelsOf(name), ...headings]];
        }),
      ),
      required: leaves.flatMap(({ name, optional }) =>
        optional || name === "country" ? [] : name,
      ),
    };
  }

  /** `dates` are the columns in which a spreadsheet holds a date. */
  read(
    cells: Cells,
    dates: readonly string[] = [],
  ): { value: z.output<Schema> | undefined; faults: Fault[] } {
    const values: Cells = {};
    const unreadable: Fault[] = [];
    const emptied: Fault[] = [];
    for (const [name, cell = ""] of Object.entries(cells)) {
      const spelling = columns[name]?.[0];
      const value = spelled.unharmed(cell, spelling);
      if (dates.includes(name) && !spelling?.takesDates) {
        unreadable.push(fault("import.value", name, words.cellErrors.madeADate));
      } else if (value === spelled.NO_VALUE) {
        if (this.columns.required.includes(name))
          unreadable.push(fault("import.value", name, words.cellErrors.nullInRequired));
        else emptied.push(fault("import.no-value", name, words.cellErrors.nullInOptional));
      } else if (typeof value === "object")
        unreadable.push(fault("import.value", name, value.text ?? value.advice));
      else values[name] = value || undefined;
    }
    if (values.swissZipCode) values.country ??= SWITZERLAND;
    const { value, faults } = bind(
      this.#schema,
      elementFromJson("row", nest(this.#schema, values)),
    );
    const others = faults
      .map((found) => ({ ...found, path: found.path.slice(found.path.lastIndexOf(".") + 1) }))
      .filter(({ path }) => unreadable.every((found) => found.path !== path));
    return { value, faults: [...unreadable, ...others, ...emptied] };
  }
}

function fieldsOf(schema: z.core.$ZodType) {
  const model = modelOf(schema);
  return model.kind === "sequence" ? [...model.fields.values()] : [];
}

function* leavesOf(schema: z.core.$ZodType): Generator<{ name: string; optional: boolean }> {
  for (const field of fieldsOf(schema)) {
    if (field.model.kind === "simple") yield field;
    for (const { name, optional } of leavesOf(field.schema)) {
      yield { name, optional: optional || field.optional };
    }
  }
}

function nest(schema: z.core.$ZodType, values: Cells): Record<string, unknown> {
  const nested: Record<string, unknown> = {};
  for (const { name, model, schema: inner, optional } of fieldsOf(schema)) {
    const value = model.kind === "simple" ? values[name] : nest(inner, values);
    const empty = value === undefined || (optional && Object.keys(value).length === 0);
    if (!empty) nested[name] = value;
  }
  return nested;
}
