import { elementFromJson, isRecord, SchemaFolder } from "@weibel/codec";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { bundleFolder, reference } from "../../../test/support/reference.js";
import { catalogue, examine, grade, keyOf, writeMessage } from "../src/index.js";
import { messagesOf } from "./support/generated-messages.js";

const verified = catalogue.filter((type) => type.xsdVerified);

// One past each length that an XSD sets, and values at the edge of the other types.
// biome-ignore format: a list of values
const oddValues = [
  ...[3, 11, 13, 16, 21, 31, 37, 41, 51, 61, 101, 129, 251].map((length) => "1".repeat(length)),
  "", "0", "3", "-1", "999", "1.234", "1.5", "x", "ü@x.ch", "x@ü.ch", "x@y.ü", "TRUE", "0000-01-01",
  "2026", "2026-01", "2026-01-01", "2026-01-01T00:00:00", "18446744073709551616",
];

/** Each place in a message that holds a value, as its parent and its name. */
function placesIn(value, path = "") {
  if (Array.isArray(value)) return placesIn(value[0], path);
  return Object.entries(value).flatMap(([name, member]) =>
    isRecord(member) || Array.isArray(member)
      ? placesIn(member, `${path}${name}.`)
      : [{ parent: value, name, path: path + name }],
  );
}

describe.skipIf(!reference)("the publishers' XSDs", () => {
  const schemas = {};
  beforeAll(async () => {
    schemas.folder = await SchemaFolder.open(bundleFolder);
  });
  const violations = (type, message) =>
    schemas.folder.validate(type.namespace, Buffer.from(writeMessage(type, message)));

  test("exist for every type of the catalogue, which calls each verified", () => {
    const withXsd = catalogue.filter((type) => schemas.folder.has(type.namespace));
    expect(withXsd.map(keyOf)).toEqual(verified.map(keyOf));
    expect(verified).toEqual(catalogue);
  });

  describe.each(verified.map((type) => [keyOf(type), type]))("%s", (key, type) => {
    test("what we write is valid", () => {
      const messages = fc.oneof(messagesOf(type), messagesOf(type, { full: true }));
      const property = fc.property(messages, (message) => {
        expect(violations(type, message)).toEqual([]);
      });
      fc.assert(property, { seed: 6, numRuns: type.family === "eform" ? 4 : 20 });
    });

    // The forms share two schemas, and the test above has tried each form's own XSD.
    const standsForOthers = type.family !== "eform" || ["2504-003700", "2513-001460"].includes(key);

    if (!standsForOthers) return;

    test("no value that the XSD refuses gets past the checks on sending", () => {
      const [message] = fc.sample(messagesOf(type, { full: true }), { seed: 7, numRuns: 1 });
      const slipped = [];
      let passed = 0;
      for (const { parent, name, path } of placesIn(message)) {
        const original = parent[name];
        for (const value of oddValues) {
          parent[name] = value;
          const root = elementFromJson("message", message);
          const read = examine({ root }, { direction: "sending" });
          const blocked = read.faults.some((f) => grade(f, "sending", type)?.severity === "error");
          if (blocked || read.type !== type) continue;
          passed += 1;
          if (violations(type, read).length > 0) slipped.push(`${path} = ${value}`);
        }
        parent[name] = original;
      }
      expect(slipped).toEqual([]);
      expect(passed).toBeGreaterThan(100);
    });
  });
});
