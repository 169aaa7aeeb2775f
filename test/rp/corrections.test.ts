import {
  importStops,
  listDeadlines,
  listJournal,
  listReactions,
  previewBatch,
  stopDecree,
  takeOverDecrees,
  timelineOf,
  withdraw,
} from "@weibel/rp";
import { expect, test } from "vitest";
import { refusedFor } from "../support/network.js";
import { rulesOf } from "../support/office.js";
import {
  answersAt,
  bill,
  contentsOf,
  decree,
  differences,
  exchange,
  insure,
  insured,
  issue,
  remedyFailed,
  replace,
  vnOf,
  withRows,
} from "../support/rp.js";
import { inventedPerson, offices } from "../support/samples.js";

const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);
const reason = "Typed in error";

/** `decreeId endMonth amount` for each decree that stands, today or on a past day. */
async function standing(site, number, day?) {
  const { decrees } = await timelineOf(site.gateway, { vn: vnOf(number), day });
  return decrees.filter((d) => !d.annulled).map((d) => `${d.decreeId} ${d.endMonth} ${d.amount}`);
}

async function insuring(day, ...numbers) {
  const net = await exchange(day);
  await insure(
    net.insurer,
    numbers.map((number) => insured(number)),
  );
  return net;
}

/** The next run of this site, with all that it sends refused by sedex. */
async function runInVain(net, site) {
  net.sedex.fate = () => ({ refuse: "301" });
  await net.run(site);
  net.sedex.fate = () => undefined;
}

test("a withdrawn decree is never sent, frees its id, and still shows on the days when it stood", async () => {
  const net = await insuring("2026-02-01", 1);
  const { agency } = net;
  await issue(agency, [year(1, { amount: "1000" })]);
  net.on("2026-02-03");
  const takeBack = (more) => withdraw(agency.gateway, { decreeId: "D1", reason, ...more });
  expect(await refusedFor(takeBack({ reason: " " }))).toEqual(["rp.reason"]);
  expect(await takeBack({ dryRun: true })).toMatchObject({ withdrawn: 1, journalId: null });
  expect(await takeBack({})).toMatchObject({ withdrawn: 1, sent: 0 });
  expect((await previewBatch(agency.gateway)).bundles).toEqual([]);

  await issue(agency, [year(1)]);
  await net.roundTrip();
  expect(await contentsOf(net.insurer, "decree")).toMatchObject([{ amount: "100.00" }]);
  expect(await standing(agency, 1)).toEqual(["D1 2026-12 100.00"]);
  expect(await standing(agency, 1, "2026-02-02")).toEqual(["D1 2026-12 1000.00"]);
  expect((await timelineOf(agency.gateway, { vn: vnOf(1) })).history).toMatchObject([
    { outcome: "withdrawn", correction: { day: "2026-02-03", reason } },
    { outcome: "confirmed", withdrawable: false },
  ]);
  expect(await refusedFor(takeBack({}))).toEqual(["rp.not-withdrawable"]);
});

test("a withdrawn replacement gives the old decree its months back", async () => {
  const net = await insuring("2026-02-01", 1, 2);
  const { agency } = net;
  await issue(agency, [year(1), year(2)]);
  await net.roundTrip();
  const { journalId } = await replace(
    agency,
    [1, 2].map((n) => decree(n, "E", "2026-07", "2026-12")),
  );
  await withdraw(agency.gateway, { decreeId: "E", vn: vnOf(1), reason });
  expect(await standing(agency, 1)).toEqual(["D1 2026-12 100.00"]);
  expect(await standing(agency, 2)).toEqual(["D2 2026-06 100.00", "E 2026-12 100.00"]);

  expect(await withdraw(agency.gateway, { importId: journalId, reason })).toMatchObject({
    withdrawn: 2,
  });
  expect(await standing(agency, 2)).toEqual(["D2 2026-12 100.00"]);
  expect((await previewBatch(agency.gateway)).bundles).toEqual([]);
  const [last, , wrong] = await listJournal(agency.gateway);
  expect(last).toMatchObject({ kind: "withdraw", reason });
  expect(wrong).toMatchObject({ id: journalId, kind: "replace", withdrawnBy: last.id });
});

test("a corrected name replaces the wrong one until the decree has gone out", async () => {
  const net = await insuring("2026-02-01", 1);
  const named = (firstName) => [year(1, { person: { ...inventedPerson(1), firstName } })];
  await issue(net.agency, named("Liöc"));
  expect(await issue(net.agency, named("Loïc"))).toMatchObject({ issued: 0, corrected: 1 });
  await net.roundTrip();
  expect(await contentsOf(net.insurer, "decree")).toMatchObject([
    { person: { firstName: "Loïc" } },
  ]);
  expect(await answersAt(net.agency)).toEqual(["D1: confirmed"]);
  const late = await issue(net.agency, named("Luc"));
  expect([late.corrected, rulesOf(late)]).toEqual([0, ["rp.sent-already"]]);
});

test("stops come as a table, in which an empty month annuls nothing", async () => {
  const net = await insuring("2026-02-01", 1, 2, 3);
  await issue(net.agency, [year(1), year(2, { decreeId: "D1" }), year(3)]);
  const stop = (rows) => withRows(importStops, net.agency, rows);
  expect(await refusedFor(stop([{ decreeId: "D3" }]))).toEqual(["import.value"]);
  const rows = [
    { decreeId: "D1", stopMonth: "06.2026" },
    { decreeId: "D3", annul: "ja" },
  ];
  expect(await refusedFor(stop([...rows, { decreeId: "D9", annul: "ja" }]))).toEqual([
    "rp.decree-unknown",
  ]);
  expect(await stop(rows)).toMatchObject({ stopped: 3, unchanged: 0 });
  expect(await stop(rows)).toMatchObject({ stopped: 0, unchanged: 2 });
  await net.roundTrip();
  expect(await bill(net.insurer, 2026, { dryRun: true })).toEqual({ [offices.agency]: "1200.00" });
});

