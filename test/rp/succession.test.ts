import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import {
  adoptFormerId,
  handOver,
  recordSuccession,
  stopDecree,
  takeOverBilled,
  takeOverDecrees,
} from "@weibel/rp";
import { expect, test } from "vitest";
import { refusedFor } from "../support/network.js";
import { rulesOf } from "../support/office.js";
import {
  answersAt,
  bill,
  country,
  decree,
  differences,
  exchange,
  insure,
  insured,
  issue,
  noticesOf,
  partners,
  replace,
  run,
  withRows,
} from "../support/rp.js";

const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);
const lastOfType = ({ carried }, type) =>
  carried.findLast(({ envelope }) => envelope.messageType === type);

test("after a merger, stops go to the successor, which corrects what the other has billed", async () => {
  const net = await country("2026-01-05", ["bern", "insurer", "otherInsurer"]);
  const { bern, insurer: absorbed, otherInsurer: successor } = net;
  await insure(absorbed, [insured(1), insured(2)]);
  await issue(bern, [year(1), year(2)]);
  await net.roundTrip();

  net.on("2026-06-10");
  const merger = { predecessor: absorbed.id, successor: successor.id, from: "01.07.2026" };
  expect(rulesOf(await recordSuccession(bern.gateway, merger))).toEqual(["rp.succeeded"]);
  const rest = (number) =>
    decree(number, `E${number}`, "2026-07", "2026-12", { recipientId: successor.id });
  await insure(successor, [insured(1), insured(2)]);
  await replace(bern, [rest(1), rest(2)]);
  await net.roundTrip();

  net.on("2026-07-05");
  expect(await bill(absorbed, 2026, { closingDay: "2026-06-30" })).toEqual({
    [bern.id]: "1200.00",
  });
  await net.settle();
  expect((await differences(bern)).differences).toBe(0);
  let table = "";
  await handOver(absorbed.gateway, { write: async (text) => (table += text) });
  const file = join(successor.folder, "hand-over.csv");
  await writeFile(file, table);
  expect(await takeOverDecrees(successor.gateway, { file })).toMatchObject({ takenOver: 2 });
  await takeOverBilled(successor.gateway, { files: [lastOfType(net.sedex, "5214").dataPath] });

  net.on("2026-09-01");
  const { stops } = await stopDecree(bern.gateway, { decreeId: "D1", stopMonth: "2026-04" });
  expect(stops).toMatchObject([{ recipientId: successor.id }]);
  const addressedAsBefore = await replace(bern, [
    decree(2, "F2", "2026-06", "2026-06", { amount: "130" }),
  ]);
  expect(rulesOf(addressedAsBefore)).toEqual(["rp.succeeded"]);
  await net.roundTrip();
  expect((await answersAt(bern)).slice(-3).sort()).toEqual([
    "F2: confirmed",
    "stop D1: confirmed",
    "stop D2: confirmed",
  ]);

  net.on("2027-01-10");
  // Twice 600 for the second half, less May and June of the one, and 30 more for June of the other.
  expect(await bill(successor, 2026)).toEqual({ [bern.id]: "1030.00" });
  await net.settle();
  expect(await differences(bern)).toMatchObject({ differences: 0, totals: { ours: "2230.00" } });

  const another = { ...merger, successor: "7-99-1" };
  expect(await refusedFor(recordSuccession(bern.gateway, another))).toEqual(["rp.succession"]);
});

test("a canton keeps its decrees under a new sedex id", async () => {
  const net = await exchange("2026-01-05");
  const { agency, insurer } = net;
  await insure(insurer, [insured(1)]);
  await issue(agency, [year(1)]);
  await net.roundTrip();

  net.on("2026-07-01");
  const [formerId, newId] = [agency.id, "2-BE-9"];
  agency.config.participants[0].id = newId;
  await adoptFormerId(agency.gateway, { formerId });
  await recordSuccession(insurer.gateway, {
    predecessor: formerId,
    successor: newId,
    from: "2026-07-01",
  });
  await replace(agency, [decree(1, "E1", "2026-07", "2026-12", { amount: "150" })]);
  await net.roundTrip();
  expect((await answersAt(agency)).sort()).toEqual([
    "D1: confirmed",
    "E1: confirmed",
    "stop D1: confirmed",
  ]);
  expect(await noticesOf(insurer, "rp.out-of-sequence")).toEqual([]);

  net.on("2027-01-10");
  expect(await bill(insurer, 2026)).toEqual({ [newId]: "1500.00" });
  await net.settle();
  expect((await differences(agency)).differences).toBe(0);
});

