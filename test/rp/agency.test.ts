import { send } from "@weibel/operations";
import {
  dismissReactions,
  listDeadlines,
  listReactions,
  previewBatch,
  queryInsurers,
  stopDecree,
  timelineOf,
} from "@weibel/rp";
import { expect, test } from "vitest";
import { refusedFor } from "../support/network.js";
import { install, participants, rulesOf, testClock } from "../support/office.js";
import {
  answersAt,
  contentsOf,
  decree,
  exchange,
  insure,
  insured,
  issue,
  noon,
  replace,
  vnOf,
  withRows,
} from "../support/rp.js";
import { inventedPerson, offices, sample } from "../support/samples.js";

const canton = (more = {}) =>
  install(
    { participants: [participants.agency], ...more },
    { clock: testClock(noon("2026-06-15")) },
  );
const queued = async (site) =>
  (await previewBatch(site.gateway)).bundles.map(
    (b) => `${b.messages} × ${b.messageType} to ${b.recipientId}`,
  );

test("what the insurer would have to reject is refused, and nothing of the file is issued", async () => {
  const site = await canton();
  await issue(site, [decree(1, "A", "2026-01", "2026-06")]);
  const good = decree(9, "OK", "2026-01", "2026-12");
  for (const [row, rule] of [
    [decree(2, "B", "2021-12", "2022-12"), "rp.too-old"],
    [decree(2, "B", "2027-10", "2027-12"), "rp.too-early"],
    [decree(1, "B", "2026-06", "2026-12", { recipientId: "7-8-1" }), "rp.overlap"],
    [decree(9, "B", "2026-12", "2027-01"), "rp.overlap"],
    [decree(1, "A", "2027-01", "2027-06"), "rp.id-reused"],
    [decree(2, "0", "2026-01", "2026-12"), "rp.number-zero"],
    [decree(2, "B", "2026-01", "2026-12", { amount: "100.02" }), "rp.amount"],
    [decree(2, "B", "2026-02", "2026-01"), "rp.period"],
    [decree(2, "B", "2026-01", "2026-12", { recipientId: "T7-27-1" }), "header.test-mismatch"],
    [decree(2, "B", "2026-01", "2026-12", { recipientId: offices.agency }), "rp.partner"],
  ]) {
    expect(await refusedFor(issue(site, [good, row]))).toEqual([rule]);
  }
  expect(await queued(site)).toEqual(["1 × 5201 to 7-27-1"]);
  const limits = [
    decree(2, "B", "2022-01", "2022-12"),
    decree(2, "C", "2027-09", "2027-12"),
    decree(1, "B", "2026-07", "2026-12"),
  ];
  expect(await issue(site, limits, { dryRun: true })).toMatchObject({ issued: 3 });
  expect(await queued(site)).toEqual(["1 × 5201 to 7-27-1"]);
  expect(await refusedFor(send(site.gateway, { json: sample("5201-000101") }))).toEqual([
    "send.type",
  ]);
});

test("a family's stop goes to each person's insurer, once, and never extends", async () => {
  const site = await canton();
  await issue(site, [
    decree(1, "F", "2022-01", "2026-12"),
    decree(2, "F", "2026-01", "2026-12", { recipientId: "7-8-1" }),
    decree(3, "F", "2026-01", "2026-03"),
  ]);
  const stop = (more) => stopDecree(site.gateway, { decreeId: "F", ...more });
  expect((await stop({ stopMonth: "09.2026" })).stops).toMatchObject([
    { vn: vnOf(1), recipientId: "7-27-1", stopMonth: "2026-09" },
    { vn: vnOf(2), recipientId: "7-8-1", stopMonth: "2026-09" },
  ]);
  expect((await stop({ stopMonth: "2026-09" })).stops).toEqual([]);
  expect(await refusedFor(stop({ stopMonth: "2026-10" }))).toEqual(["rp.extension"]);
  expect(await refusedFor(stop({ decreeId: "G" }))).toEqual(["rp.decree-unknown"]);
  expect((await stop({ vn: vnOf(3) })).stops).toMatchObject([{ stopMonth: "2025-12" }]);
  expect((await stop({ vn: vnOf(3) })).stops).toEqual([]);
  site.clock.set(noon("2027-01-01"));
  expect(await refusedFor(stop({ vn: vnOf(1) }))).toEqual(["rp.too-old"]);
  expect(await queued(site)).toEqual(["4 × 5201 to 7-27-1", "2 × 5201 to 7-8-1"]);
});

