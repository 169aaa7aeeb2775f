import { chmod, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writeEnvelope } from "@weibel/codec";
import { inspectFile } from "@weibel/operations";
import { expect, test } from "vitest";
import { rawZip } from "../../packages/codec/test/support/raw-zip.js";
import { edited, entriesFor, xmlOf } from "../../packages/rules/test/support/messages.js";
import { has } from "../installing/support/programs.js";
import { install, office, rulesOf } from "../support/office.js";
import { ownXml, pairOfXml } from "../support/own-xsds.js";
import { launch, WEIBEL } from "../support/processes.js";
import { dropPair, entriesOf, pairOf, sample, samplePdf } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

const dossier = () => sample("2021-000102");
const FILE = "header.attachment[0].file[0].pathFileName";

async function wrapped(before, after, made = pairOf([dossier()])) {
  const pair = await made;
  return { ...pair, data: Buffer.concat([Buffer.from(before), pair.data, Buffer.from(after)]) };
}

function carelessly(edits, key = "2021-000102") {
  const message = edited(key, edits);
  return pairOf([message], entriesFor(message));
}

async function withEnvelope(change) {
  const pair = await pairOf([dossier()]);
  return { ...pair, envelope: { ...pair.envelope, ...change(pair.envelope) } };
}

/** The XML names the first file as `named`, and the zip has it as `zipped`. */
async function misnamed(named, zipped) {
  const message = edited("2021-000102", { [FILE]: named });
  const entries = entriesFor(message).map((entry) =>
    entry.path === named ? { ...zipped, content: samplePdf("the one") } : entry,
  );
  return { ...(await pairOf([message], [])), data: rawZip(entries) };
}

const NULS = "\0".repeat(255);
const latin1 = (text) => Buffer.from(text, "latin1");

// biome-ignore format: a table
const HABITS = [
  ["a zip that is filled up to a block", () => wrapped("", NULS), ["zip.padding"]],
  ["a line break after the zip", () => wrapped("", "\r\n"), ["zip.padding"]],
  ["a few bytes before the zip", () => wrapped("\r\n", ""), ["zip.padding"]],
  ["a filled-up zip of an unknown type", () => wrapped("", NULS, pairOfXml([ownXml()])), ["type.unchecked", "zip.padding"]],
  ["NULs after the XML", () => { const message = dossier(); return pairOf([message], entriesFor(message, xmlOf(message) + NULS)); }, ["xml.padding"]],
  ["no e-mail address", () => carelessly({ "header.extension.contactInformation.email": undefined }), ["element.missing"]],
  ["no product version", () => carelessly({ "header.sendingApplication.productVersion": undefined }), ["element.missing"]],
  ["a time in a date", () => carelessly({ "header.attachment[0].documentDate": "2026-03-02T00:00:00" }), ["value.invalid"]],
  ["the smallest date for none", () => carelessly({ "content.insuredPerson.dateOfBirth": { yearMonthDay: "0001-01-01" } }), ["value.placeholder-date"]],
  ["a form without a phone number", () => carelessly({ "header.extension.contactInformation.phone": undefined }, "2504-003700"), ["element.missing"]],
  ["a file name in another case", () => misnamed("a/brief.pdf", { path: "a/Brief.PDF" }), ["file.near-match"]],
  ["a file name in Latin-1", () => misnamed("a/Verfügung.pdf", { path: latin1("a/Verfügung.pdf"), flags: 0 }), ["file.path", "file.near-match"]],
  ["a file in another folder", () => misnamed("attachments/brief.pdf", { path: "attachments_00001/brief.pdf" }), ["file.near-match"]],
];

test.each(HABITS)("%s is delivered with a warning, as inspect foresees", async (_, make, rules) => {
  const site = await office();
  const pair = await make();
  await site.drop(pair);
  await site.idle();
  const [{ messages, folder }] = await site.deliveries();
  expect(messages.flatMap(rulesOf)).toEqual(rules);
  if (rules.includes("file.near-match")) {
    const path = join(folder, messages[0].header.attachment[0].file[0].pathFileName);
    expect(await readFile(path)).toEqual(samplePdf("the one"));
  }

  const desk = await scratchFolder();
  await dropPair(desk, pair, "x");
  const inspection = await inspectFile(join(desk, "data_x.zip"));
  expect(inspection.ok).toBe(true);
  expect([inspection, ...inspection.messages].flatMap(rulesOf)).toEqual(rules);
});

