import { type Input, labelIn, type Part } from "@weibel/rules";
import type { Reader } from "../reader.js";
import type { Phrase, Phrases } from "../words/phrase.js";
import { codes, commonElements, standardElements } from "./element-words.js";
import { words } from "./words.js";

/** An annotation that is longer explains its element, and does not name it. */
const LONGEST_LABEL = 60;

/** XSDs differ in their capitals: `OtherPersonId`, `ourBusinessReferenceID`. */
const byLowerCase = (phrases: Phrases): Map<string, Phrase> =>
  new Map(Object.entries(phrases).map(([name, phrase]) => [name.toLowerCase(), phrase]));
const standard = byLowerCase(standardElements);
const common = byLowerCase(commonElements);
const coded = byLowerCase(codes);

type Named = Pick<Part, "name" | "labels">;

export function labelOf({ say, language }: Reader, { name, labels }: Named): string {
  const bare = name.replace(/^@/, "");
  const ours = (phrases: Map<string, Phrase>) => {
    const phrase = phrases.get(bare.toLowerCase());
    return phrase && say(phrase);
  };
  const short = (text: string | undefined) =>
    text && text.length <= LONGEST_LABEL ? text : undefined;
  // Nearly all annotations that name no language are German.
  const inLanguage = labels?.[language] ?? (language === "de" ? labels?.[""] : undefined);
  return (
    ours(standard) ??
    short(inLanguage) ??
    ours(common) ??
    short(labelIn(labels, language)) ??
    inWords(bare)
  );
}

/** An annotation that was too long for a label. */
export function explanationOf({ language }: Reader, { name, labels }: Named): string | undefined {
  const annotation = labelIn(labels, language) ?? "";
  return annotation.length > LONGEST_LABEL && !standard.has(name.toLowerCase())
    ? annotation
    : undefined;
}

/** `startOfUVGCover` is "Start of UVG cover". */
function inWords(name: string): string {
  const parts = name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+/gu) ?? [name];
  const text = parts
    .map((part) => (/^\p{Lu}{2}/u.test(part) ? part : part.toLowerCase()))
    .join(" ");
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export type Option = [value: string, label: string];

/** The values that an input offers, if it does not take any text. */
export function optionsOf(reader: Reader, { name, format, choices }: Input): Option[] | undefined {
  const { say, language, documentType } = reader;
  if (format === "boolean") {
    return [
      ["true", say(words.yes)],
      ["false", say(words.no)],
    ];
  }
  return (
    choices &&
    [...choices]
      .filter(([value]) => value !== "")
      .map(([value, labels]) => {
        const ours = coded.get(`${name} ${value}`.toLowerCase());
        if (ours && !labels[language]) return [value, say(ours)];
        const named = labelIn(labels, language) ?? (name === "documentType" && documentType(value));
        if (named) return [value, `${named} (${value})`];
        return [value, /^\p{L}+\p{Ll}\p{Lu}\p{L}+$/u.test(value) ? inWords(value) : value];
      })
  );
}

/** An input's value as it is read, not as it is coded. */
export function textOf(reader: Reader, input: Input): string {
  if (input.format === "tick") return reader.say(words.yes);
  if (input.format === "file") return input.value.replace(/^.*\//, "");
  return optionsOf(reader, input)?.find(([value]) => value === input.value)?.[1] ?? input.value;
}
