import { existsSync, watch } from "node:fs";
import {
  cp,
  mkdir,
  readdir,
  readFile,
  rename,
  rm,
  stat,
  symlink,
  writeFile,
} from "node:fs/promises";
import { join } from "node:path";
import { filesIn, inspectFile, parseJson, send } from "@weibel/operations";
import { MINUTE } from "@weibel/runtime";
import { describe, expect, onTestFinished, test } from "vitest";
import { doc, draft, draftFiles, refusedFor, sendFrom, unzip } from "../support/network.js";
import { install, office, participants, rulesOf, testClock } from "../support/office.js";
import { ROOT } from "../support/processes.js";
import { reference, schemasFolder } from "../support/reference.js";
import { inventedInsuredPerson, offices, sample, samplePdf } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

const insuredPerson = inventedInsuredPerson(1);
const asOffice = (more) => ({ participants: [{ ...participants.ivOffice, ...more }] });
const mutation = (header, person) =>
  draft(
    "2057-002501",
    { recipientId: offices.fund, attachment: [doc("02.08.05.11"), doc("02.08.05.05")], ...header },
    { insuredPerson: { ...insuredPerson, ...person } },
  );
const outbox = (site) => readdir(site.config.sedex.outbox);

test("Weibel fills in what it can know, in the participant's language", async () => {
  const site = await install(asOffice({ language: "fr" }), {
    clock: testClock("2026-03-31T22:30:00Z"),
  });
  const { message } = await sendFrom(site, mutation(), { dryRun: true });
  expect(message.header).toMatchObject({
    senderId: offices.ivOffice,
    subject: "Avis de mutation personne assurée OAI-CC/OAI-OAI – Chappuis, Loïc",
    messageDate: "2026-03-31T22:30:00Z",
    action: "1",
    testDeliveryFlag: false,
    responseExpected: false,
    businessCaseClosed: true,
    extension: { contactInformation: participants.ivOffice.contact },
    attachment: [
      {
        leadingDocument: true,
        sortOrder: "1",
        documentFormat: "application/pdf",
        documentDate: "2026-04-01",
      },
      { leadingDocument: false, sortOrder: "2" },
    ],
  });
  expect(
    await site.sql("select from package union all select from work union all select from event"),
  ).toEqual([]);
  expect(existsSync(site.gateway.archive.root)).toBe(false);
});

test("errors block the sending and name their cause; warnings do not", async () => {
  const site = await install(asOffice());
  const cases = [
    [mutation({ attachment: [doc("02.08.05.11")] }), "document.required-type"],
    [mutation({ attachment: [doc("02.01"), doc("02.08.05.05")] }), "document.leading-type"],
    [mutation({}, { vn: "7569000000020" }), "value.vn-check-digit"],
    [mutation({}, { officialNmae: "Typo" }), "element.unknown"],
    [mutation({}, { firstName: "a\u0001" }), "value.invalid"],
    [mutation({ recipientId: undefined }), "element.missing"],
    [mutation({ recipientId: "T6-001000-1" }), "header.test-mismatch"],
    [mutation({ subMessageType: 2501 }), "send.type"],
    [mutation({ senderId: offices.otherIvOffice }), "send.sender"],
    [mutation({ businessProcessId: 2 ** 60 }), "send.json"],
    [{ ...mutation(), contnet: {} }, "send.json"],
    [{ ...mutation(), replyTo: "never-seen" }, "send.reply-to"],
    [draft("2021-000101", { recipientId: offices.fund }, { insuredPerson }), "role.sender"],
  ];
  for (const [json, rule] of cases) expect(await refusedFor(sendFrom(site, json))).toEqual([rule]);
  const nowhere = filesIn(await scratchFolder());
  expect(await refusedFor(send(site.gateway, { json: mutation(), files: nowhere }))).toEqual([
    "file.missing",
    "file.missing",
  ]);
  expect(await site.sql("select from package")).toEqual([]);

  const extra = mutation({
    attachment: ["02.08.05.11", "02.08.05.05", "02.01"].map((type) => doc(type)),
  });
  expect(rulesOf(await sendFrom(site, extra))).toEqual(["document.unlisted-type"]);
});

