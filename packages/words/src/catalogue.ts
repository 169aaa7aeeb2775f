// Every text that a person reads stands in one of the four language folders, as a template in a
// group. English sets the shape. Code names a text as `words.group.name`, and passes that around
// until it is known who reads it.
import * as de from "./de/index.js";
import * as en from "./en/index.js";
import * as fr from "./fr/index.js";
import * as it from "./it/index.js";
import type { Entry, Language, Text, Translation } from "./text.js";

type English = typeof en;
type Words = {
  [Group in keyof English]: { [Name in keyof English[Group]]: Entry<English[Group][Name]> };
};

export const templates: Record<Language, Record<string, Record<string, string>>> = {
  de,
  fr,
  it,
  en,
} satisfies Record<Language, Translation<English>>;

export const PLACE = /\{(\w+)(?::(\w+))?\}/g;

function entryOf(key: string, template: string) {
  return template.search(PLACE) < 0 ? { key } : (params: Text["params"]) => ({ key, params });
}

function mapValues<From, To>(object: Record<string, From>, map: (value: From, key: string) => To) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}

// The compiler cannot follow a mapping over keys.
export const words = mapValues(templates.en, (entries, group) =>
  mapValues(entries, (template, name) => entryOf(`${group}.${name}`, template)),
) as Words;

/** A table's column, or a field of a premium-reduction form. */
export type FieldName = keyof English["fields"];
