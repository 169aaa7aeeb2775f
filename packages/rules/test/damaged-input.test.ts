import { writeFile } from "node:fs/promises";
import { openPayload, sniffPayload } from "@weibel/codec";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { typeOf } from "../../../test/support/samples.js";
import { mutationsOf } from "../../codec/test/support/mutations.js";
import { fileOf, rawZip } from "../../codec/test/support/raw-zip.js";
import { refusalOf } from "../../codec/test/support/refusal.js";
import { hasErrors, messageJsonSchema, parseAccepted, pv, writeMessage } from "../src/index.js";
import { edited, entriesFor, readAll, readEntries, xmlOf } from "./support/messages.js";
import { expectTranslated } from "./support/translated.js";

const keys = ["2022-000102", "2065-003501", "2504-003700", "5211-000301", "5214-000701"];

/** An accepted message has an id, and premium reduction can work with it. Any is message JSON. */
function expectSound({ checked }) {
  for (const { message, type } of checked) {
    expect(messageJsonSchema.safeParse(JSON.parse(JSON.stringify(message))).error).toBeUndefined();
    message.findings.forEach(expectTranslated);
    if (hasErrors(message.findings)) continue;
    expect(message.unchecked ?? typeof message.header.messageId === "string").toBe(true);
    if (!type?.rp) continue;
    const { businessProcessId, messageDate, testDeliveryFlag } = pv.header;
    const header = z.object({ businessProcessId, messageDate, testDeliveryFlag });
    expect(() =>
      parseAccepted(z.object({ header, content: type.schema.shape.content }), message),
    ).not.toThrow();
  }
}

test.each(keys)("%s with damaged bytes gives a message or a finding", async (key) => {
  const message = edited(key);
  const xml = Buffer.from(writeMessage(typeOf(key), message));
  const property = fc.asyncProperty(mutationsOf(xml), async (bytes) => {
    expectSound(await readEntries(entriesFor(message, bytes)));
  });
  await fc.assert(property, { seed: 8, numRuns: 200 });
});

test.each(keys)("%s with any element removed, repeated or replaced does too", async (key) => {
  const message = edited(key);
  const substitutes = [undefined, "", "x", { x: "1" }, JSON.parse('{"__proto__":{"x":"1"}}')];
  async function vary(parent) {
    for (const [name, original] of Object.entries(parent)) {
      for (const substitute of [...substitutes, [original, original]]) {
        parent[name] = substitute;
        expectSound(
          await readEntries([{ path: "message.xml", content: xmlOf(message) }, ...files]),
        );
      }
      parent[name] = original;
      if (typeof original === "object") await vary(original);
    }
  }
  const [, ...files] = entriesFor(message);
  await vary(message);
});

test.each([
  ["small files", 0],
  ["a file that is streamed", 300_000],
])("a damaged zip with %s gives the same message or an error", async (_, padding) => {
  const entries = entriesFor(edited("2057-002501"));
  entries[1].content = Buffer.concat([entries[1].content, Buffer.alloc(padding)]);
  const [{ digest }] = (await readEntries(entries)).checked;
  const path = await fileOf("");
  const outcomes = new Set();
  const property = fc.asyncProperty(mutationsOf(rawZip(entries)), async (bytes) => {
    await writeFile(path, bytes);
    if ((await sniffPayload(path)).format === "xml") return;
    const refusal = await refusalOf(async () => {
      const payload = await openPayload(path);
      const { findings, checked } = await readAll(payload).finally(payload.close);
      if (!hasErrors(findings)) expect(checked.map((each) => each.digest)).toEqual([digest]);
      outcomes.add(hasErrors(findings) ? "rejected" : "accepted");
    });
    if (refusal) outcomes.add("refused");
  });
  await fc.assert(property, { seed: 9, numRuns: 500 });
  expect([...outcomes].toSorted()).toEqual(["accepted", "refused", "rejected"]);
});
