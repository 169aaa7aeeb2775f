import { type Text, words } from "@weibel/words";
import { z } from "zod";
import type { CodecRule } from "../fault.js";
import { forZod } from "./issues.js";
import { type Report, reportText, simple } from "./model.js";

// The XML Schema types that our formats use. Every value but a boolean stays a string.

const TEXT = forZod(words.element.takesText);

/** Each is a schema of its own, since a model is attached to the schema object. */
export const anyText = () => z.string(TEXT);
export const anyBoolean = () => z.boolean(forZod(words.value.boolean));

export function checkLength(text: string, maxLength: number, report: Report<CodecRule>): void {
  if (text.length > maxLength && [...text].length > maxLength) {
    reportText(report, "value.too-long", words.value.tooLong({ length: maxLength }));
  }
}

/** Too long a text is still usable, so it is a deviation and not invalid. */
export function token(maxLength = Number.POSITIVE_INFINITY) {
  return simple(anyText(), {
    read(text, report) {
      checkLength(text, maxLength, report);
      return text;
    },
  });
}

export const string = simple(anyText(), { preserveSpace: true });

export function pattern(expression: RegExp, expected: Text | string) {
  return anyText().regex(expression, forZod(words.value.write({ expected })));
}

/** A whole number in canonical form: `+007` reads as `7`. */
export function integer(expression: RegExp, expected: Text | string) {
  return simple(pattern(expression, expected), { read: canonicalInteger });
}

export function canonicalInteger(text: string): string {
  return text.replace(/^\+?0*(?=\d)/, "");
}

export function enumeration<const Values extends readonly string[]>(values: Values) {
  const choices = new Map(values.map((value) => [value, {}]));
  return simple(z.enum(values, forZod(words.value.oneOf({ values }))), { choices });
}

export function readBoolean(text: string, report: Report<CodecRule>): string | boolean {
  if (text === "true" || text === "1") return true;
  if (text === "false" || text === "0") return false;
  const lower = text.toLowerCase();
  if (lower !== "true" && lower !== "false") return text;
  reportText(report, "value.boolean-spelling", words.value.booleanCase);
  return lower === "true";
}

/** With `whenEmpty`, a boolean whose XSD gives it a `fixed` or `default` value. */
export function flag(whenEmpty?: boolean) {
  const lexical = { builtIn: "boolean", read: readBoolean, whenEmpty: whenEmpty?.toString() };
  return simple(anyBoolean(), lexical);
}

export const boolean = flag();

// XML Schema 1.0 has no year 0, and neither has PostgreSQL.
const DAY = new RegExp(`^(?!0000)${z.regexes.date.source}`);

const zoneSuffix = /(Z|[+-]\d\d:\d\d)$/;

export function hasZoneOffset(text: string): boolean {
  return /[+-]\d\d:\d\d$/.test(text);
}

/** A date or a month is read as written; a zone does not move it. */
export function withoutZone(text: string): string {
  return text.replace(zoneSuffix, "");
}

/** .NET writes 0001-01-01 for a date that was never set, and SQL Server 1753-01-01. */
export function checkPlaceholder(text: string, report: Report<CodecRule>): void {
  if (!/^(?!0000)(0\d|1[0-7])\d\d(-|$)/.test(text)) return;
  reportText(report, "value.placeholder-date", words.value.placeholderDate);
}

export function calendarTypes(onZoneOffset?: (report: Report) => void) {
  const asWritten = (text: string, report: Report) => {
    if (hasZoneOffset(text)) onZoneOffset?.(report);
    checkPlaceholder(text, report);
    return withoutZone(text);
  };
  return {
    date: simple(pattern(DAY, words.expected.date), {
      builtIn: "date",
      read: asWritten,
    }),
    gYearMonth: simple(pattern(/^(?!0000)\d{4}-(0[1-9]|1[0-2])$/, words.expected.month), {
      builtIn: "gYearMonth",
      read: asWritten,
    }),
    gYear: simple(pattern(/^(?!0000)\d{4}$/, words.expected.year), {
      builtIn: "gYear",
      read: asWritten,
    }),
    dateTime: simple(anyText().refine(isDateOrDateTime, forZod(words.value.dateTime)), {
      builtIn: "dateTime",
      read(text, report) {
        if (hasZoneOffset(text)) onZoneOffset?.(report);
        checkPlaceholder(text, report);
        if (text.includes("T")) return text;
        const date = withoutZone(text).replace(/^(\d\d)\.(\d\d)\.(\d{4})$/, "$3-$2-$1");
        if (!DAY.test(date)) return text;
        reportText(report, "value.date-for-date-time", words.value.timeOfDay);
        return date;
      },
    }),
  };
}

const timeOfDay =
  /^(T(([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?|24:00:00(\.0+)?)(Z|[+-]((0\d|1[0-3]):[0-5]\d|14:00))?)?$/;

function isDateOrDateTime(text: string): boolean {
  return DAY.test(text.slice(0, 10)) && timeOfDay.test(text.slice(10));
}

export const { date, gYearMonth, gYear, dateTime } = calendarTypes();

/** The instant that a dateTime names. Without a zone it is UTC. */
export function instantOf(value: string): Date {
  const complete = value.includes("T") ? value : `${value}T00:00:00`;
  return new Date(zoneSuffix.test(complete) ? complete : `${complete}Z`);
}

/** The messages of a bundle all name the same instant. */
let formatted = { time: Number.NaN, text: "" };

/** Whole seconds in UTC: the form that every partner reads. */
export function formatDateTime(instant: Date): string {
  const time = instant.getTime();
  if (time !== formatted.time) formatted = { time, text: `${instant.toISOString().slice(0, 19)}Z` };
  return formatted.text;
}
