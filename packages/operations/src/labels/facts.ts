import { fieldsOf, isRecord, type Model, membersInOrder, SEDEX_ID, TEXT } from "@weibel/codec";
import { formatAhvNumber, isPortal, labelIn, parseAhvNumber, rpTypes } from "@weibel/rules";
import { type Language, lookUp, swissDay, type Text, translate, words } from "@weibel/words";
import type { Directory } from "../composing/directory.js";
import { codeLabel, elementExplanation, elementLabel } from "./element-labels.js";

/** One element as a reader sees it: a value, or a group of facts. */
export interface Fact {
  /** The element's name, if it is one. */
  name?: string;
  label: string;
  /** An annotation that is too long for a label. */
  explanation?: string | undefined;
  value?: string;
  /** The name of what `value` is the code for. */
  meaning?: string | undefined;
  facts?: Fact[];
}

/** They only wrap a form's fields, or repeat the message type. */
const WRAPPERS = ["elements", "repeatedElements", ...Object.keys(rpTypes)];
const DATES = ["date", "dateTime", "gYearMonth"];
const DATE_PART = /^year(Month(Day)?)?$/;
const COUNTRY = /^(country|countryId|countryIdISO2|premiumCountry)$/;
/** The FSO's numbers of Switzerland and its neighbours. */
// biome-ignore format: a table
const COUNTRIES = { 8100: "CH", 8207: "DE", 8212: "FR", 8218: "IT", 8222: "LI", 8229: "AT" };
const REASONS = {
  decreeRejectReason: "decree",
  stopRejectReason: "stop",
  mutationReason: "mutation",
  queryRejectReason: "premiumQuery",
};

/** Puts elements into a reader's words, and leaves out no value. */
export class Wording {
  readonly language: Language;
  readonly #directory: Directory;
  readonly #inCatalogue: boolean;
  readonly #countries: Intl.DisplayNames;

  /** In a type from an XSD, a name may mean something else than in the catalogue. */
  constructor(language: Language, directory: Directory, inCatalogue: boolean) {
    this.language = language;
    this.#directory = directory;
    this.#inCatalogue = inCatalogue;
    this.#countries = new Intl.DisplayNames(language, { type: "region", fallback: "none" });
  }

  say = (text: Text) => translate(this.language, text);

  /** A group's members in the order of the XML. The member `apart` is shown somewhere else. */
  factsOf(group: Record<string, unknown>, model: Model | undefined, apart?: unknown): Fact[] {
    return membersInOrder(group).flatMap(([name, value]): Fact | Fact[] => {
      if (value === apart || /^@(xmlns|xsi:)/.test(name)) return [];
      const field = fieldAt(model, name);
      const typeName = isRecord(value) ? String(value["@xsi:type"] ?? "") : "";
      const inner = (typeName && field?.typeNamed?.(typeName)) || field?.model;
      const element = { name, labels: field?.labels, inCatalogue: this.#inCatalogue };
      const term = {
        name,
        label: elementLabel(this.language, element),
        explanation: elementExplanation(this.language, element),
      };
      if (!isRecord(value)) {
        const simple = name === TEXT && model?.kind === "sequence" ? model.text : inner;
        return { ...term, ...this.valueOf(name, value, simple) };
      }
      const form = this.#inCatalogue ? formFields(name, value) : undefined;
      if (form) return this.factsOf(form, undefined);
      const facts = this.factsOf(value, inner, apart);
      if (this.#inCatalogue && WRAPPERS.includes(name) && value === group[name]) return facts;
      const [only, another] = facts;
      const isPartialDate = !another && /date/i.test(name) && DATE_PART.test(only?.name ?? "");
      return isPartialDate ? { ...only, ...term } : { ...term, facts };
    });
  }

  valueOf(name: string, given: unknown, model?: Model): { value: string; meaning?: string } {
    if (typeof given === "boolean") {
      return { value: this.say(given ? words.cover.yes : words.cover.no) };
    }
    const text = String(given ?? "");
    const simple = model?.kind === "simple" ? model : undefined;
    const meaning =
      this.#meaningOf(name, text) ?? labelIn(simple?.choices?.get(text), this.language);
    // A reference such as 2026-01 is no month, so the type decides where there is one.
    const isDate = simple
      ? DATES.includes(simple.builtIn ?? "")
      : DATE_PART.test(name) || /^\d{4}-\d\d-\d\d$/.test(text);
    const isVn = name === "vn" && parseAhvNumber(text) === text;
    const value = isDate ? swissDate(text) : isVn ? formatAhvNumber(text) : text;
    return { value: value.trim() ? value : "–", ...(meaning && { meaning }) };
  }

  #meaningOf(name: string, code: string): string | undefined {
    if (SEDEX_ID.test(code)) {
      return (
        this.#directory.nameOf(code) ?? (isPortal(code) ? this.say(words.cover.portal) : undefined)
      );
    }
    if (/documentType$/i.test(name))
      return this.#directory.documentTypes.nameOf(code, this.language);
    if (COUNTRY.test(name)) {
      const region = lookUp<string>(COUNTRIES, code) ?? code;
      return /^[A-Z]{2}$/.test(region) ? this.#countries.of(region) : undefined;
    }
    const ours =
      lookUp(words.catalogueCodes, `${name} ${code}`) ??
      lookUp(words.rpReasons, `${lookUp(REASONS, name)} ${code}`);
    return ours && this.#inCatalogue ? this.say(ours) : codeLabel(this.language, name, code);
  }
}

/** A code's name, with the code behind it. */
export function inWords({ value = "", meaning }: Pick<Fact, "value" | "meaning">): string {
  return meaning ? `${meaning} (${value})` : value;
}

function fieldAt(model: Model | undefined, key: string) {
  const isAttribute = key.startsWith("@") && model?.kind === "sequence";
  return isAttribute ? model.attributes?.get(key.slice(1)) : fieldsOf(model).get(key);
}

/** An eForm's fields and groups come under their own names, unless they hold anything else. */
function formFields(key: string, { name, ...rest }: Record<string, unknown>) {
  const inner = lookUp({ element: "value", repeatedElement: "elements" }, key);
  if (!inner || typeof name !== "string" || /^[@#]/.test(name)) return undefined;
  return Object.keys(rest).every((other) => other === inner)
    ? { [name]: rest[inner] ?? "" }
    : undefined;
}

function swissDate(text: string): string {
  const [day = "", time] = text.split("T");
  return time === undefined ? swissDay(day) : `${swissDay(day)} ${time.replace("Z", " UTC")}`;
}
