import { existsSync } from "node:fs";
import { readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeEnvelope } from "@weibel/codec";
import { linesOfDelivery } from "@weibel/ledger";
import { SECOND } from "@weibel/runtime";
import { expect, test } from "vitest";
import { filesBelow, install, office, readLines, rulesOf } from "../support/office.js";
import { entriesOf, offices, pairOf, sample, samplePdf } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

test("a package appears with its messages as JSON and its attachments under their paths", async () => {
  const site = await office();
  const message = sample("2021-000102");
  await site.receive(message);

  const [delivery] = await site.deliveries();
  expect(delivery).toMatchObject({ recipientId: offices.fund, messageType: "2021" });
  expect(delivery.messages).toEqual([{ ...message, findings: [] }]);
  expect(delivery.files).toEqual([
    "attachments_00001/Begleitbrief.pdf",
    "attachments_00001/Beilage.pdf",
    "messages.jsonl",
  ]);
  expect(await readFile(join(delivery.folder, delivery.files[1]))).toEqual(samplePdf("Beilage"));
  expect(await readdir(join(site.config.dataDir, "staging"))).toEqual([]);
});

test("a bad message is rejected alone, and its files stay behind", async () => {
  const site = await office();
  const [good, bad] = [sample("2057-002501"), sample("2057-002501", { senderId: offices.suva })];
  bad.header.attachment[0].file[0].pathFileName = "attachments_00002/secret.pdf";
  const broken = { path: "message_00003.xml", content: "<message><header>" };
  await site.drop(await pairOf([good], [...entriesOf([bad, good]), broken]));
  await site.idle();

  const [delivery] = await site.deliveries();
  expect(delivery.messages.map(({ header }) => header.messageId)).toEqual([good.header.messageId]);
  expect(delivery.files).not.toContain("attachments_00002/secret.pdf");
  const { rejections } = await site.status();
  expect(rejections.flatMap(rulesOf).sort()).toEqual(["envelope.sender", "xml.malformed"]);
});

test("a package with no accepted message is only announced", async () => {
  const site = await office();
  const { envelope, data } = await pairOf([sample("2021-000101")]);
  await site.drop({ envelope: { ...envelope, senderId: "6-099000-1" }, data });
  await site.idle();
  expect(await site.deliveries()).toEqual([]);
  expect(await site.notices()).toMatchObject([{ type: "message.rejected" }]);
  expect((await site.status()).rejections.flatMap(rulesOf)).toEqual(["envelope.sender"]);
});

test("a file is delivered at the path that the message gives, however the zip spells it", async () => {
  const site = await office();
  const message = sample("2021-000101");
  const path = "attachments_00001/Verfügung  März.pdf";
  message.header.attachment[0].file[0].pathFileName = path;
  const [xml, file] = entriesOf([message]);
  const entries = [
    xml,
    { ...file, path: path.normalize("NFD") },
    { path: "__MACOSX/._message_00001.xml", content: "litter" },
    { path: "messages.jsonl", content: "not a message" },
  ];
  await site.drop(await pairOf([message], entries));
  await site.idle();

  const [delivery] = await site.deliveries();
  expect(delivery.files).toEqual(["_messages.jsonl", path, "messages.jsonl"]);
  expect(rulesOf(delivery.messages[0])).toEqual(["file.path", "file.unreferenced"]);
});

test("the records of a big list go to records.jsonl", async () => {
  const site = await office();
  const message = sample("5214-000701");
  const [
    {
      statementPerson: [entry],
    },
  ] = message.content.statement.statementContributionYear;
  message.content.statement.statementContributionYear = [
    { year: "2024", statementPerson: Array(300).fill(entry) },
    { year: "2025", statementPerson: [entry] },
  ];
  await site.receive(message);

  const [{ folder, messages }] = await site.deliveries();
  expect(messages[0].recordCount).toBe("301");
  expect(messages[0].content.statement.statementContributionYear).toEqual([
    { year: "2024" },
    { year: "2025" },
  ]);
  expect(await readLines(join(folder, "records.jsonl"))).toEqual([
    ...Array(300).fill({ year: "2024", ...entry }),
    { year: "2025", ...entry },
  ]);
});

test("large messages are read back a few at a time, and delivered whole and in order", async () => {
  const site = await office();
  const messages = [..."abcdefg"].map((letter) => ({ letter, text: letter.repeat(400_000) }));
  const entries = messages.map(({ letter, text }) => ({
    path: `message_${letter}.xml`,
    content: `<message><header><messageId>${letter}</messageId><messageType>2021</messageType>
      <subMessageType>009999</subMessageType></header><content><text>${text}</text></content></message>`,
  }));
  await site.drop(await pairOf([sample("2021-000101")], entries));
  await site.idle();

  const [{ messages: delivered, packageId }] = await site.deliveries();
  expect(delivered.map(({ content }) => content.text)).toEqual(messages.map(({ text }) => text));
  const pages = [];
  for await (const page of linesOfDelivery(site.gateway.ledger.db, { id: packageId, packageId }))
    pages.push(page.length);
  expect(Math.max(...pages)).toBeLessThanOrEqual(3);
});