test("replace stops at the old insurer, and warns of months that fall away", async () => {
  const site = await canton();
  await issue(site, [decree(1, "A", "2026-01", "2026-12")]);
  const rows = [decree(1, "B", "2026-07", "2026-09", { recipientId: "7-8-1" })];
  const result = await replace(site, rows);
  expect([result.stopped, result.issued, rulesOf(result)]).toEqual([1, 1, ["rp.months-dropped"]]);
  expect(await replace(site, rows)).toMatchObject({ stopped: 0, issued: 0, unchanged: 1 });
  expect((await timelineOf(site.gateway, { vn: vnOf(1) })).decrees).toMatchObject([
    { decreeId: "A", partnerId: "7-27-1", endMonth: "2026-06", lastBusinessProcessId: "2" },
    { decreeId: "B", partnerId: "7-8-1", endMonth: "2026-09", lastBusinessProcessId: "1" },
  ]);
});

test("a query goes to each insurer on its own", async () => {
  const partners = [
    { id: "7-27-1", bagNumber: "01999" },
    { id: "7-8-1", bagNumber: "00008" },
    { id: offices.fund },
  ];
  const site = await canton({ partners });
  const rows = [1, 2].map((number) => ({
    person: inventedPerson(number),
    beginMonth: "01.2026",
    endMonth: "12.2026",
  }));
  expect(await withRows(queryInsurers, site, rows)).toMatchObject({ queued: 4, unchanged: 0 });
  expect(await withRows(queryInsurers, site, rows)).toMatchObject({ queued: 0, unchanged: 4 });
  expect(await queued(site)).toEqual(["2 × 5202 to 7-27-1", "2 × 5202 to 7-8-1"]);
});

test("rejections and mutations are listed until the agency reacts", async () => {
  const net = await exchange("2026-06-15");
  const { agency, insurer } = net;
  const moved = { contractEndDate: "2025-12-31", newInsurance: "00008" };
  const renumbered = { person: { ...inventedPerson(3), vn: vnOf(33) } };
  await insure(insurer, [insured(1), insured(2, moved), insured(3, renumbered)]);
  await issue(
    agency,
    [1, 2, 3, 4].map((number) => decree(number, `D${number}`, "2026-01", "2026-12")),
  );
  await net.roundTrip();
  expect(await answersAt(agency)).toEqual(["D1: confirmed", "D2: 4", "D3: 8", "D4: 5"]);
  expect(
    await insure(insurer, [insured(1, { contractEndDate: "2026-08-14", endReason: "2" })]),
  ).toMatchObject({ mutations: 1 });
  await net.run(insurer);
  await net.run(agency);

  const open = () => listReactions(agency.gateway);
  expect(await open()).toMatchObject([
    { kind: "decree-rejected", vn: vnOf(2), detail: { reason: "4", newInsurance: "00008" } },
    { kind: "decree-rejected", vn: vnOf(3), detail: { reason: "8" } },
    { kind: "decree-rejected", vn: vnOf(4), detail: { reason: "5" } },
    {
      kind: "mutation",
      decreeId: "D1",
      explanation: "The person has died",
      detail: { mutationDate: "2026-08-14" },
    },
  ]);
  // A rejected decree is in nobody's way, and a decree for other months is no reaction.
  await issue(agency, [
    decree(2, "E2", "2026-01", "2026-12", { recipientId: "7-8-1" }),
    decree(4, "E4", "2027-01", "2027-12"),
  ]);
  await stopDecree(agency.gateway, { decreeId: "D1", stopMonth: "2026-08" });
  const [third, fourth, ...rest] = await open();
  expect([third.decreeId, fourth.decreeId, rest]).toEqual(["D3", "D4", []]);
  expect(await refusedFor(dismissReactions(agency.gateway, { ids: [third.id, "999"] }))).toEqual([
    "rp.not-found",
  ]);
  await dismissReactions(agency.gateway, { ids: [fourth.id] });
  expect(await open()).toEqual([third]);
  expect(await contentsOf(insurer, "mutation")).toEqual([]);
  expect(await listDeadlines(insurer.gateway)).toEqual([]);
});

test("an answer is matched by its number if its reference is wrong, and a second one is for a person", async () => {
  const net = await exchange("2026-06-15");
  const { agency } = net;
  await issue(agency, [decree(1, "A", "2026-01", "2026-12")]);
  await net.run(agency);
  const answer = (key, kind) => {
    const message = sample(key, {}, { number: 1, now: net.clock.now() });
    message.content[kind].decreeId = "A";
    return message;
  };
  await agency.receive(answer("5211-000102", "decreeConfirmation"));
  await agency.receive(answer("5211-000103", "decreeReject"));
  await net.run(agency);
  expect((await timelineOf(agency.gateway, { vn: vnOf(1) })).history).toMatchObject([
    { outcome: "confirmed" },
  ]);
  expect(await listDeadlines(agency.gateway)).toEqual([]);
  expect(await listReactions(agency.gateway)).toMatchObject([
    { kind: "unmatched-answer", decreeId: "A" },
  ]);
});
