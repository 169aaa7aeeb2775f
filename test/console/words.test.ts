import { fieldsOf } from "@weibel/codec";
import { EVENT_KINDS } from "@weibel/ledger";
import { MESSAGE_OUTCOMES } from "@weibel/operations";
import { catalogue, contentModelOf, meaningOfReceipt, rpTypes, rules } from "@weibel/rules";
import { inEnglish, isText, translate, words } from "@weibel/words";
import { expect, test } from "vitest";
import { typeName } from "../../packages/console/src/type-names.js";

test("every rule has plain words, and no words are left of a rule that is gone", () => {
  expect(Object.keys(words.rules).sort()).toEqual(Object.keys(rules).sort());
});

test("every known receipt code has words, and every type an English name of its own", () => {
  const codes = Array.from({ length: 900 }, (_, index) => String(index + 100));
  const known = codes.filter((code) => meaningOfReceipt(code).text !== meaningOfReceipt("0").text);
  expect(Object.keys(words.receipts)).toEqual(known);
  const names = catalogue.map((type) => typeName("en", type.messageType, type.subMessageType));
  expect(names.filter((name) => / \d{4}$/.test(name))).toEqual([]);
});

test("every element of the catalogue's contents has a label", () => {
  const namesIn = (model) =>
    [...fieldsOf(model)].flatMap(([name, field]) => [name, ...namesIn(field.model)]);
  const names = new Set(catalogue.flatMap((type) => namesIn(contentModelOf(type))));
  // These hold a form's fields or repeat the message type, and a page shows only what is inside.
  const wrappers = /^((repeatedE|e)lements?|name|value)$/;
  const shown = [...names].filter((name) => !wrappers.test(name) && !(name in rpTypes));
  expect(shown).toContain("statementContributionYear");
  const elements = {
    ...words.standardElements,
    ...words.commonElements,
    ...words.catalogueElements,
  };
  expect(shown.filter((name) => !(name in elements))).toEqual([]);
});

const OTHERS = ["de", "fr", "it"];
const namesOf = (text) => OTHERS.map((language) => translate(language, text)).join(" | ");

test("a sentence or a name of several words has one translation, wherever it stands", () => {
  // Elements are labelled as their standards name them, and single words differ by their grammar.
  const groups = Object.entries(words).filter(([group]) => !group.endsWith("Elements"));
  const texts = groups.flatMap(([, group]) => Object.values(group)).filter(isText);
  const phrases = texts.filter((text) => inEnglish(text).includes(" "));
  expect(phrases.length).toBeGreaterThan(500);
  const first = new Map(phrases.map((text) => [inEnglish(text), namesOf(text)]));
  expect(phrases.filter((text) => first.get(inEnglish(text)) !== namesOf(text))).toEqual([]);
});

test.each([
  ["de", "zurückgewiesen"],
  ["fr", "rejeté"],
  ["it", "respinto"],
  ["en", "declined"],
])("in %s, the one filter that finds a declined decree is called %s", (language, word) => {
  expect(translate(language, words.messages.decreeDeclined)).toContain(word);
  const named = (outcome) => translate(language, words.states[outcome]).toLowerCase() === word;
  expect(MESSAGE_OUTCOMES.filter(named)).toEqual(["declined"]);
});

test("every event has words", () => {
  const types = EVENT_KINDS.flatMap(({ types }) => types);
  expect(Object.keys(words.events).sort()).toEqual(types.sort());
});
