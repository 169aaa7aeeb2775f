import { PLACE, templates } from "./catalogue.js";
import type { Language, Text } from "./text.js";

/** For keys that a sender may have chosen, such as `constructor`. */
export function lookUp<Value>(table: Partial<Record<string, Value>>, key: string) {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

function templateOf(language: Language, key: string): string | undefined {
  const dot = key.indexOf(".");
  return lookUp(lookUp(templates[language], key.slice(0, dot)) ?? {}, key.slice(dot + 1));
}

/** A text that another release has stored may have a key, or lack a value, that this one needs. */
export function canTranslate({ key, params = {} }: Text): boolean {
  const template = templateOf("en", key);
  if (template === undefined) return false;
  return [...template.matchAll(PLACE)].every(([, name = ""]) => Object.hasOwn(params, name));
}

/**
 * `{name:day}` and `{name:time}` write dates the Swiss way. With the name of a group, as in
 * `{name:fields}`, a code is replaced by its words in that group, if it has any. `{name:or}`
 * gives a list as alternatives.
 */
export function translate(language: Language, { key, params = {} }: Text): string {
  const show = (value: unknown, format?: string): string => {
    if (Array.isArray(value)) {
      const separator = format === "or" ? ` ${templateOf(language, "common.or")} ` : ", ";
      return value.map((item) => show(item, format)).join(separator);
    }
    if (isText(value)) return translate(language, value);
    if (format === "time") return swissTime(String(value));
    if (format === "day") return swissDay(String(value));
    return (format && templateOf(language, `${format}.${value}`)) || String(value);
  };
  return (templateOf(language, key) ?? key).replace(PLACE, (place, name, format) =>
    show(lookUp(params, name) ?? place, format),
  );
}

/** JSON, logs and the command line speak English. */
export const inEnglish = (text: Text | string) =>
  typeof text === "string" ? text : translate("en", text);

/** By key. A flood of like findings shares one sentence and one text, or it would fill the heap. */
const lastWorded = new Map<string, { params: string | undefined; message: string; text: Text }>();

/** What a finding or an error carries. A plain string, as users of the library give, has no text. */
export function worded(text: Text | string): { message: string; text?: Text } {
  if (typeof text === "string") return { message: text };
  const params = JSON.stringify(text.params);
  const last = lastWorded.get(text.key);
  const same = last && last.params === params ? last : { params, message: inEnglish(text), text };
  lastWorded.set(text.key, same);
  return { message: same.message, text: same.text };
}

export function isText(value: unknown): value is Text {
  return typeof value === "object" && !!value && "key" in value && typeof value.key === "string";
}

/** Takes a day or a month. Anything else, such as a year of birth alone, stays as it is. */
export function swissDay(text: string): string {
  return /^\d{4}-\d\d(-\d\d)?$/.test(text) ? text.split("-").reverse().join(".") : text;
}

let times: Intl.DateTimeFormat | undefined;

export function swissTime(instant: string): string {
  // Made at first use, since that takes longer than most commands.
  times ??= new Intl.DateTimeFormat("de-CH", {
    timeZone: "Europe/Zurich",
    dateStyle: "medium",
    timeStyle: "short",
  });
  return times.format(new Date(instant));
}