test("a test participant sends test deliveries, and only to test ids", async () => {
  const site = await install(asOffice({ id: "T6-313000-1" }));
  expect(await refusedFor(sendFrom(site, mutation()))).toEqual(["header.test-mismatch"]);
  const { message } = await sendFrom(site, mutation({ recipientId: "T6-001000-1" }), {
    dryRun: true,
  });
  expect([message.test, message.header.testDeliveryFlag]).toEqual([true, true]);
});

test("with an idempotency key, repeated and concurrent calls send once", async () => {
  const site = await office(asOffice());
  const options = { idempotencyKey: "case-17" };
  const results = await Promise.all([1, 2, 3].map(() => sendFrom(site, mutation(), options)));
  expect(results.map(({ state }) => state).sort()).toEqual(["queued", "repeated", "repeated"]);
  expect(new Set(results.map(({ messageId }) => messageId)).size).toBe(1);
  expect(await refusedFor(sendFrom(site, mutation({}, { firstName: "Other" }), options))).toEqual([
    "send.idempotency-key",
  ]);
  await site.idle();
  expect(await outbox(site)).toHaveLength(2);
});

test("a messageId of the caller's own is used once", async () => {
  const site = await install(asOffice());
  expect((await sendFrom(site, mutation({ messageId: "mine" }))).messageId).toBe("mine");
  expect(await refusedFor(sendFrom(site, mutation({ messageId: "mine" })))).toEqual([
    "message.conflict",
  ]);
});

test("the pair appears data first, with the configured mode and major version", async () => {
  const site = await office({
    ...asOffice(),
    sending: { fileMode: "0666" },
    schemas: { majors: { 2057: 2 } },
  });
  const appeared = [];
  const watcher = watch(site.config.sedex.outbox, (_event, name) => appeared.push(name));
  onTestFinished(() => watcher.close());
  const { packageId } = await sendFrom(site, mutation());
  const pair = [`data_${packageId}.zip`, `envl_${packageId}.xml`];
  await expect.poll(() => appeared.filter((name) => !name.startsWith("."))).toEqual(pair);

  const [data, envelope] = pair.map((name) => join(site.config.sedex.outbox, name));
  for (const path of [data, envelope]) expect((await stat(path)).mode & 0o777).toBe(0o666);
  expect(await readFile(envelope, "utf8")).toContain('xmlns="http://www.ech.ch/xmlns/eCH-0090/1"');
  expect(String((await unzip(data))["message_00001.xml"])).toContain("eahv-iv-2057-002501/2");
});

test("a pair that the adapter took before it was recorded is not written again", async () => {
  const site = await office(asOffice());
  await site.sql("alter table transmission add constraint crash check (written_at is null)");
  await sendFrom(site, mutation());
  await expect.poll(async () => (await site.status()).failing).toHaveLength(1);
  for (const name of await outbox(site)) await rm(join(site.config.sedex.outbox, name));

  await site.sql("alter table transmission drop constraint crash");
  await site.idle();
  expect([await outbox(site), (await site.status()).sendings.sent]).toEqual([[], 1]);
});

