import {
  listDeadlines,
  listReactions,
  queryPremiums,
  savePremiums,
  sendStatement,
  takeOverDecrees,
} from "@weibel/rp";
import { expect, test } from "vitest";
import { refusedFor } from "../support/network.js";
import {
  answersAt,
  bill,
  decree,
  differences,
  exchange,
  insure,
  insured,
  issue,
  withRows,
} from "../support/rp.js";
import { inventedPerson, offices } from "../support/samples.js";

const premiumOf = (number, year, premium, more = {}) =>
  insured(number, { premium, validFrom: `${year}-01-01`, ...more });
const capped = decree(1, "D1", "2023-01", "2023-12", { amount: "500", limitation: true });

test("a capped decree for 2023 waits, with its deadline running, until that year's premium is known", async () => {
  const net = await exchange("2026-02-02");
  const { agency, insurer } = net;
  await insure(insurer, [premiumOf(1, 2026, "400")]);
  await issue(agency, [capped]);
  await net.roundTrip();
  await net.roundTrip();
  expect(await answersAt(agency)).toEqual([]);
  expect(await listReactions(insurer.gateway)).toMatchObject([
    { kind: "premium-unknown", decreeId: "D1" },
  ]);
  expect(await listDeadlines(insurer.gateway)).toMatchObject([
    { direction: "owed", dueDate: "2026-02-16" },
  ]);

  await insure(insurer, [premiumOf(1, 2023, "350")]);
  await net.roundTrip();
  expect(await answersAt(agency)).toEqual(["D1: confirmed"]);
  expect(await listReactions(insurer.gateway)).toEqual([]);
  net.on("2027-01-10");
  expect(await bill(insurer, 2026)).toEqual({ [agency.id]: "4200.00" });
  await net.settle();
  expect((await differences(agency)).differences).toBe(0);
});

test("a statement names the months whose premium is unknown, and does not bill them at a later one", async () => {
  const net = await exchange("2026-02-02");
  await insure(net.insurer, [premiumOf(1, 2026, "400")]);
  await withRows(takeOverDecrees, net.insurer, [
    { ...capped, recipientId: undefined, senderId: offices.agency },
  ]);
  expect(await sendStatement(net.insurer.gateway, { year: "2026", dryRun: true })).toMatchObject({
    lists: [{ total: "0.00" }],
    findings: [
      { rule: "rp.premium-unknown", message: expect.stringContaining("2023-01 to 2023-12") },
    ],
  });
});

/** `firstName today's-premium that-year's reason` for each row of the last answer. */
async function savedAt(agency) {
  let csv = "";
  const result = await savePremiums(agency.gateway, { write: async (text) => (csv += text) });
  const rows = csv
    .split("\r\n")
    .slice(1, -1)
    .map((line) => line.split(";"));
  return {
    ...result,
    rows: rows.map((cells) => [1, 6, 8, 9].map((index) => cells[index] || "-").join(" ")),
  };
}

test("the insurer answers a premium query from its register at the next run", async () => {
  const net = await exchange("2026-10-05");
  const { agency, insurer } = net;
  await insure(insurer, [
    premiumOf(1, 2026, "400"),
    premiumOf(1, 2027, "420.50"),
    premiumOf(2, 2026, "310"),
    premiumOf(3, 2026, "120", { contractEndDate: "2026-12-31", newInsurance: "01998" }),
    premiumOf(5, 2026, "500", { canton: "VD" }),
  ]);
  const to = [insurer.id];
  expect(await refusedFor(queryPremiums(agency.gateway, { year: "2028", to }))).toEqual([
    "rp.query-year",
  ]);

  const people = [1, 2, 3, 4].map((number) => ({ person: inventedPerson(number) }));
  await withRows(queryPremiums, agency, people, { year: "2027", to });
  await net.settle();
  for (const { gateway } of [agency, insurer]) {
    expect(await listDeadlines(gateway)).toMatchObject([{ dueDate: "2026-10-12" }]);
  }
  await net.roundTrip();
  expect((await savedAt(agency)).rows).toEqual([
    "756.9000.0000.29 400.00 420.50 -",
    "756.9000.0000.36 310.00 - 2",
    "756.9000.0000.43 120.00 - 3",
    "756.9000.0000.50 - - 1",
  ]);

  await queryPremiums(agency.gateway, { year: "2026", to });
  await net.settle();
  await net.roundTrip();
  expect((await savedAt(agency)).rows).toEqual([
    "756.9000.0000.29 400.00 400.00 -",
    "756.9000.0000.36 310.00 310.00 -",
    "756.9000.0000.43 120.00 120.00 -",
  ]);
  for (const { gateway } of [agency, insurer]) expect(await listDeadlines(gateway)).toEqual([]);
});