test("an impossible value is delivered as it was written", async () => {
  const site = await office();
  await site.drop(
    await carelessly({ "header.messageDate": "31.02.2026", "header.testDeliveryFlag": "nein" }),
  );
  await site.idle();
  expect(await site.delivered()).toMatchObject([
    { header: { messageDate: "31.02.2026", testDeliveryFlag: "nein" } },
  ]);
});

test("a zip that is cut off after a zip inside it does not pass for that one", async () => {
  const inner = await pairOf([dossier()]);
  const outer = rawZip([
    { path: "old.zip", content: inner.data, method: 0 },
    ...entriesOf([dossier()]),
  ]);
  const desk = await scratchFolder();
  await writeFile(join(desk, "cut.zip"), outer.subarray(0, inner.data.length + 60));
  expect((await inspectFile(join(desk, "cut.zip"))).ok).toBe(false);
});

test("a fault in another recipient's id does not keep our copy from us", async () => {
  const site = await office();
  const { envelope, data } = await withEnvelope(({ recipientId }) => ({
    recipientId: [...recipientId, "6-9-1"],
  }));
  await writeFile(join(site.config.sedex.inbox, "data_x.zip"), data);
  await writeFile(
    join(site.config.sedex.inbox, "envl_x.xml"),
    writeEnvelope(envelope).replace("6-9-1", "nobody"),
  );
  await site.idle();
  expect(await site.delivered()).toMatchObject([
    { findings: [{ severity: "warning", path: "envelope.recipientId[1]" }] },
  ]);
});

test("a pair whose file names are not UTF-8 is delivered", async () => {
  const site = await office();
  const { envelope, data } = await pairOf([dossier()]);
  const pathOf = (name) =>
    Buffer.concat([Buffer.from(`${site.config.sedex.inbox}/`), latin1(name)]);
  await writeFile(pathOf("data_März.zip"), data);
  await writeFile(pathOf("envl_März.xml"), writeEnvelope(envelope));
  await site.idle();
  expect([(await site.delivered()).length, await readdir(site.config.sedex.inbox)]).toEqual([
    1,
    [],
  ]);
});

test("receiving.reject makes a warning fatal", async () => {
  const site = await office({ receiving: { reject: ["zip.padding", "header.action"] } });
  await site.drop(await wrapped("", NULS));
  await site.receive(sample("2021-000102", { action: "5" }));
  await site.receive(sample("2021-000102", { messageDate: "never" }));
  expect((await site.delivered()).flatMap(rulesOf)).toEqual(["value.invalid"]);
  expect((await site.status()).rejections.flatMap(rulesOf).sort()).toEqual([
    "header.action",
    "zip.padding",
  ]);
});

const isRoot = process.getuid?.() === 0;

test.runIf(!isRoot || has("setpriv"))(
  "a pair that could not be read at first leaves no entry behind",
  async () => {
    const site = await install({ ingest: { grace: "1s" } });
    await site.drop(await pairOf([dossier()]), "x");
    const data = join(site.config.sedex.inbox, "data_x.zip");
    await chmod(data, 0o000);
    // Without these capabilities, root is bound by the mode like anyone.
    const bound = isRoot ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
    const [command, ...args] = [...bound, process.execPath, WEIBEL, "up"];
    launch(command, args, { env: site.env });
    const quarantine = async () => (await site.status()).quarantine.flatMap(rulesOf);
    await expect.poll(quarantine).toEqual(["pair.unreadable"]);
    await chmod(data, 0o644);
    await expect.poll(() => site.delivered()).toHaveLength(1);
    expect(await quarantine()).toEqual([]);
  },
);
