import { fieldsOf } from "@weibel/codec";
import { catalogue, contentModelOf, meaningOfReceipt, rpTypes, rules } from "@weibel/rules";
import { expect, test } from "vitest";
import { receipts } from "../../packages/console/src/words/events.js";
import { messageFindings } from "../../packages/console/src/words/message-findings.js";
import { packageFindings } from "../../packages/console/src/words/package-findings.js";
import { typeName } from "../../packages/console/src/words/type-names.js";
import { catalogueElements } from "../../packages/operations/src/words/catalogue-elements.js";
import { commonElements } from "../../packages/operations/src/words/common-elements.js";
import { standardElements } from "../../packages/operations/src/words/standard-elements.js";
import { rpOperationRules } from "../../packages/rules/src/rulebook/rp-operation-rules.js";
import { sendingRules } from "../../packages/rules/src/rulebook/sending-rules.js";

test("every rule that a message or a package can break has plain words", () => {
  const worded = { ...packageFindings, ...messageFindings };
  const aboutRequests = { ...sendingRules, ...rpOperationRules };
  expect(Object.keys(rules).filter((id) => !(id in worded || id in aboutRequests))).toEqual([]);
});

test("every known receipt code has words, and every type an English name of its own", () => {
  const codes = Array.from({ length: 900 }, (_, index) => String(index + 100));
  const known = codes.filter((code) => meaningOfReceipt(code).text !== meaningOfReceipt("0").text);
  expect(Object.keys(receipts)).toEqual(known);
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
  const elements = { ...standardElements, ...commonElements, ...catalogueElements };
  expect(shown.filter((name) => !(name in elements))).toEqual([]);
});
