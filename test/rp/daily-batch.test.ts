import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { readEnvelope, readXml } from "@weibel/codec";
import { isRunSent, listRuns, previewBatch, queryInsurers, readRun, requestRun } from "@weibel/rp";
import { expect, test } from "vitest";
import { bundleRun } from "../../packages/rp/src/runs/bundle-run.js";
import { schedule } from "../../workers/batch-rp-daily/src/schedule.js";
import { unzip } from "../support/network.js";
import { install, office, participants, testClock } from "../support/office.js";
import {
  decree,
  issue,
  noon,
  noticesOf,
  replace,
  run,
  unscheduled,
  withRows,
} from "../support/rp.js";
import { inventedPerson } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

const canton = (settings, at = noon("2026-06-15")) => [
  { participants: [participants.agency], ...settings },
  { clock: testClock(at) },
];
const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);

/** `type to recipient: file names`, in the order of sending. */
async function outbox({ config }) {
  const lines = [];
  for (const name of (await readdir(config.sedex.outbox))
    .filter((file) => file.startsWith("envl_"))
    .sort()) {
    const { value } = readEnvelope(readXml(await readFile(join(config.sedex.outbox, name))));
    const files = Object.keys(
      await unzip(join(config.sedex.outbox, `data_${value.messageId}.zip`)),
    );
    lines.push(`${value.messageType} to ${value.recipientId}: ${files.join(" ")}`);
  }
  return lines;
}

test("one flat zip for each recipient and type, split above the limit but never within a person", async () => {
  const site = await office(...canton(unscheduled({ batch: { maxMessages: 4 } })));
  await issue(site, [year(1), year(2), year(3), year(4, { recipientId: "7-8-1" })]);
  await replace(site, [decree(1, "E1", "2026-07", "2026-12")]);
  await withRows(
    queryInsurers,
    site,
    [{ person: inventedPerson(5), beginMonth: "2026-01", endMonth: "2026-01" }],
    { to: ["7-27-1"] },
  );
  const preview = await previewBatch(site.gateway);
  expect(await outbox(site)).toEqual([]);
  const { bundles } = await run(site);
  expect(await outbox(site)).toEqual([
    "5201 to 7-27-1: message_5-1.xml message_5-2.xml message_5-4.xml message_5-5.xml",
    "5201 to 7-27-1: message_5-3.xml",
    "5202 to 7-27-1: message_5-1.xml",
    "5201 to 7-8-1: message_5-1.xml",
  ]);
  expect(bundles).toMatchObject(preview.bundles.map(({ test: _, ...bundle }) => bundle));
  expect((await run(site)).bundles).toEqual([]);
});

test("a run freezes its inputs: what comes later waits for the next", async () => {
  const site = await install(...canton(unscheduled()));
  await site.start("process-rp");
  await issue(site, [year(1)]);
  const id = await requestRun(site.gateway);
  await expect.poll(async () => (await readRun(site.gateway, id)).state).toBe("bundling");
  await issue(site, [year(2)]);
  await site.start("batch-rp-daily", "dispatch", "respond-within-14-days");
  await expect.poll(() => isRunSent(site.gateway, id)).toBe(true);
  expect(await outbox(site)).toEqual(["5201 to 7-27-1: message_5-1.xml"]);
  expect((await previewBatch(site.gateway)).bundles).toMatchObject([{ messages: 1 }]);
});

test("two runs that bundle the same messages at once send each of them once, in order", async () => {
  const site = await install(...canton(unscheduled({ batch: { maxMessages: 2 } })));
  await site.start("process-rp");
  const ids = [];
  for (const numbers of [
    [1, 2, 3, 4],
    [5, 6],
  ]) {
    await issue(
      site,
      numbers.map((number) => year(number)),
    );
    ids.push(await requestRun(site.gateway));
    await expect.poll(async () => (await readRun(site.gateway, ids.at(-1))).state).toBe("bundling");
  }
  await Promise.all(ids.map((id) => bundleRun(site.gateway, id)));
  await site.start("dispatch", "respond-within-14-days");
  for (const id of ids) await expect.poll(() => isRunSent(site.gateway, id)).toBe(true);
  expect(await outbox(site)).toEqual([
    "5201 to 7-27-1: message_5-1.xml message_5-2.xml",
    "5201 to 7-27-1: message_5-3.xml message_5-4.xml",
    "5201 to 7-27-1: message_5-5.xml message_5-6.xml",
  ]);
});

test("one recipient's failure stops no other, and loses nothing", async () => {
  // The operator's XSD takes decrees, and no stops.
  const folder = await scratchFolder();
  const namespace = "http://www.gdk-cds.ch/xmlns/pv-5201-000201/3";
  await writeFile(
    join(folder, "stop.xsd"),
    `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="${namespace}"><element name="other"/></schema>`,
  );
  const site = await office(...canton({ ...unscheduled(), schemas: { folder } }));
  await issue(site, [year(1), year(2, { recipientId: "7-8-1" })]);
  await replace(site, [decree(1, "E1", "2026-07", "2026-12")]);
  const failure = { recipientId: "7-27-1", messageType: "5201" };
  expect((await run(site)).failures).toMatchObject([
    { ...failure, messages: 3, error: expect.stringContaining("XSD") },
  ]);
  expect(await outbox(site)).toEqual(["5201 to 7-8-1: message_5-1.xml"]);
  await expect.poll(() => noticesOf(site, "rp.bundle-failed")).toMatchObject([failure]);
  site.config.schemas.folder = undefined;
  await run(site);
  expect((await outbox(site))[1]).toBe(
    "5201 to 7-27-1: message_5-1.xml message_5-2.xml message_5-3.xml",
  );
});

test("the schedule fires once a day through clock changes, restarts and replicas, and makes up a missed run", async () => {
  const rp = { batch: { time: "02:30", weekdays: ["fri", "sun", "mon"] } };
  const site = await install(...canton({ rp }, "2026-10-24T12:00:00Z"));
  /** Three replicas that have just started each look at the clock. */
  async function runsBy(instant) {
    site.clock.set(instant);
    await Promise.all([1, 2, 3].map(() => schedule(site.gateway).turn()));
    return (await listRuns(site.gateway)).length;
  }
  expect(await runsBy("2026-10-24T12:00:00Z")).toBe(0);
  // On 25 October it is 02:30 twice.
  expect(await runsBy("2026-10-25T00:29:00Z")).toBe(0);
  expect(await runsBy("2026-10-25T00:30:00Z")).toBe(1);
  expect(await runsBy("2026-10-25T01:10:00Z")).toBe(1);
  expect(await runsBy("2026-10-25T01:30:00Z")).toBe(1);
  expect(await runsBy("2026-10-26T01:30:00Z")).toBe(2);
  expect(await runsBy("2026-10-29T20:00:00Z")).toBe(2);
  // Down over Friday and Sunday: one run makes up both, and is Monday's too.
  expect(await runsBy("2026-11-02T00:00:00Z")).toBe(3);
  expect(await runsBy("2026-11-02T01:30:00Z")).toBe(3);
  expect((await previewBatch(site.gateway)).nextRunAt).toBe("2026-11-06T01:30:00.000Z");

  await issue(site, [year(1)]);
  await site.start();
  await expect.poll(() => outbox(site)).toEqual(["5201 to 7-27-1: message_5-1.xml"]);
  await site.idle();
  await issue(site, [year(2)]);
  site.clock.set("2026-11-06T01:30:00Z");
  await expect.poll(() => outbox(site)).toHaveLength(2);
});
