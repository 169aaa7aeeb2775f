import { appendFileSync } from "node:fs";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writeReceipt } from "@weibel/codec";
import { DAY, HOUR, MINUTE } from "@weibel/runtime";
import { expect, test, vi } from "vitest";
import { watchReceipts } from "../../workers/ingest/src/watch-receipts.js";
import { draft, network, sendFrom } from "../support/network.js";
import { filesBelow, rulesOf } from "../support/office.js";
import { inventedInsuredPerson, offices } from "../support/samples.js";

const request = draft(
  "2021-000101",
  { recipientId: offices.otherFund },
  { insuredPerson: inventedInsuredPerson(1) },
);

/** A fund whose receipts the test writes itself. */
async function sender(settings = {}) {
  const net = await network({ fund: settings });
  net.sedex.fate = () => ({ silent: true });
  const stateOf = async (id) =>
    (await net.fund.sql("select state from package where id = $1", [id]))[0].state;
  async function sendAll(codeLists) {
    const ids = [];
    for (const _ of codeLists) ids.push((await sendFrom(net.fund, request)).packageId);
    await net.settle();
    for (let round = 0; codeLists.some((codes) => codes[round]); round++) {
      for (const [index, codes] of codeLists.entries()) {
        const { envelope } = net.sedex.carried.find(
          ({ envelope }) => envelope.messageId === ids[index],
        );
        if (codes[round]) await net.sedex.writeReceipt(envelope, codes[round]);
      }
      await net.settle();
    }
    return ids;
  }
  return { ...net, stateOf, sendAll };
}

const noticesOf = async (site) => (await site.notices()).map(({ type }) => type);

test("every code has its outcome", async () => {
  const outcomes = {
    arrived: "100",
    failed: "200 202 203 204 300 301 302 303 304 310 311 312 313 320 330 999",
    resent: "400 401 402 403 404 500 501",
    sent: "201 601 701",
  };
  const expected = Object.entries(outcomes).flatMap(([outcome, codes]) =>
    codes.split(" ").map((code) => [code, outcome]),
  );
  const { fund, sendAll, stateOf } = await sender();
  const ids = await sendAll(expected.map(([code]) => [code]));

  const resent = (await fund.sql("select package_id from transmission where attempt = 2")).map(
    (row) => row.package_id,
  );
  const actual = ids.map(async (id, index) => [
    expected[index][0],
    resent.includes(id) ? "resent" : await stateOf(id),
  ]);
  expect(await Promise.all(actual)).toEqual(expected);
  expect((await noticesOf(fund)).sort()).toEqual([
    "sending.expiring",
    ...Array(16).fill("sending.failed"),
  ]);
  expect((await fund.status()).troubledSendings.map(({ reason }) => reason)).toContain(
    "Receipt 301: Unknown recipient",
  );
  expect(await readdir(fund.config.sedex.receipts)).toEqual([]);
});

test("receipts count in any order, and nothing undoes a 100", async () => {
  const { sendAll, stateOf, sedex, clock, settle } = await sender();
  const others = ["201", "601", "701", "301", "400", "100"];
  const ids = await sendAll(
    others.flatMap((code) => [
      ["100", code],
      [code, "100"],
    ]),
  );
  clock.advance(HOUR);
  await sendAll([[]]);
  await settle();
  expect(await Promise.all(ids.map(stateOf))).toEqual(ids.map(() => "arrived"));
  expect(sedex.carried).toHaveLength(ids.length + 1);
});

test("a passing fault is resent under a new envelope id, a bounded number of times", async () => {
  const { fund, sedex, clock, settle, stateOf } = await sender({ sending: { attempts: 3 } });
  sedex.fate = () => ({ refuse: "400", copies: 2 });
  const { packageId } = await sendFrom(fund, request);
  await settle();
  expect(sedex.carried).toHaveLength(1);
  await expect.poll(() => clock.advance(MINUTE) ?? stateOf(packageId)).toBe("failed");

  expect(new Set(sedex.carried.map(({ envelope }) => envelope.messageId)).size).toBe(3);
  const payloads = await Promise.all(sedex.carried.map(({ dataPath }) => readFile(dataPath)));
  expect(payloads).toEqual([payloads[0], payloads[0], payloads[0]]);
});

