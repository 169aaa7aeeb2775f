import { canTranslate, LANGUAGES, translate } from "@weibel/words";
import { expect } from "vitest";

/** The finding, as the ledger would give it back, has a sentence of its own in each language. */
export function expectTranslated({ message, text }) {
  expect(text, message).toBeDefined();
  const stored = JSON.parse(JSON.stringify(text));
  expect(canTranslate(stored), message).toBe(true);
  expect(translate("en", stored)).toBe(message);
  const sentences = LANGUAGES.map((language) => translate(language, stored));
  expect(new Set(sentences).size, message).toBe(LANGUAGES.length);
  // The English may quote a library, which says such things of its own.
  const others = sentences.filter((sentence) => sentence !== message);
  expect(others.join("\n")).not.toMatch(/\{\w+(:\w+)?\}|undefined|\[object/);
  // A fragment that was passed as a plain string would stand in every language.
  expect(translate("de", stored)).not.toMatch(/\b(the|of|is|or|a|to|with|not) /);
}
