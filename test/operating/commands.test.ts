import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writeEnvelope, writeReceipt } from "@weibel/codec";
import { createDatabase, SCHEMA_VERSION } from "@weibel/ledger";
import { expect, inject, test } from "vitest";
import { install, office, rulesOf } from "../support/office.js";
import { weibel } from "../support/processes.js";
import { pairOf, sample } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

async function inspect(content, ...flags) {
  const cwd = await scratchFolder();
  await writeFile(join(cwd, "file"), content);
  return weibel(["inspect", "file", ...flags], { cwd });
}

test("inspect tells a clerk who sent what about whom, with the documents", async () => {
  const { code, stdout } = await inspect((await pairOf([sample("2021-000102")])).data);
  expect(code).toBe(0);
  expect(stdout).toMatch(/Abtretung AK-Dossier \(2021-000102\)/);
  expect(stdout).toMatch(/From +6-012000-1\n +To +6-001000-1/);
  expect(stdout).toMatch(/About +Chappuis, Loïc, 756\.9000\.0000\.2\d, born 1978-11-02/);
  expect(stdout).toMatch(/1\. +Begleitbrief +01\.01\.01\.02 .* leading/);
});

test("inspect exits with 1 for errors, and lists every finding with its source", async () => {
  const { data } = await pairOf([
    sample("2021-000102", {
      action: "5",
      messageId: undefined,
      messageDate: "2013-02-29T00:00:00",
    }),
  ]);
  const { code, json } = await inspect(data, "--json");
  expect([code, json.ok]).toEqual([1, false]);
  expect(rulesOf(json.messages[0])).toEqual(["element.missing", "value.invalid", "header.action"]);
  expect((await inspect(data)).stdout).toMatch(
    /warning header.action at header.action\n.*\n +See DA Dossier.*§4.3/,
  );
});

test("inspect reads envelopes and receipts", async () => {
  const { envelope } = await pairOf([sample("2021-000101")]);
  expect((await inspect(writeEnvelope(envelope), "--json")).json).toEqual({
    ok: true,
    findings: [],
    envelope,
  });
  const { messageDate: _, ...shared } = envelope;
  const receipt = { ...shared, recipientId: "1-2-3", statusCode: "100", statusInfo: "Delivered" };
  expect((await inspect(writeReceipt(receipt), "--json")).json).toEqual({
    ok: true,
    findings: [],
    receipt,
  });
});

test("a sender's text cannot drive the terminal", async () => {
  const { data } = await pairOf([sample("2021-000101", { businessProcessId: "a\u009b2Jb" })]);
  expect((await inspect(data)).stdout).toMatch(/Case +a 2Jb/);
});

test.each([
  [["inspect", "nowhere.zip"], "nowhere.zip is not there"],
  [["inspect"], "missing required argument"],
  [["run", "nobody"], "The workers are ingest, validate"],
  [["status"], '"weibel init" writes one'],
  [["fly"], "unknown command"],
])("a wrong call exits with 2: %j", async (args, words) => {
  const { code, stderr } = await weibel(args, { cwd: await scratchFolder() });
  expect(stderr).toContain(words);
  expect(code).toBe(2);
});

test("init writes a config that works, and never overwrites one", async () => {
  const cwd = await scratchFolder();
  const env = { DATABASE_URL: await createDatabase(inject("postgresUrl"), "init_test") };
  expect((await weibel(["init"], { cwd })).code).toBe(0);
  expect((await weibel(["status", "--json"], { cwd, env })).json.pending).toBe(0);

  await writeFile(join(cwd, "weibel.yaml"), "mine");
  expect((await weibel(["init"], { cwd })).code).toBe(1);
  expect(await readFile(join(cwd, "weibel.yaml"), "utf8")).toBe("mine");
});

test("status counts what waits in the inbox as pending", async () => {
  const site = await install();
  await site.drop(await pairOf([sample("2021-000101")]));
  await site.drop(await pairOf([sample("2021-000101", { recipientId: "6-099000-1" })]));
  expect((await site.cli("status", "--json")).json.pending).toBe(1);
  await site.start();
  await site.idle();
  expect((await site.cli("status")).stdout).toMatch(
    /Messages +1 accepted, 0 duplicate, 0 rejected/,
  );
});

test("several processes may migrate at once, and one of them does it", async () => {
  const env = { DATABASE_URL: await createDatabase(inject("postgresUrl"), "migrate_test") };
  const runs = await Promise.all([1, 2, 3].map(() => weibel(["migrate", "--json"], { env })));
  expect(runs.map(({ json }) => json.from).sort()).toEqual([0, SCHEMA_VERSION, SCHEMA_VERSION]);
});

test("a worker refuses a newer schema than it knows", async () => {
  const site = await install();
  await site.sql("insert into migration (version) values (999)");
  const { code, stderr } = await site.cli("run", "ingest");
  expect([code, stderr]).toEqual([1, expect.stringContaining("schema version 999")]);
});

test("a port that is taken is named", async () => {
  const site = await office();
  const { code, stderr } = await site.cli("run", "deliver", "--port", new URL(site.url).port);
  expect([code, stderr]).toEqual([1, expect.stringContaining("EADDRINUSE")]);
});
