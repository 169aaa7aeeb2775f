import type { Field } from "@weibel/codec";
import { labelIn } from "@weibel/rules";
import type { Reader } from "../reader.js";
import { lookUp } from "../words/phrase.js";
import { elements, standardElements } from "./words.js";

/** An annotation that is longer explains its element, and does not name it. */
const LONGEST_LABEL = 60;

/**
 * What a page calls an element. In a type from an XSD, its annotation comes first, and of our words
 * only those of the eCH standards apply: an `amount` may mean anything there.
 */
export function labelOf({ say, language }: Reader, key: string, field?: Field, fromXsd = false) {
  const short = (text: string | undefined) =>
    text && text.length <= LONGEST_LABEL ? text : undefined;
  const ours = lookUp(fromXsd ? standardElements : elements, key);
  return (
    (fromXsd && short(field?.labels?.[language])) ||
    (ours && say(ours)) ||
    short(labelIn(field?.labels, language)) ||
    spelledOut(key)
  );
}

/** `childFirstName` as "Child first name". Abbreviations such as the end of `totalAPG` stay. */
function spelledOut(key: string): string {
  const text = key
    .replace(/^(@|#|\{.*\})/, "")
    .replace(/(\p{Ll})(?=[\p{Lu}\d])|(\p{Lu})(?=\p{Lu}\p{Ll})|_/gu, "$1$2 ")
    .replace(/ \p{Lu}(?=\p{Ll})/gu, (start) => start.toLowerCase());
  return text.charAt(0).toUpperCase() + text.slice(1);
}