test("a resending that gets through ends well", async () => {
  const { fund, otherFund, sedex, clock } = await network({ fund: {}, otherFund: {} });
  sedex.fate = () => (sedex.carried.length === 1 ? { refuse: "500" } : undefined);
  await sendFrom(fund, request);
  await expect
    .poll(async () => clock.advance(2000) ?? (await fund.status()).sendings.arrived)
    .toBe(1);
  await expect.poll(() => otherFund.delivered()).toHaveLength(1);
});

test("a sending with no final receipt is flagged once, until the receipt comes", async () => {
  const { fund, sendAll, sedex, clock, settle } = await sender();
  await sendAll([["601"]]);
  expect((await fund.status()).troubledSendings).toEqual([]);
  clock.advance(DAY);
  await expect.poll(() => noticesOf(fund)).toEqual(["sending.no-receipt"]);
  expect((await fund.status()).troubledSendings).toMatchObject([
    { failed: false, reason: "No final receipt has come" },
  ]);

  await sedex.writeReceipt(sedex.carried[0].envelope, "100");
  await settle();
  expect([(await fund.status()).troubledSendings, await noticesOf(fund)]).toEqual([
    [],
    ["sending.no-receipt"],
  ]);
});

test("a receipt that is still being written when it is first seen is recorded once", async () => {
  const { fund, sendAll, sedex, clock } = await sender();
  await sendAll([[]]);
  await fund.stop();
  await sedex.writeReceipt(sedex.carried[0].envelope, "100");
  const { receipts } = fund.config.sedex;
  const [name] = await readdir(receipts);
  // The clock is read between the look at the file and its recording.
  const now = vi.fn(clock.now).mockImplementationOnce(() => {
    appendFileSync(join(receipts, name), "\n");
    return clock.now();
  });
  const watch = watchReceipts({ ...fund.gateway, clock: { now } }, () => {});
  for (let turn = 0; turn < 2; turn++) {
    await watch.turn(new AbortController().signal);
    await watch.drain();
  }
  expect(await fund.sql("select status_code from receipt")).toEqual([{ status_code: "100" }]);
  expect(await readdir(receipts)).toEqual([]);
});

test("a receipt for an unknown message or another recipient is kept, and others' stay", async () => {
  const { fund, sendAll, sedex, settle, stateOf, clock } = await sender();
  const [id] = await sendAll([[]]);
  const { envelope } = sedex.carried[0];
  await sedex.writeReceipt({ ...envelope, messageId: "9007199254740993" }, "100");
  await sedex.writeReceipt(envelope, "301", "6-099000-1");
  const theirs = {
    ...envelope,
    senderId: "1-2-3",
    recipientId: "1-2-4",
    statusCode: "100",
    statusInfo: "",
  };
  await writeFile(join(fund.config.sedex.receipts, "theirs.xml"), writeReceipt(theirs));
  await settle();

  expect([(await fund.status()).unmatchedReceipts, await stateOf(id)]).toEqual([2, "sent"]);
  const archived = await Promise.all(
    (await filesBelow(fund.gateway.archive.root)).map((file) => readFile(file, "utf8")),
  );
  expect(archived.filter((text) => text.includes(">9007199254740993<"))).toHaveLength(1);

  await writeFile(join(fund.config.sedex.receipts, "cut.xml"), writeReceipt(theirs).slice(0, 150));
  const quarantined = async () =>
    clock.advance(MINUTE) ?? (await fund.status()).quarantine.flatMap(rulesOf);
  await expect.poll(quarantined).toEqual(["xml.malformed"]);
  await expect.poll(() => readdir(fund.config.sedex.receipts)).toEqual(["theirs.xml"]);
});
