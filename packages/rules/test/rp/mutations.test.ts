import { mutationsAfterConfirming, mutationsFor } from "@weibel/rules";
import { expect, test } from "vitest";
import { contract, decree, insuredBy } from "./cast.js";

const year = decree("2026-01", "2026-12");
const plain = contract("2020-01-01");
const short = (m) =>
  [
    m.mutationReason,
    m.mutationDate,
    m.insuranceData.premium,
    m.startDelay && "delayed",
    m.otherInsurance,
  ]
    .filter(Boolean)
    .join(" ");
const reported = (after, before = [plain], supplementary = false) =>
  mutationsFor(year, insuredBy(...before), insuredBy(...after), supplementary).map(short);
const ending = (contractEndDate, more = {}) => [
  contract("2020-01-01", { contractEndDate, ...more }),
];
const premiums = (from) => [contract("2020-01-01", {}, { "2020-01-01": "300.00", ...from })];

test("a new premium is told with its first day, if it touches the decree", () => {
  expect(reported(premiums({ "2026-12-31": "310.00" }))).toEqual(["6 2026-12-31 310.00"]);
  expect(reported(premiums({ "2025-07-01": "310.00" }))).toEqual(["6 2025-07-01 310.00"]);
  expect(reported(premiums({ "2027-01-01": "310.00" }))).toEqual([]);
  expect(reported(premiums({ "2024-01-01": "310.00", "2026-01-01": "300.00" }))).toEqual([]);
  expect(reported(premiums({ "2026-05-01": "300.00" }))).toEqual([]);
});

test("a premium for a few months is told with the return to the old one", () => {
  expect(reported(premiums({ "2026-03-01": "310.00", "2026-06-01": "300.00" }))).toEqual([
    "6 2026-03-01 310.00",
    "6 2026-06-01 300.00",
  ]);
});

test("an end is told with the contract's last day and its reason", () => {
  for (const endReason of ["1", "2", "4"]) {
    expect(reported(ending("2026-08-14", { endReason }))).toEqual([
      `${endReason} 2026-08-14 300.00`,
    ]);
  }
});

test("a change of insurer waits until the new one is known, and is told once", () => {
  const [unknown, known] = [ending("2026-06-30"), ending("2026-06-30", { newInsurance: "01562" })];
  expect(reported(unknown)).toEqual([]);
  expect(reported(known, unknown)).toEqual(["3 2026-06-30 300.00 01562"]);
  expect(reported(known, known)).toEqual([]);
});

test("only a change of insurer is told on the day after the decree", () => {
  expect(reported(ending("2026-12-31", { newInsurance: "01562" }))).toEqual([
    "3 2026-12-31 300.00 01562",
  ]);
  expect(reported(ending("2027-01-01", { newInsurance: "01562" }))).toEqual([]);
  expect(reported(ending("2026-12-31", { endReason: "1" }))).toEqual([]);
});

test("an annulled contract is a change of insurer", () => {
  expect(reported(ending("2019-12-31", { newInsurance: "01562" }))).toEqual([
    "3 2019-12-31 300.00 01562",
  ]);
});

test("cover that comes back is told", () => {
  expect(reported([plain], ending("2026-06-30", { endReason: "1" }))).toEqual([
    "6 2026-07-01 300.00",
  ]);
});

test("a start that is put off names the previous insurer", () => {
  const before = [contract("2026-01-01")];
  for (const start of ["2026-04-01", "2027-01-01"]) {
    expect(reported([contract(start, { previousInsurance: "00008" })], before)).toEqual([
      `6 ${start} 300.00 delayed 00008`,
    ]);
  }
});

test("supplementary data is told only to cantons that asked, and a suspension to nobody", () => {
  const after = [{ ...plain, tariffs: [{ ...plain.tariffs[0], franchise: "2500.00" }] }];
  expect([reported(after), reported(after, [plain], true)]).toEqual([[], ["6 2020-01-01 300.00"]]);
  const suspended = {
    ...insuredBy(plain),
    suspensions: [{ begin: "2026-03-01", end: "2026-07-31" }],
  };
  expect(mutationsFor(year, insuredBy(plain), suspended, true)).toEqual([]);
});

test("an annulled decree gets none", () => {
  const after = insuredBy(...premiums({ "2025-01-01": "1.00" }));
  expect(mutationsFor(decree("2026-01", "2025-12"), insuredBy(plain), after, false)).toEqual([]);
});

test("changes that are known at the confirmation follow it (§3.3.3)", () => {
  const following = (contracts) =>
    mutationsAfterConfirming(year, insuredBy(...contracts), false).map(short);
  expect(following(premiums({ "2025-01-01": "310.00" }))).toEqual([]);
  expect(following(premiums({ "2026-07-01": "310.00" }))).toEqual(["6 2026-07-01 310.00"]);
  expect(following(ending("2026-06-30", { newInsurance: "01562" }))).toEqual([
    "3 2026-06-30 300.00 01562",
  ]);
  expect(following(ending("2025-12-31"))).toEqual([]);
});

test("a change of insurer on the day after the decree is taken back when it is called off", () => {
  const leaving = ending("2026-12-31", { newInsurance: "01562" });
  expect(reported([plain], leaving)).toEqual(["6 2027-01-01 300.00"]);
  expect(reported([plain], ending("2026-12-31"))).toEqual([]);
});