test("later messages wait behind a failed bundle, and follow it when it is resent", async () => {
  const net = await insuring("2026-02-01", 1, 2);
  const { agency } = net;
  await issue(agency, [year(1)]);
  await runInVain(net, agency);
  await stopDecree(agency.gateway, { decreeId: "D1", stopMonth: "2026-06" });
  expect((await timelineOf(agency.gateway, { vn: vnOf(1) })).history).toMatchObject([
    { kind: "decree", state: "failed", messageRef: expect.any(String) },
    { kind: "stop", state: "queued" },
  ]);
  await issue(agency, [year(2)]);
  expect((await net.run(agency)).failures).toMatchObject([{ messages: 1 }]);
  await net.roundTrip();
  expect(await answersAt(agency)).toEqual(["D2: confirmed"]);

  expect(await remedyFailed(agency, "resend")).toBe(1);
  await net.settle();
  await net.roundTrip();
  expect(await answersAt(agency)).toEqual(["D2: confirmed", "D1: confirmed", "stop D1: confirmed"]);
});

test("after a failed bundle is dismissed, the same file sends its decrees and stops anew", async () => {
  const net = await insuring("2026-02-01", 1, 2);
  const { agency, insurer } = net;
  await issue(agency, [year(1)]);
  await net.roundTrip();
  const rows = [decree(1, "E1", "2026-07", "2026-12", { amount: "150" }), year(2)];
  await replace(agency, rows);
  await runInVain(net, agency);
  expect(rulesOf(await replace(agency, rows))).toEqual(["rp.bundle-failed"]);

  await remedyFailed(agency, "dismiss");
  await net.settle();
  expect(await standing(agency, 1)).toEqual(["D1 2026-12 100.00"]);
  expect(
    (await listReactions(agency.gateway)).map((r) => `${r.kind} ${r.decreeId}`).sort(),
  ).toEqual(["not-sent D1", "not-sent D2", "not-sent E1"]);
  expect(await listDeadlines(agency.gateway)).toEqual([]);

  expect(await replace(agency, rows)).toMatchObject({ issued: 2, stopped: 1, unchanged: 0 });
  await net.roundTrip();
  expect(await listReactions(agency.gateway)).toEqual([]);
  for (const site of [agency, insurer]) {
    expect(await standing(site, 1)).toEqual(["D1 2026-06 100.00", "E1 2026-12 150.00"]);
  }
});

test("an insurer's dismissed answers go out again, and a dismissed statement can be sent anew", async () => {
  const net = await insuring("2026-02-01", 1);
  const { agency, insurer } = net;
  await issue(agency, [year(1)]);
  await net.run(agency);
  await runInVain(net, insurer);
  await remedyFailed(insurer, "dismiss");
  await net.roundTrip();
  expect(await answersAt(agency)).toEqual(["D1: confirmed"]);
  expect(await listDeadlines(insurer.gateway)).toEqual([]);

  net.on("2027-01-10");
  net.sedex.fate = () => ({ refuse: "301" });
  await bill(insurer, 2026);
  await net.settle();
  net.sedex.fate = () => undefined;
  await remedyFailed(insurer, "dismiss");
  expect(await bill(insurer, 2026)).toEqual({ [offices.agency]: "1200.00" });
  await net.settle();
  expect(await differences(agency)).toMatchObject({
    differences: 0,
    totals: { theirs: "1200.00" },
  });
});

test("a take-over with 1,000 typed for 100 is corrected, and 1,200 are billed", async () => {
  const net = await insuring("2026-02-01", 1);
  const { insurer } = net;
  const takeOver = (amount, options?) =>
    withRows(
      takeOverDecrees,
      insurer,
      [year(1, { amount, recipientId: undefined, senderId: offices.agency })],
      options,
    );
  await takeOver("1000");
  net.on("2026-03-01");
  expect(await refusedFor(takeOver("100"))).toEqual(["rp.id-reused"]);
  expect(await takeOver("100", { correct: reason })).toMatchObject({ corrected: 1, takenOver: 0 });
  expect(await standing(insurer, 1, "2026-02-15")).toEqual(["D1 2026-12 1000.00"]);
  expect(await standing(insurer, 1)).toEqual(["D1 2026-12 100.00"]);
  net.on("2027-01-10");
  expect(await bill(insurer, 2026)).toEqual({ [offices.agency]: "1200.00" });
});

test("a premium that was wrong on 30 December and repaired on 4 January is billed right: 4,560", async () => {
  const net = await exchange("2026-01-05");
  const { agency, insurer } = net;
  const premium = (amount, options?) =>
    insure(insurer, [insured(1, { premium: amount, validFrom: "2026-01-01" })], options);
  await premium("380");
  await issue(agency, [year(1, { amount: "500", limitation: true })]);
  await net.roundTrip();
  net.on("2026-12-30");
  await premium("490");
  await net.roundTrip();

  net.on("2027-01-04");
  await premium("380");
  expect(await bill(insurer, 2026, { dryRun: true })).toEqual({ [offices.agency]: "5880.00" });
  await premium("380", { correct: reason });
  await net.roundTrip();
  net.on("2027-01-20");
  expect(await bill(insurer, 2026)).toEqual({ [offices.agency]: "4560.00" });
  await net.settle();
  expect((await differences(agency)).differences).toBe(0);
});
