import { listReactions, sendStatement, stopDecree } from "@weibel/rp";
import { expect, test } from "vitest";
import { rulesOf } from "../support/office.js";
import {
  answersAt,
  country,
  decree,
  exchange,
  insure,
  insured,
  issue,
  noticesOf,
  run,
} from "../support/rp.js";
import { inventedPerson } from "../support/samples.js";

const year = (number) => decree(number, `D${number}`, "2026-01", "2026-12");

async function billed(net) {
  net.on("2027-01-10");
  return (await sendStatement(net.insurer.gateway, { year: "2026", dryRun: true })).lists[0].total;
}

test("a newborn's decree from the month of birth is confirmed and billed, and a latecomer's is not", async () => {
  const net = await exchange("2026-04-01");
  const person = { ...inventedPerson(1), dateOfBirth: "2026-03-15" };
  const contract = { contractStartDate: "2026-03-15" };
  await insure(net.insurer, [insured(1, { person, ...contract }), insured(2, contract)]);
  await issue(net.agency, [
    decree(1, "D1", "2026-03", "2026-12", { person }),
    decree(2, "D2", "2026-03", "2026-12"),
  ]);
  await net.roundTrip();
  expect(await answersAt(net.agency)).toEqual(["D1: confirmed", "D2: 5"]);
  expect(await billed(net)).toBe("1000.00");
});

test("military services that adjoin count as one", async () => {
  const net = await exchange("2026-01-05");
  const service = (suspensionBegin, suspensionEnd) =>
    insured(1, { suspensionBegin, suspensionEnd });
  await insure(net.insurer, [
    service("2026-02-01", "2026-03-14"),
    service("2026-03-15", "2026-04-30"),
    service("2026-05-02", "2026-05-31"),
  ]);
  await issue(net.agency, [year(1)]);
  await net.roundTrip();
  expect(await billed(net)).toBe("900.00");
});

test("a confirmation whose cover ends early needs a reaction, once", async () => {
  const net = await exchange("2026-01-05");
  const ending = (number, contractEndDate, more = {}) =>
    insured(number, { contractEndDate, ...more });
  await insure(net.insurer, [
    ending(1, "2026-06-30"),
    ending(2, "2026-06-30", { endReason: 1 }),
    ending(3, "2026-12-31"),
  ]);
  await issue(net.agency, [1, 2, 3].map(year));
  await net.roundTrip();
  expect(await listReactions(net.agency.gateway)).toMatchObject([
    { decreeId: "D1", kind: "cover-ends", detail: { contractEndDate: "2026-06-30" } },
    { decreeId: "D2", kind: "mutation" },
  ]);
});

test("an annulled contract asks for the other insurer", async () => {
  const { insurer } = await exchange("2026-01-05");
  await insure(insurer, [insured(1)]);
  const annul = (more) =>
    insure(insurer, [insured(1, { contractEndDate: "1999-12-31", ...more })], { dryRun: true });
  expect(rulesOf(await annul({}))).toEqual(["import.other-insurer"]);
  expect(rulesOf(await annul({ newInsurance: "01998" }))).toEqual([]);
});

test("the old canton's stop goes before the new canton's decree, whichever way people move", async () => {
  const net = await country("2026-06-15", ["bern", "vaud", "insurer"]);
  const cantons = [net.bern, net.vaud];
  async function exchangeAll() {
    for (const canton of cantons) await run(canton).then(net.settle);
    const { processed } = await run(net.insurer);
    await net.settle();
    return processed;
  }
  await insure(
    net.insurer,
    [1, 2].map((number) => insured(number)),
  );
  await issue(net.bern, [year(1)]);
  await issue(net.vaud, [year(2)]);
  await exchangeAll();

  for (const [canton, leaves, comes] of [
    [net.bern, 1, 2],
    [net.vaud, 2, 1],
  ]) {
    await issue(canton, [decree(comes, "new", "2026-07", "2026-12")]);
    await stopDecree(canton.gateway, { decreeId: `D${leaves}`, stopMonth: "2026-06" });
  }
  expect(await exchangeAll()).toBe(4);
  for (const canton of cantons) expect(await answersAt(canton)).toContain("new: confirmed");
  expect(await noticesOf(net.insurer, "rp.out-of-sequence")).toEqual([]);
});
