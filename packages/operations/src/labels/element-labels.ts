import type { Field } from "@weibel/codec";
import { labelIn } from "@weibel/rules";
import { catalogueElements } from "../words/catalogue-elements.js";
import { commonElements } from "../words/common-elements.js";
import { type Language, type Phrase, type Phrases, translate } from "../words/phrase.js";
import { standardCodes, standardElements } from "../words/standard-elements.js";

// What compose forms, pages and cover sheets call an XML element.

/** An annotation that is longer explains its element, and does not name it. */
const LONGEST_LABEL = 60;

/** XSDs differ in their capitals: `OtherPersonId`, `ourBusinessReferenceID`. */
function inAnyCase(phrases: Phrases): (name: string) => Phrase | undefined {
  const map = new Map(Object.entries(phrases).map(([key, phrase]) => [key.toLowerCase(), phrase]));
  return (name) => map.get(name.toLowerCase());
}

const standard = inAnyCase(standardElements);
const ofCatalogue = inAnyCase(catalogueElements);
const common = inAnyCase(commonElements);
const standardCode = inAnyCase(standardCodes);

export interface NamedElement {
  name: string;
  /** Its annotations, by language. */
  labels?: Field["labels"] | undefined;
  inCatalogue?: boolean;
}

export function elementLabel(language: Language, element: NamedElement): string {
  const { labels, inCatalogue } = element;
  const name = element.name.replace(/^(@|\{.*\})/, "");
  const ours = (phrase: Phrase | undefined) => phrase && translate(language, phrase);
  const short = (text: string | undefined) =>
    text && text.length <= LONGEST_LABEL ? text : undefined;
  // Nearly all annotations that name no language are German.
  const annotation = labels?.[language] ?? (language === "de" ? labels?.[""] : undefined);
  return (
    ours(standard(name)) ??
    ours(inCatalogue ? ofCatalogue(name) : undefined) ??
    short(annotation) ??
    ours(common(name)) ??
    short(labelIn(labels, language)) ??
    spelledOut(name)
  );
}

/** An annotation that was too long for a label. */
export function elementExplanation(language: Language, { name, labels }: NamedElement) {
  const annotation = labelIn(labels, language) ?? "";
  return annotation.length > LONGEST_LABEL && !standard(name) ? annotation : undefined;
}

/** What a code of the eCH standards stands for. */
export function codeLabel(language: Language, name: string, value: string): string | undefined {
  const phrase = standardCode(`${name} ${value}`);
  return phrase && translate(language, phrase);
}

/** `startOfUVGCover` is "Start of UVG cover". */
export function spelledOut(name: string): string {
  const text = name
    .replace(/(\p{Ll})(?=[\p{Lu}\d])|(\p{Lu})(?=\p{Lu}\p{Ll})|_/gu, "$1$2 ")
    .replace(/ \p{Lu}(?=\p{Ll})/gu, (start) => start.toLowerCase());
  return text.charAt(0).toUpperCase() + text.slice(1);
}