test("after a closing statement, the rest of that year is still billed", async () => {
  const net = await exchange("2026-01-05");
  await insure(net.insurer, [insured(1)]);
  await issue(net.agency, [year(1)]);
  await net.roundTrip();
  net.on("2026-07-05");
  expect(await bill(net.insurer, 2026, { closingDay: "2026-04-30" })).toEqual({
    [net.agency.id]: "400.00",
  });
  await net.settle();
  net.on("2027-01-10");
  expect(await bill(net.insurer, 2026)).toEqual({ [net.agency.id]: "800.00" });
  await net.settle();
  expect(await differences(net.agency)).toMatchObject({
    differences: 0,
    totals: { theirs: "1200.00" },
  });
});

test.each([
  { recorded: true, outOfSequence: 0 },
  { recorded: false, outOfSequence: 1 },
])(
  "a partner's new numbers are in sequence if their reset is recorded: $recorded",
  async ({ recorded, outOfSequence }) => {
    const net = await country("2026-01-05", ["bern", "insurer"]);
    const { bern, insurer } = net;
    await insure(
      insurer,
      [1, 2, 3].map((number) => insured(number)),
    );
    await issue(bern, [year(1), year(2), year(3)]);
    await net.roundTrip();

    // The canton changes its software, which counts from 1 again.
    net.on("2026-07-01");
    await bern.sql("update rp_counter set last = 0");
    const reset = {
      predecessor: partners.bern.id,
      successor: partners.bern.id,
      from: "2026-07-01",
    };
    if (recorded) await recordSuccession(insurer.gateway, reset);
    await issue(bern, [decree(3, "E3", "2027-01", "2027-03")]);
    await run(bern).then(net.settle);
    await run(insurer).then(net.settle);
    expect(await answersAt(bern)).toContain("E3: confirmed");
    expect(await noticesOf(insurer, "rp.out-of-sequence")).toHaveLength(outOfSequence);
  },
);

const existing = (more) =>
  decree(1, "A", "2025-01", "2025-12", {
    recipientId: undefined,
    senderId: partners.bern.id,
    ...more,
  });

test("2025 was billed at 100 and replaced by 150 before going live, so the next statement owes 600", async () => {
  const net = await exchange("2026-06-15");
  const { insurer } = net;
  await insure(insurer, [insured(1)]);
  await withRows(takeOverDecrees, insurer, [existing({ decreeId: "B", amount: "150" })]);
  const billed = (gateway, { file }) => takeOverBilled(gateway, { files: [file] });
  const row = existing({ limitation: undefined, premium: "300" });
  expect(await refusedFor(withRows(billed, insurer, [row, row]))).toEqual(["import.conflict"]);
  expect((await withRows(billed, insurer, [row])).partners).toMatchObject([{ total: "1200.00" }]);
  net.on("2027-01-10");
  expect(await bill(insurer, 2026)).toEqual({ [net.agency.id]: "600.00" });
});

test("the same comes of the last statement's file", async () => {
  const before = await exchange("2025-01-05");
  await insure(before.insurer, [insured(1)]);
  await issue(before.agency, [decree(1, "A", "2025-01", "2025-12")]);
  await before.roundTrip();
  before.on("2026-01-10");
  await bill(before.insurer, 2025);
  await before.settle();
  const files = [lastOfType(before.sedex, "5214").dataPath];

  const net = await exchange("2026-06-15");
  const { agency, insurer } = net;
  await insure(insurer, [insured(1)]);
  await withRows(takeOverDecrees, insurer, [existing({ decreeId: "B", amount: "150" })]);
  await withRows(takeOverDecrees, agency, [
    decree(1, "B", "2025-01", "2025-12", { amount: "150" }),
  ]);
  expect(
    await refusedFor(takeOverBilled(insurer.gateway, { files: [...files, ...files] })),
  ).toEqual(["import.file"]);
  for (const { gateway } of [insurer, insurer, agency]) await takeOverBilled(gateway, { files });
  net.on("2027-01-10");
  expect(await bill(insurer, 2026)).toEqual({ [agency.id]: "600.00" });
  await net.settle();
  expect(await differences(agency)).toMatchObject({ differences: 0, totals: { ours: "1800.00" } });
});
