import { DAY, MINUTE } from "@weibel/runtime";
import { expect, test } from "vitest";
import { outcomeOf } from "../api/client.js";
import { entriesOf, pairOf, sample } from "../support/samples.js";
import { team } from "./faults-scene.js";

const strict = () => ({ receiving: { reject: ["value.invalid", "file.missing"] } });
const undated = (messageId, options?) =>
  sample("2021-000102", { messageId, messageDate: "never" }, options);

test.each([
  ["release", "reprocess"],
  ["reprocess", "release"],
])("of two equal rejected copies, with %s and then %s, one is delivered", async (first, second) => {
  const { site, anna, lines, isSound } = await team(strict());
  const message = undated("M");
  for (const _ of [1, 2]) await site.receive(message);
  const [one, other] = await anna.lines();
  site.config.receiving.reject.length = 0;
  const remedy = async (name, { id }) =>
    outcomeOf(await anna.post(`/api/v1/packages/${id}/${name}`));
  expect(await remedy(first, one)).toBe("200");
  expect(await lines()).toEqual([]);
  expect(await remedy(second, other)).toBe("409 wrong-state");
  await site.receive(message);
  expect(await site.delivered()).toHaveLength(1);
  expect((await site.status()).messages.duplicate).toBe(1);
  await isSound();
});

test("a rejected message that has come again whole is released only as a repeat", async () => {
  const { site, anna, lines } = await team(strict());
  const message = sample("2021-000102", { messageId: "M" });
  const withoutDocuments = entriesOf([message]).filter(({ path }) => path.endsWith(".xml"));
  await site.drop(await pairOf([message], withoutDocuments));
  await site.idle();
  expect(await lines()).toEqual(["rejected: file.missing"]);
  await site.receive(message);
  expect(await lines()).toEqual([]);
  expect(await anna.read("/messages/1")).toMatchObject({ resolution: "superseded", goodCopy: "2" });
  const page = (await anna.get("/messages/1")).text;
  expect(page).toContain('href="/messages/2"');
  expect(page).toContain("This would repeat it");

  const { json } = await anna.post("/api/v1/messages/1/release");
  expect(json.findings).toMatchObject([
    { rule: "release.message", message: expect.stringContaining("message 2") },
  ]);
  await site.idle();
  expect(await site.delivered()).toHaveLength(1);
  expect((await site.cli("release", "1", "--repeat")).code).toBe(0);
  await site.idle();
  expect(await site.delivered()).toHaveLength(2);
});

test("a rejected message stays listed when its id is used for another person", async () => {
  const { site, lines } = await team(strict());
  await site.receive(undated("M", { number: 1 }));
  await site.receive(sample("2021-000102", { messageId: "M" }, { number: 2 }));
  expect(await lines()).toEqual(["rejected: value.invalid"]);
});

test.each([
  ["before", [true, false]],
  ["after", [false, true]],
])("a pair that comes cut off %s it comes whole leaves no line", async (_, order) => {
  const { site, anna, lines } = await team();
  const pair = await pairOf([sample("2021-000102")]);
  for (const isCut of order) {
    await site.drop(isCut ? { ...pair, data: pair.data.subarray(0, 200) } : pair, `${isCut}`);
    await expect.poll(() => site.clock.advance(MINUTE) ?? site.inbox()).toEqual([]);
    await site.idle();
  }
  expect([await lines(), (await site.delivered()).length]).toEqual([[], 1]);
  const [{ id, duplicate_of: good }] = await site.sql(
    "select * from package where state = 'dismissed'",
  );
  expect((await anna.get(`/packages/${id}`)).text).toContain(`href="/packages/${good}"`);
});

test("a request that is reprocessed from quarantine is as old as its arrival", async () => {
  const { site, anna } = await team({ limits: { packageSize: 100 } });
  const arrival = site.clock.now().toISOString();
  await site.receive(sample("2021-000101", { messageId: "early" }));
  site.config.limits.packageSize = 1e6;
  site.clock.advance(3 * DAY);
  await site.receive(sample("2021-000101", { messageId: "late" }));
  await anna.post("/api/v1/attention/reprocess", { kind: "quarantined" });
  expect(await anna.lines()).toMatchObject([
    { messageId: "early", since: arrival },
    { messageId: "late" },
  ]);
  const { groups } = await anna.read("/attention/work-list?kind=request&limit=1");
  expect(await anna.lines(`?kind=request&cursor=${groups[0].nextCursor}`)).toMatchObject([
    { messageId: "late" },
  ]);
});

test("five messages are released at once, and the overview counts them as the status does", async () => {
  const { site, anna, lines, isSound } = await team(strict());
  await site.receive(...["a", "b", "c"].map((id) => undated(id)));
  await site.receive(...["d", "e"].map((id) => undated(id)));
  expect((await site.cli("release", "--all", "rejected")).stdout).toContain("2 done, 0 refused");
  await site.idle();
  const counts = { accepted: 5, duplicate: 0, rejected: 0 };
  expect((await site.status()).messages).toEqual(counts);
  expect((await anna.read("/overview")).traffic.at(-1)).toMatchObject(counts);
  expect([await lines(), (await site.delivered()).length]).toEqual([[], 5]);
  await isSound();
});
