import { inEnglish, LANGUAGES, type Text, translate, words } from "@weibel/words";
import { z } from "zod";
import { lastDayOf, monthOf } from "../calendar.js";
import { parseAhvNumber } from "../standards/ahv-number.js";
import { toFrancs } from "../standards/money.js";
import { SWITZERLAND } from "../standards/pv-common.js";

// How offices write values in their tables. Each function gives the spelling of the XSD, or advice
// where a cell has no meaning or more than one. The advice never quotes the cell.

export interface Spelling {
  (cell: string): string | { advice: string; text?: Text };
  /** It reads a day or a month. In any other column, a spreadsheet's date is an accident. */
  takesDates?: true;
}

const ofCalendar = (spelling: Spelling): Spelling =>
  Object.assign(spelling, { takesDates: true as const });

const unclear = (text: Text) => ({ advice: inEnglish(text), text });

/** Case, accents, the kind of apostrophe and a full stop do not tell words apart. */
const plain = (cell: string) =>
  cell
    .normalize("NFD")
    .replace(/\p{M}|\.0*$/gu, "")
    .replaceAll("’", "'")
    .toLowerCase();

/** For each value, the words that mean it: some of our own, and those that the console shows. */
type Meanings = Record<string, string | [string, ...Text[]]>;

function wordsFor(meanings: Meanings): (cell: string) => string | undefined {
  let byWord: Map<string, string> | undefined;
  const spell = (said: string | Text) =>
    typeof said === "string" ? said.split(" ") : LANGUAGES.map((each) => translate(each, said));
  return (cell) => {
    byWord ??= new Map(
      Object.entries(meanings).flatMap(([value, all]) =>
        [all].flat().flatMap((said) => spell(said).map((word) => [plain(word), value] as const)),
      ),
    );
    return byWord.get(plain(cell));
  };
}

function oneOf(meanings: Meanings, advice: Text): Spelling {
  const meaningOf = wordsFor(meanings);
  return (cell) => meaningOf(cell) ?? unclear(advice);
}

export const yesOrNo = oneOf(
  {
    true: "true 1 ja j oui si yes y x wahr vrai vero",
    false: "false 0 nein n non no falsch faux falso",
  },
  words.cellErrors.yesOrNo,
);

const { choices, rpReasons } = words;

export const sex = oneOf(
  {
    1: ["1 m mann homme uomo", choices.male, words.standardCodes["sex 1"]],
    2: ["2 f w frau femme donna", choices.female, words.standardCodes["sex 2"]],
  },
  words.cellErrors.sex,
);

export const confirmOrReject = oneOf(
  {
    confirm: ["confirm confirmed", choices.confirm, choices.insured],
    reject: ["reject rejected", choices.reject],
    none: ["none", choices.stranger],
  },
  words.cellErrors.answer,
);

/** A reason's code, the console's sentence for it, or both together. `more` are further words. */
function reasonOf(about: string[], more: Record<string, string> = {}): Spelling {
  const meanings: Record<string, [string, ...Text[]]> = {};
  for (const [key, text] of Object.entries(rpReasons)) {
    const [kind = "", code = ""] = key.split(" ");
    if (about.includes(kind)) meanings[code] = [...(meanings[code] ?? [more[code] ?? code]), text];
  }
  const meaningOf = wordsFor(meanings);
  return (cell) => {
    const [, code, sentence = cell] = /^(\d)[\s:=–-]+(\D.*)$/.exec(cell) ?? [];
    const meant = meaningOf(sentence);
    return meant && (code ?? meant) === meant ? meant : wholeNumber(cell);
  };
}

export const rejectReason = reasonOf(["decree", "stop"]);

export const endReason = reasonOf(["mutation"], {
  1: "abroad ausland etranger estero",
  2: "death tod todesfall deces decesso",
});

const countryNames = oneOf(
  {
    [SWITZERLAND]: "ch che schweiz suisse svizzera switzerland",
    8207: "de deu deutschland allemagne germania germany",
    8212: "fr fra frankreich france francia",
    8218: "it ita italien italie italia italy",
    8222: "li lie fl liechtenstein",
    8229: "at aut osterreich autriche austria",
  },
  words.cellErrors.country,
);

const DESTROYED = unclear(words.cellErrors.rounded);

const isScientific = (cell: string) => /^\d([.,]\d+)?e\+\d+$/i.test(cell);

export const identifier: Spelling = (cell) => (isScientific(cell) ? DESTROYED : cell);

