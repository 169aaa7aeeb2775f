import { fieldsOf } from "@weibel/codec";
import { catalogue, contentModelOf, meaningOfReceipt, rpTypes, rules } from "@weibel/rules";
import { words } from "@weibel/words";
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
