import { sendInventory, sendStatement, takeOverDecrees } from "@weibel/rp";
import { expect, test } from "vitest";
import { refusedFor } from "../support/network.js";
import { install, participants, rulesOf, testClock } from "../support/office.js";
import { decree, insure, insured, noon, replace, withRows } from "../support/rp.js";
import { offices } from "../support/samples.js";

const site = (role = "insurer") =>
  install({ participants: [participants[role]] }, { clock: testClock(noon("2026-06-15")) });
const existing = (number, beginMonth) =>
  decree(number, "A", beginMonth, "2026-12", { recipientId: undefined, senderId: offices.agency });
const statement = (insurer) => sendStatement(insurer.gateway, { year: "2026", dryRun: true });

test("a take-over that forgot what was billed says so, and can be repeated with it", async () => {
  const insurer = await site();
  await insure(insurer, [insured(1)]);
  const takeOver = (options?) =>
    withRows(takeOverDecrees, insurer, [existing(1, "2025-01")], options);
  expect(rulesOf(await takeOver())).toEqual(["rp.billed-again"]);
  expect(await refusedFor(takeOver({ billedThrough: "2062" }))).toEqual(["rp.statement-year"]);
  for (const unchanged of [0, 1]) {
    expect(await takeOver({ billedThrough: "2025" })).toMatchObject({ unchanged });
    expect((await statement(insurer)).lists).toMatchObject([{ total: "1200.00" }]);
  }
});

test("a statement says that it bills nothing for people whom the register lacks", async () => {
  const insurer = await site();
  await insure(insurer, [insured(1)]);
  await withRows(takeOverDecrees, insurer, [existing(1, "2026-01"), existing(2, "2026-01")]);
  const result = await statement(insurer);
  expect([result.lists[0].total, rulesOf(result)]).toEqual(["1200.00", ["rp.unregistered"]]);
});

test("an inventory for a day before the first import is not an empty list", async () => {
  const insurer = await site();
  await insure(insurer, [insured(1)]);
  const inventory = { inventoryDate: "31.05.2026", beginDate: "01.2026", endDate: "12.2026" };
  const result = await sendInventory(insurer.gateway, { ...inventory, to: [offices.agency] });
  expect([result.lists[0].records, rulesOf(result)]).toEqual([1, ["rp.register-younger"]]);
});

test("an import neither drops cover nor rewrites the past in silence", async () => {
  const insurer = await site();
  await insure(insurer, [insured(1), insured(2, { contractEndDate: "2026-03-10", endReason: 2 })]);
  const older = [insured(1, { contractStartDate: "1998-01-01", contractEndDate: "2000-03-31" })];
  expect(await refusedFor(insure(insurer, older))).toEqual(["import.conflict"]);
  const warnings = async (...rows) => rulesOf(await insure(insurer, rows, { dryRun: true }));
  expect(await warnings(insured(2))).toEqual(["import.end-withdrawn"]);
  expect(await warnings(insured(1, { premium: "320" }))).toEqual(["import.premium-backdated"]);
  expect(await warnings(insured(1, { premium: "320", validFrom: "01.2026" }))).toEqual([]);
  expect(await insure(insurer, older, { replace: true })).toMatchObject({ changed: 1 });
});

test("the rows of one replacement do not stop each other, and together may fill the old months", async () => {
  const agency = await site("agency");
  await replace(agency, [decree(1, "A", "2026-01", "2026-12")]);
  const first = decree(1, "B", "2026-01", "2026-06");
  expect(await refusedFor(replace(agency, [first, decree(1, "C", "2026-06", "2026-12")]))).toEqual([
    "rp.overlap",
  ]);
  expect(await replace(agency, [first, decree(1, "C", "2026-07", "2026-12")])).toMatchObject({
    withdrawn: 1,
    stopped: 0,
    issued: 2,
    findings: [],
  });
});
