import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { readEnvelope, readXml } from "@weibel/codec";
import { sendPayload, verify } from "@weibel/operations";
import { MINUTE } from "@weibel/runtime";
import { expect, test } from "vitest";
import { clientOf } from "../api/client.js";
import { casesOf, refusedFor } from "../support/network.js";
import { office, participants } from "../support/office.js";
import { ownXml, PLAIN_CONTENT, pairOfXml, xsdFolder } from "../support/own-xsds.js";
import { entriesOf, offices, pairOf, sample } from "../support/samples.js";

const fund = (settings = {}) => office({ participants: [participants.fund], ...settings });
const addressing = { senderId: offices.fund, recipientId: offices.otherFund };
const transfer = (header = {}) => sample("2021-000101", { ...addressing, ...header });
const zipOf = async (...messages) => (await pairOf(messages)).data;

async function saved(site, bytes, name = "payload.zip") {
  await writeFile(join(site.folder, name), bytes);
  return join(site.folder, name);
}

/** The pairs in the outbox, oldest first. */
async function written(site) {
  await site.idle();
  const { outbox } = site.config.sedex;
  const names = (await readdir(outbox)).sort();
  const read = (half) =>
    Promise.all(
      names.filter((name) => name.startsWith(half)).map((name) => readFile(join(outbox, name))),
    );
  const data = await read("data_");
  return (await read("envl_")).map((xml, index) => ({
    ...readEnvelope(readXml(xml)).value,
    data: data[index],
  }));
}

test("the CLI, the API and the watched folder send a zip's bytes, in an envelope made from its header", async () => {
  const site = await fund({ sending: { folder: "to-send" } });
  const zips = await Promise.all([1, 2, 3].map(() => zipOf(transfer())));
  expect((await site.cli("send", await saved(site, zips[0]))).code).toBe(0);
  expect((await (await clientOf(site)).post("/packages", zips[1])).status).toBe(202);
  await writeFile(join(site.config.sending.folder, "Fall 3.zip"), zips[2]);
  const sent = join(site.config.sending.folder, "_sent/Fall 3.zip");
  await expect.poll(() => site.clock.advance(MINUTE / 10) ?? existsSync(sent)).toBe(true);

  const envelope = {
    senderId: offices.fund,
    recipientId: [offices.otherFund],
    messageType: "2021",
  };
  expect(await written(site)).toMatchObject(zips.map((data) => ({ ...envelope, data })));
  expect(await casesOf(site)).toHaveLength(3);
  expect((await verify(site.gateway, { hashes: true })).ok).toBe(true);
});

test("the same zip does not go out twice", async () => {
  const site = await fund();
  const path = await saved(site, await zipOf(transfer()));
  const first = await sendPayload(site.gateway, { path, idempotencyKey: "k" });
  expect(await sendPayload(site.gateway, { path, idempotencyKey: "k" })).toMatchObject({
    packageId: first.packageId,
  });
  expect(await refusedFor(sendPayload(site.gateway, { path }))).not.toBe("not refused");
  expect(await written(site)).toHaveLength(1);
});

test("--to and --type serve a payload without a header, and so does a note in the watched folder", async () => {
  const site = await fund({ sending: { folder: "to-send" } });
  const path = await saved(site, "a;b\r\n", "list.csv");
  expect(await refusedFor(sendPayload(site.gateway, { path, type: "99" }))).toEqual([
    "send.payload",
  ]);
  expect((await site.cli("send", path, "--to", offices.suva, "--type", "99")).code).toBe(0);
  const drop = join(site.config.sending.folder, "list");
  await mkdir(drop);
  await writeFile(join(drop, "list.csv"), "c;d\r\n");
  await writeFile(
    join(drop, "note.json"),
    JSON.stringify({ payload: "list.csv", to: offices.suva, type: 99 }),
  );
  const sent = join(site.config.sending.folder, "_sent/list");
  await expect.poll(() => site.clock.advance(MINUTE / 10) ?? existsSync(sent)).toBe(true);
  const envelope = { recipientId: [offices.suva], messageType: "99" };
  expect(await written(site)).toMatchObject(
    ["a;b\r\n", "c;d\r\n"].map((text) => ({ ...envelope, data: Buffer.from(text) })),
  );
});

test("a zip with a fault is refused, and nothing is written", async () => {
  const site = await fund({ schemas: { folder: await xsdFolder() } });
  const refusal = async (bytes, request = {}) =>
    refusedFor(sendPayload(site.gateway, { path: await saved(site, bytes), ...request }));
  const sound = await zipOf(transfer());
  const withoutFile = await pairOf([transfer()], entriesOf([transfer()]).slice(0, 1));
  const invalid = await pairOfXml([ownXml(addressing, `${PLAIN_CONTENT}<period/>`)]);

  expect(await refusal(sound, { to: offices.suva })).toEqual(["send.payload"]);
  expect(await refusal(sound.subarray(0, -30), { to: offices.otherFund, type: "2021" })).not.toBe(
    "not refused",
  );
  expect(await refusal(withoutFile.data)).toContain("file.missing");
  expect(await refusal(invalid.data)).toContain("xsd.invalid");
  expect(await refusal(await zipOf(transfer(), transfer({ recipientId: offices.suva })))).toContain(
    "envelope.recipient",
  );
  expect(await refusal(await zipOf(transfer({ senderId: offices.suva })))).toEqual(["send.sender"]);
  expect(await written(site)).toEqual([]);
});