/** Without the grouping and the decimals that a spreadsheet gives a number. */
export const wholeNumber: Spelling = (cell) => {
  const digits = /^(\d+|\d{1,3}(?:['’., ]\d{3})+)(?:[.,]00?)?$/.exec(cell)?.[1];
  return digits?.replace(/\D/g, "") ?? identifier(cell);
};

const MONTH_NAME =
  "(jan|f[eé][bv]|m[aä]r|mrz|a[pv]r|ma[iyg]|ju[nli]|a[uog][gûo]|se[pt]|o[ckt]t|nov|d[eéi][cz]|g[ei][nu]|lug)\\p{L}*\\.?";
/** What a spreadsheet writes into CSV once it has taken `3-5` for a day. */
const MADE_A_DATE = new RegExp(
  `^(\\d{4}-\\d\\d-\\d\\d|\\d\\d?[./]\\d\\d?[./]\\d{4}|\\d\\d?[-. ]+${MONTH_NAME}|${MONTH_NAME}[-. ]\\d\\d)$`,
  "iu",
);

/** `12.1` is a house number, but `12.0` is a spreadsheet's 12. */
export const houseNumber: Spelling = (cell) =>
  MADE_A_DATE.test(cell)
    ? unclear(words.cellErrors.madeADate)
    : cell.replace(/^(\d+)[.,]00?$/, "$1");

export const ahvNumber: Spelling = (cell) => parseAhvNumber(cell) ?? wholeNumber(cell);

export const country: Spelling = (cell) => (/^\d/.test(cell) ? wholeNumber : countryNames)(cell);

export const bagNumber: Spelling = (cell) => {
  const digits = wholeNumber(cell);
  return typeof digits === "string" ? digits.padStart(5, "0") : digits;
};

export const upperCase: Spelling = (cell) => cell.toUpperCase();

/** 521.05 − 515.85 is 5.199999999999932 in a spreadsheet, and in any program that uses floats. */
function withoutNoise(cell: string): string {
  const [, whole, cents, noise] = /^(\d+)[.,](\d\d)(0{6}|9{6})\d*$/.exec(cell) ?? [];
  return noise ? toFrancs(BigInt(`${whole}${cents}`) + (noise[0] === "9" ? 1n : 0n)) : cell;
}

export const francs: Spelling = (cell) => {
  const text = withoutNoise(cell)
    .replace(/^(chf|s?fr\.?)|(chf|s?fr\.?)$|['’ʼ`´ ]/gi, "")
    .replace(/[.,][-–—]+$/, "");
  if (/^\d{1,3}[.,]\d{3}$/.test(text)) {
    return unclear(words.cellErrors.ambiguousAmount);
  }
  const [, whole, fraction = ""] =
    /^(\d+)(?:[.,](\d{1,2})0*)?$/.exec(text) ??
    /^(\d{1,3}(?:,\d{3})+)\.(\d{1,2})$/.exec(text) ??
    /^(\d{1,3}(?:\.\d{3})+),(\d{1,2})$/.exec(text) ??
    [];
  if (whole === undefined) return unclear(words.cellErrors.amount);
  return `${whole.replace(/\D/g, "")}.${fraction.padEnd(2, "0")}`;
};

const two = (digits = "") => digits.padStart(2, "0");

/** Made once, since every month is first tried as a day. */
const NO_DAY = unclear(words.cellErrors.day);

export const day = ofCalendar((cell) => {
  const text = cell.replace(/[T ]00:00(:00(\.0+)?)?Z?$/, "");
  const iso = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  const [, first, mark, second, year] = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/.exec(text) ?? [];
  // With dots the day comes first everywhere. Other marks are also written with the month first.
  const readings = iso
    ? [`${iso[1]}-${two(iso[2])}-${two(iso[3])}`]
    : [
        `${year}-${two(second)}-${two(first)}`,
        ...(mark === "." ? [] : [`${year}-${two(first)}-${two(second)}`]),
      ];
  const exists = (reading: string) => z.regexes.date.test(reading) && !reading.startsWith("0000");
  const [date, other] = new Set(readings.filter(exists));
  if (other) return unclear(words.cellErrors.ambiguousDay);
  return date ?? NO_DAY;
});

function monthIn(cell: string): string | undefined {
  const [, year, month] = /^(\d{4})[-/.]?(\d\d)$/.exec(cell) ?? [];
  const [, monthFirst, yearLast] = /^(\d\d?)[-/., ](\d{4})$/.exec(cell) ?? [];
  const text = year ? `${year}-${month}` : `${yearLast}-${two(monthFirst)}`;
  return /^\d{4}-(0[1-9]|1[0-2])$/.test(text) ? text : undefined;
}

/** A spreadsheet turns a month into its first day, and people end a period on the last. */
export function month(edge: "begin" | "end"): Spelling {
  return ofCalendar((cell) => {
    const date = day(cell);
    if (typeof date !== "string") {
      return monthIn(cell) ?? unclear(words.cellErrors.month);
    }
    const whole = date.endsWith("-01") || (edge === "end" && date === lastDayOf(monthOf(date)));
    return whole ? monthOf(date) : unclear(words.cellErrors.wholeMonths);
  });
}

/** A month stands for its first or last day. */
export function dayOrMonth(edge: "begin" | "end"): Spelling {
  return ofCalendar((cell) => {
    const whole = monthIn(cell);
    if (!whole) return day(cell);
    return edge === "begin" ? `${whole}-01` : lastDayOf(whole);
  });
}

export const NO_VALUE = Symbol("no value");

/** `Null` is a family name, and `none` is an answer. */
const STAND_INS =
  /^(NULL|null|[(<]null[)>]|\\N|None|NaN|undefined|#?N\/A|n\/a|#NV|#N\/D|0000-00-00.*|00\.00\.0000)$/;
/** The first days of .NET, SQL Server and Excel, which they write for a date that was never set. */
const UNSET_DAY = /^((0\d|1[0-7])\d\d-\d\d(-\d\d)?|1899-12-3[01])$/;

/** Applies a spelling to a cell, unless an export or a spreadsheet has destroyed the value. */
export function unharmed(
  cell: string,
  spelling: Spelling | undefined,
): ReturnType<Spelling> | typeof NO_VALUE {
  if (STAND_INS.test(cell) && spelling !== confirmOrReject) return NO_VALUE;
  if (/^#(#+|[A-Z/0]+[!?])$/.test(cell)) {
    return unclear(words.cellErrors.spreadsheetError);
  }
  if (cell.includes("\ufffd")) {
    return unclear(words.cellErrors.lostLetter);
  }
  const value = cell && (spelling?.(cell) ?? cell);
  const isUnset =
    spelling && spelling !== identifier && typeof value === "string" && UNSET_DAY.test(value);
  return isUnset ? NO_VALUE : value;
}