describe.runIf(reference)("with the operator's XSDs", () => {
  async function stricterSchemas() {
    const folder = await scratchFolder();
    await cp(schemasFolder, folder, { recursive: true, mode: 0 });
    const file = join(folder, "eahv-iv/eCH-0044-4-1f.xsd");
    const stricter = (await readFile(file, "utf8")).replaceAll(
      'maxLength value="100"',
      'maxLength value="5"',
    );
    await rm(file);
    await writeFile(file, stricter);
    return folder;
  }

  test("xsd.invalid blocks a sending that Weibel's own rules allow, and xsd.missing warns", async () => {
    const site = await install({ ...asOffice(), schemas: { folder: await stricterSchemas() } });
    expect(await refusedFor(sendFrom(site, mutation()))).toEqual(["xsd.invalid"]);
    expect(rulesOf(await sendFrom(site, mutation({}, { officialName: "Kurz" })))).toEqual([]);
    const mandate = { recipientId: offices.otherIvOffice, attachment: [doc("02.07.11")] };
    expect(rulesOf(await sendFrom(site, draft("2065-003501", mandate, { insuredPerson })))).toEqual(
      ["xsd.missing"],
    );
  });

  test("inspect --schemas warns of the same, as on receipt", async () => {
    const site = await office(asOffice());
    const { packageId } = await sendFrom(site, mutation());
    await site.idle();
    const file = join(site.config.sedex.outbox, `data_${packageId}.zip`);
    expect((await inspectFile(file, { schemas: schemasFolder })).ok).toBe(true);
    const { code, json } = await site.cli(
      "inspect",
      file,
      "--schemas",
      await stricterSchemas(),
      "--json",
    );
    expect([code, rulesOf(json.messages[0])]).toEqual([0, ["xsd.invalid"]]);
    expect(JSON.stringify(json.messages[0].findings)).not.toContain("Chappuis");
  });
});

describe("the watched folder", () => {
  async function dropped(json, prepare = async () => {}) {
    const site = await office({ ...asOffice(), sending: { folder: "to-send" } });
    const folder = join(site.folder, "case 1");
    await mkdir(folder);
    await writeFile(join(folder, "message.json"), `\ufeff${JSON.stringify(json)}`);
    await prepare(folder);
    await rename(folder, join(site.config.sending.folder, "case 1"));
    const result = async (outcome) => {
      const file = join(site.config.sending.folder, outcome, "case 1/result.json");
      await expect.poll(() => site.clock.advance(MINUTE / 10) ?? existsSync(file)).toBe(true);
      await site.idle();
      return JSON.parse(await readFile(file, "utf8"));
    };
    return { site, result };
  }

  test("sends a folder, and keeps it with its result", async () => {
    const { site, result } = await dropped(mutation(), (folder) => draftFiles(folder, mutation()));
    expect(await outbox(site)).toEqual([]);
    const { packageId } = await result("_sent");
    expect(await outbox(site)).toContain(`data_${packageId}.zip`);
  });

  test("refuses files outside the folder, by path or by link", async () => {
    const secret = join(await scratchFolder(), "secret.pdf");
    await writeFile(secret, samplePdf("secret"));
    const json = mutation({
      attachment: [doc("02.08.05.11", secret), doc("02.08.05.05", "link.pdf")],
    });
    const { site, result } = await dropped(json, (folder) =>
      symlink(secret, join(folder, "link.pdf")),
    );
    expect(rulesOf(await result("_refused"))).toEqual(["file.missing", "file.missing"]);
    expect(await outbox(site)).toEqual([]);
  });
});

test("the examples of docs/sending.md run", async () => {
  const page = await readFile(join(ROOT, "docs/sending.md"), "utf8");
  const [request, transfer] = [...page.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => json);
  const site = await office({ participants: [participants.fund] });
  const received = sample("2021-000101");
  await site.receive(received);
  await draftFiles(site.folder, parseJson(Buffer.from(transfer)));
  await writeFile(join(site.folder, "request.json"), request);
  await writeFile(join(site.folder, "transfer.json"), transfer);

  const commands = [...page.matchAll(/^weibel (.*?)( +#.*)?$/gm)].map(([, line]) => line);
  expect(commands.length).toBeGreaterThan(3);
  for (const line of commands) {
    const { code, stdout, stderr } = await site.cli(
      ...line.replace("MESSAGE_ID", received.header.messageId).split(" "),
    );
    expect([line, code, stderr, stdout]).toEqual([
      line,
      0,
      "",
      expect.not.stringContaining("warning"),
    ]);
  }
  await site.idle();
  expect(await outbox(site)).toHaveLength(4);

  await writeFile(join(site.folder, "broken.json"), request.replace("}", "},"));
  const refused = await site.cli("send", "broken.json", "--json");
  expect([refused.code, rulesOf(refused.json)]).toEqual([1, ["send.json"]]);
});
