import { listReactions, stopDecree, timelineOf, unlinkNumber } from "@weibel/rp";
import { expect, test } from "vitest";
import { refusedFor } from "../support/network.js";
import { rulesOf } from "../support/office.js";
import {
  answersAt,
  bill,
  contentsOf,
  country,
  decree,
  differences,
  exchange,
  insure,
  insured,
  issue,
  replace,
  vnOf,
} from "../support/rp.js";
import { inventedPerson } from "../support/samples.js";

const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);
const newVnOf = (number) => vnOf(number + 100);
const renumbered = (number) => ({ person: { ...inventedPerson(number), vn: newVnOf(number) } });
const linked = (number) => ({ ...renumbered(number), previousVn: vnOf(number) });

test("two people with new numbers are billed 1,500: one has died, and one is decreed twice", async () => {
  const net = await country("2026-01-05", ["bern", "vaud", "insurer"]);
  const { bern, vaud, insurer } = net;
  await insure(insurer, [insured(1), insured(2)]);
  await issue(bern, [year(1), year(2)]);
  await net.roundTrip();

  net.on("2026-04-10");
  await insure(insurer, [
    insured(1, { ...linked(1), contractEndDate: "2026-03-31", endReason: 2 }),
    insured(2, linked(2)),
  ]);
  await issue(vaud, [year(2, { ...renumbered(2), decreeId: "V2" })]);
  await net.roundTrip();
  expect(await answersAt(vaud)).toEqual(["V2: 6"]);
  expect(await contentsOf(bern, "mutation")).toMatchObject([
    { mutationReason: "2", person: { vn: vnOf(1) } },
  ]);
  expect(await listReactions(bern.gateway)).toMatchObject([{ kind: "mutation", decreeId: "D1" }]);

  net.on("2027-01-10");
  expect(await bill(insurer, 2026, { to: [bern.id] })).toEqual({ [bern.id]: "1500.00" });
  await net.settle();
  expect((await differences(bern)).differences).toBe(0);
});

test("an agency's overlap check follows the person, and a stop keeps the decree's first number", async () => {
  const net = await exchange("2026-01-05");
  const { agency, insurer } = net;
  await insure(insurer, [insured(1)]);
  await issue(agency, [year(1)]);
  await net.roundTrip();
  await insure(insurer, [insured(1, linked(1))]);

  const later = [decree(1, "E1", "2026-07", "2026-12", { ...linked(1), amount: "150" })];
  expect(await refusedFor(issue(agency, later))).toEqual(["rp.overlap"]);
  await replace(agency, later);
  await stopDecree(agency.gateway, { decreeId: "D1", vn: newVnOf(1), stopMonth: "2026-05" });
  await net.roundTrip();
  const stops = await contentsOf(insurer, "stop");
  expect(stops.map(({ decree }) => decree.person.vn)).toEqual([vnOf(1), vnOf(1)]);
  for (const { gateway } of [agency, insurer]) {
    expect(await timelineOf(gateway, { vn: newVnOf(1) })).toMatchObject({
      otherVns: [vnOf(1)],
      decrees: [{ endMonth: "2026-05" }, { decreeId: "E1" }],
    });
  }
  net.on("2027-01-10");
  expect(await bill(insurer, 2026)).toEqual({ [agency.id]: "1400.00" });
  await net.settle();
  expect((await differences(agency)).differences).toBe(0);
});

test("both sides warn of a new number with a known person's names and birth date", async () => {
  const { agency, insurer } = await exchange("2026-01-05");
  await insure(insurer, [insured(1)]);
  await issue(agency, [year(1)]);
  const dryRun = true;
  const next = (more) => [decree(1, "E1", "2027-01", "2027-03", more)];
  expect(rulesOf(await insure(insurer, [insured(1, renumbered(1))], { dryRun }))).toEqual([
    "import.namesake",
  ]);
  expect(rulesOf(await issue(agency, next(renumbered(1)), { dryRun }))).toEqual([
    "import.namesake",
  ]);
  expect(rulesOf(await insure(insurer, [insured(1, linked(1))]))).toEqual([]);
  expect(rulesOf(await issue(agency, next(linked(1))))).toEqual([]);
});

test("a mistyped previousVn is warned of, and can be undone", async () => {
  const { agency } = await exchange("2026-01-05");
  await issue(agency, [year(1)]);
  const wrong = decree(2, "D2", "2027-01", "2027-03", { previousVn: vnOf(1) });
  expect(rulesOf(await issue(agency, [wrong]))).toEqual(["import.linked"]);
  expect(await refusedFor(issue(agency, [year(2, { decreeId: "E2" })]))).toEqual(["rp.overlap"]);
  await unlinkNumber(agency.gateway, { vn: vnOf(2), reason: "Another person's number" });
  expect(await issue(agency, [year(2, { decreeId: "E2" })])).toMatchObject({ issued: 1 });
  expect((await timelineOf(agency.gateway, { vn: vnOf(1) })).decrees).toMatchObject([
    { decreeId: "D1" },
  ]);
});
