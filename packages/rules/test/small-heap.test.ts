import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { constants, deflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import { fileOf, rawZip } from "../../codec/test/support/raw-zip.js";
import { edited, xmlOf } from "./support/messages.js";

const MiB = 1024 ** 2;
const weibel = join(import.meta.dirname, "../../cli/bin/weibel.js");

/** What the built `weibel inspect` says with the default limits and a heap of 256 MB. */
async function inspect(bytes) {
  const command = ["--max-old-space-size=256", weibel, "inspect", await fileOf(bytes), "--json"];
  const run = promisify(execFile)(process.execPath, command, { maxBuffer: 256 * MiB });
  const { stdout, code = 0, signal = null } = await run.catch((error) => error);
  expect(signal).toBeNull();
  const { findings, messages } = JSON.parse(stdout);
  return { code, findings: [...findings, ...messages.flatMap((message) => message.findings)] };
}

/** An entry of `start` and then `unit` over and over. Flushed blocks can be joined as they are. */
function flood(start, unit, megabytes, path = "message.xml") {
  const block = (text) => deflateRawSync(text, { finishFlush: constants.Z_FULL_FLUSH });
  const megabyte = unit.repeat(Math.ceil(MiB / unit.length));
  const blocks = [block(start), ...Array(megabytes).fill(block(megabyte)), deflateRawSync("")];
  return { path, packed: Buffer.concat(blocks), size: start.length + megabytes * megabyte.length };
}

const bomb = flood("", "\0", 4000);
const attributes = Array.from({ length: MiB }, (_, index) => ` a${index.toString(36)}=""`).join("");
const record = "<message><content><insuranceInventory><insuranceQueryResult>";

// biome-ignore format: a table
test.each([
  ["a zip bomb", "unpackedSize", () => [..."123456"].map((path) => ({ ...bomb, path }))],
  ["a huge text node", "messageSize", () => [flood("<message>", "x", 1000)]],
  ["a huge text node of references", "messageSize", () => [flood("<message>", "&lt;", 1000)]],
  ["a huge text node in a record", "messageSize", () => [flood(record, "x", 1000)]],
  ["a huge attribute", "messageSize", () => [flood('<message a="', "x", 1000)]],
  ["a million attributes", "messageSize", () => [flood(`<message${attributes}`, " ", 1)]],
  ["a huge comment", "messageSize", () => [flood("<message><!--", "x", 1000)]],
  ["a huge CDATA section", "messageSize", () => [flood("<message><![CDATA[", "x", 1000)]],
  ["a huge DOCTYPE", "messageSize", () => [flood("<!DOCTYPE a [", "x", 1000)]],
  ["millions of elements", "messageSize", () => [flood("<message>", "<a/>", 1000)]],
  ["deep nesting", "nesting", () => [flood("<message>", "<a>", 1000)]],
])("%s is refused by limits.%s", async (_, limit, entries) => {
  expect(await inspect(rawZip(entries()))).toMatchObject({
    code: 1,
    findings: [{ severity: "error", message: expect.stringContaining(`limits.${limit}`) }],
  });
});

test("a zip with as many entries as limits.entries allows is read", async () => {
  const entries = Array.from({ length: 200_000 }, (_, index) => ({
    path: `attachments_00001/scan_${index}.tif`,
    method: 0,
  }));
  const { findings } = await inspect(rawZip(entries));
  expect(findings).toMatchObject([{ rule: "package.no-message" }]);
});

test("a bomb that understates its size is refused as damaged", async () => {
  for (const size of [1000, MiB]) {
    const { findings } = await inspect(rawZip([{ ...flood("<message>", "x", 1000), size }]));
    expect(findings).toMatchObject([{ rule: "zip.corrupt-entry" }]);
  }
});

test.each([
  ["<attachment/>", "<extension>"],
  ["<header/>", "<content>"],
  ["<elements/>", "</repeatedElement>\n</repeatedElements>"],
])("a quarter of a million %s within the limits give warnings", async (unit, before) => {
  const xml = xmlOf(edited("2504-003700")).replace(before, `${unit.repeat(250_000)}$&`);
  const result = await inspect(xml);
  expect(result.code).toBe(0);
  expect(result.findings.at(-1).rule).toBe("limit.findings");
});