test("a bare XML payload is a message too", async () => {
  const site = await office();
  const message = sample("5202-000401");
  const { envelope } = await pairOf([message]);
  await writeFile(join(site.config.sedex.inbox, "data_x.xml"), entriesOf([message])[0].content);
  await writeFile(join(site.config.sedex.inbox, "envl_x.xml"), writeEnvelope(envelope));
  await site.idle();
  expect(await site.delivered()).toEqual([{ ...message, findings: [] }]);
});

test("an unknown type is delivered untouched and marked unchecked", async () => {
  const site = await office();
  const { envelope } = await pairOf([sample("2021-000101")]);
  const data = Buffer.from("id;amount\r\n1;2\r\n");
  await writeFile(join(site.config.sedex.inbox, "data_x.csv"), data);
  await writeFile(
    join(site.config.sedex.inbox, "envl_x.xml"),
    writeEnvelope({ ...envelope, messageType: "99" }),
  );
  await expect
    .poll(
      () => {
        site.clock.advance(5 * SECOND);
        return site.deliveries();
      },
      { interval: 200 },
    )
    .toHaveLength(1);

  const [{ folder, files, messages, messageType }] = await site.deliveries();
  expect([messageType, ...files]).toEqual(["99", "data_x.csv", "envl_x.xml", "messages.jsonl"]);
  expect(await readFile(join(folder, "data_x.csv"))).toEqual(data);
  expect(messages[0].unchecked).toBe(true);
  expect(rulesOf(messages[0])).toEqual(["type.unchecked"]);
});

test("an unknown subtype keeps its XML and files, and a withdrawn type is named as such", async () => {
  const site = await office();
  const message = sample("2057-002501");
  const [xml, ...files] = entriesOf([message]);
  const newer = { ...xml, content: xml.content.replaceAll("002501", "002599") };
  await site.drop(await pairOf([message], [newer, ...files]), "a");
  await site.idle();
  const old = await pairOf(
    [message],
    [{ ...xml, content: xml.content.replaceAll("2057", "2003") }],
  );
  await site.drop({ ...old, envelope: { ...old.envelope, messageType: "2003" } }, "b");
  await site.idle();

  const [subtype, withdrawn] = await site.deliveries();
  expect(rulesOf(subtype.messages[0])).toEqual(["type.unchecked"]);
  expect(await readFile(join(subtype.folder, xml.path), "utf8")).toBe(newer.content);
  expect(subtype.files).toEqual(
    expect.arrayContaining([...files.map(({ path }) => path), "data_a.zip"]),
  );
  expect(rulesOf(withdrawn.messages[0])).toEqual(["type.withdrawn"]);
});

test("a zip that cannot be trusted is quarantined as a whole", async () => {
  const site = await office({ limits: { entries: 2 } });
  await site.receive(sample("2021-000102"));
  await site.drop(await pairOf([sample("2021-000101")], [{ path: "scan.pdf", content: "%PDF-" }]));
  await site.idle();
  const { quarantine } = await site.status();
  expect(quarantine.flatMap(rulesOf).sort()).toEqual(["limit.entries", "package.no-message"]);
});

test("while the delivery folder is away, the work waits visibly and the folder is not remade", async () => {
  const site = await office();
  const { folder } = site.config.delivery;
  await rename(folder, `${folder}.away`);
  await site.drop(await pairOf([sample("2021-000101")]));
  await expect
    .poll(async () => (await site.status()).failing)
    .toMatchObject([{ queue: "deliver", error: expect.stringContaining("is missing") }]);
  expect(existsSync(folder)).toBe(false);

  await rename(`${folder}.away`, folder);
  await site.idle();
  expect(await site.delivered()).toHaveLength(1);
});

test("a folder that arrived, but was not recorded, is not written again after it was taken", async () => {
  const site = await office();
  await site.sql("alter table delivery add constraint crash check (delivered_at is null)");
  await site.drop(await pairOf([sample("2021-000101")]));
  await expect.poll(async () => (await site.status()).failing).toHaveLength(1);
  await rm((await site.deliveries())[0].folder, { recursive: true });

  await site.sql("alter table delivery drop constraint crash");
  await site.idle();
  expect(await site.deliveries()).toEqual([]);
  expect(await site.sql("select state from package")).toEqual([{ state: "delivered" }]);
});

test.runIf(existsSync("/dev/shm"))(
  "the delivery folder may be on another file system",
  async () => {
    const folder = await scratchFolder("/dev/shm");
    const site = await install({ dataDir: await scratchFolder(tmpdir()), delivery: { folder } });
    await site.start();
    await site.receive(sample("2021-000101"));
    expect(await filesBelow(folder)).toHaveLength(2);
    expect(await readdir(join(folder, ".weibel-staging"))).toEqual([]);
    await site.stop();
  },
);
