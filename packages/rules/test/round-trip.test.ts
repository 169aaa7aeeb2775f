import { text } from "node:stream/consumers";
import { buildXml, defaultLimits, readXml, writeXml } from "@weibel/codec";
import fc from "fast-check";
import { XMLParser } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { catalogue, keyOf, readRecords, streamList, writeMessage } from "../src/index.js";
import { formOf } from "../src/write-message.js";
import { messagesOf } from "./support/generated-messages.js";
import { entriesFor, readEntries } from "./support/messages.js";

const recordElements = {
  decreeInventory: "decreeInventoryElement",
  insuranceInventory: "insuranceQueryResult",
  premiumQuery: "person",
  premiumQueryResult: "premiumInsuredPerson",
};

/** What the big lists deliver: the content without its records, and the records. */
function split({ statement, ...content }) {
  if (statement) {
    const years = statement.statementContributionYear;
    const statementContributionYear = years?.map(({ year }) => ({ year }));
    return [
      { statement: { ...statement, statementContributionYear } },
      (years ?? []).flatMap(({ year, statementPerson = [] }) =>
        statementPerson.map((person) => ({ year, ...person })),
      ),
    ];
  }
  const [[name, list]] = Object.entries(content);
  const { [recordElements[name]]: records = [], ...frame } = list;
  return [{ [name]: frame }, records];
}

const otherParser = new XMLParser({
  preserveOrder: true,
  removeNSPrefix: true,
  ignoreDeclaration: true,
  parseTagValue: false,
  trimValues: false,
  // Without it, character references stay as they are.
  htmlEntities: true,
});

function elementOf(node) {
  const [[name, nodes]] = Object.entries(node);
  const children = nodes.filter((child) => !("#text" in child)).map(elementOf);
  const text = children.length > 0 ? "" : nodes.map((child) => child["#text"]).join("");
  return { name, text, children };
}

describe.each(catalogue.map((type) => [keyOf(type), type]))("%s", (key, type) => {
  // The forms share two schemas.
  const runs = { seed: Number(key.replace("-", "")), numRuns: type.family === "eform" ? 5 : 25 };

  test("reads back what was written", async () => {
    const property = fc.asyncProperty(messagesOf(type), async (written) => {
      const entries = entriesFor(written, writeMessage(type, written));
      const { message, checked } = await readEntries(entries, { direction: "sending" });
      const [content, records] = type.list ? split(written.content) : [written.content, []];
      const batches = [];
      for await (const batch of readRecords(checked[0].file, defaultLimits)) batches.push(batch);
      expect(message.findings.filter(({ severity }) => severity === "error")).toEqual([]);
      expect(message.header).toEqual(written.header);
      expect(message.content).toEqual(content);
      expect(batches.flat()).toEqual(records);
      expect(await text(streamList(type, written))).toBe(entries[0].content);
    });
    await fc.assert(property, runs);
  });

  test("is written alike by xmlbuilder2 and by the writer of bundles", () => {
    const property = fc.property(messagesOf(type), (message) => {
      expect(writeXml(formOf(type), message)).toBe(buildXml(formOf(type), message));
    });
    fc.assert(property, runs);
  });

  test("reads as fast-xml-parser reads it", () => {
    const property = fc.property(messagesOf(type), (message) => {
      const xml = writeMessage(type, message);
      const root = otherParser.parse(xml).find((node) => "message" in node);
      expect(readXml(Buffer.from(xml)).root).toEqual(elementOf(root));
    });
    fc.assert(property, runs);
  });
});
