import { expect, test } from "vitest";
import { inventedPerson } from "../../../../test/support/samples.js";
import { compareStatement, confirmedBy, decreesOf, settledBy, toFrancs } from "../../src/index.js";

const person = inventedPerson(1);
const data = (more = {}) => ({
  premium: "300.00",
  accident: true,
  contractStartDate: "2020-01-01",
  ...more,
});
const terms = (more) => ({
  decreeId: "V",
  person,
  beginMonth: "2026-01",
  endMonth: "2026-12",
  amount: "100.00",
  limitation: false,
  ...more,
});
const capped = { amount: "500.00", limitation: true };

const entry = (kind, content, number, day, answer = null) => ({
  ...{ kind, content, number, answer, partnerId: "7-27-1", messageId: number },
  ...{ datedOn: day, answeredOn: day, outcome: "confirmed" },
});
const decree = (more = {}, insuranceData = data(), day = "2025-12-01") =>
  entry("decree", terms(more), "1", day, { insuranceData });
const stop = (stopMonth, day) => entry("stop", { decree: terms({}), stopMonth }, "2", day);
const mutation = (number, mutationDate, reported, more = {}) =>
  entry(
    "mutation",
    {
      decreeId: "V",
      person,
      mutationDate,
      insuranceData: data(reported),
      mutationReason: "6",
      startDelay: false,
      ...more,
    },
    number,
    "2026-09-01",
  );

const row = (months, amount, more = {}) => {
  const [beginMonth, endMonth] = months.split(" ");
  return {
    decreeId: "V",
    lastBusinessProcessIdAgency: "1",
    beginMonth,
    endMonth,
    amount,
    premium: "3600.00",
    militarySuspension: false,
    ...more,
  };
};

/** What the bill for 2026 asks too much, in francs. It is the first that we hold. */
function excess(entries, rows) {
  const records = [{ year: "2026", person, statementPersonPeriod: rows }];
  const standing = (lastMonth, counts) => ({
    decrees: decreesOf(entries, counts),
    entries: entries.filter(counts),
    lastMonth,
  });
  const account = {
    ...standing("2026-12", settledBy(records, "2026-12-31")),
    records,
    settled: standing("2025-12", confirmedBy("2025-12-31")),
  };
  const differences = compareStatement(account).filter(({ kind }) => kind);
  return differences.map(({ ours, theirs }) => toFrancs(theirs - ours)).join(" ") || "none";
}

const YEAR = "2026-01 2026-12";
const lastYear = { ...capped, beginMonth: "2025-01", endMonth: "2025-12" };
const correction = [
  row("2025-01 2025-12", "-3600.00"),
  row("2025-01 2025-12", "3720.00", { premium: "3720.00" }),
];
const takenOver = { ...decree(lastYear), answer: null };

// biome-ignore format: a table
test.each([
  ["a cap that the bill's own premium lifts", [decree(capped)], [row(YEAR, "6000.00", { premium: "6000.00" })], "2400.00"],
  ["a cap at the confirmed premium", [decree(capped)], [row(YEAR, "3600.00")], "none"],
  ["a premium that was reported in mid-month", [decree(capped), mutation("1", "2026-06-15", { premium: "400.00" })], [row("2026-01 2026-06", "1800.00"), row("2026-07 2026-12", "2400.00")], "none"],
  ["a delayed start", [decree(), mutation("1", "2026-04-01", { contractStartDate: "2026-04-01" }, { startDelay: true })], [row("2026-04 2026-12", "900.00")], "none"],
  ["months before a delayed start", [decree(), mutation("1", "2026-04-01", { contractStartDate: "2026-04-01" }, { startDelay: true })], [row(YEAR, "1200.00")], "300.00"],
  ["a stay abroad", [decree(), mutation("1", "2026-03-31", { contractEndDate: "2026-03-31" }, { mutationReason: "1" }), mutation("2", "2026-08-01", { contractStartDate: "2026-08-01" })], [row("2026-01 2026-03", "300.00"), row("2026-08 2026-12", "500.00")], "none"],
  ["months after a reported death", [decree(), mutation("1", "2026-03-31", { contractEndDate: "2026-03-31" }, { mutationReason: "2" })], [row(YEAR, "1200.00")], "900.00"],
  ["an end that only the confirmation told", [decree({}, data({ contractEndDate: "2026-06-10" }))], [row("2026-01 2026-06", "600.00")], "none"],
  ["a stop that is confirmed in January, and in the bill", [decree(), stop("2026-06", "2027-01-03")], [row("2026-01 2026-06", "600.00", { lastBusinessProcessIdAgency: "2" })], "none"],
  ["a stop that is confirmed in December, and not yet in the bill", [decree(), stop("2026-06", "2026-12-30")], [row(YEAR, "1200.00")], "none"],
  ["a stop of the summer that the bill disowns", [decree(), stop("2026-06", "2026-07-01")], [row(YEAR, "1200.00")], "600.00"],
  ["a capped correction of an earlier year", [decree(lastYear), mutation("1", "2025-01-01", { premium: "310.00" })], correction, "none"],
  ["the same with the new row before its reversal", [decree(lastYear), mutation("1", "2025-01-01", { premium: "310.00" })], correction.toReversed(), "none"],
  ["the same for a decree that was taken over", [takenOver], correction.toReversed(), "none"],
  ["a correction whose premium was never reported", [decree(lastYear)], correction, "120.00"],
  ["a suspension in an earlier year", [decree(lastYear)], [row("2025-03 2025-04", "0.00", { militarySuspension: true }), row("2025-03 2025-04", "-600.00", { premium: "600.00" })], "none"],
])("%s", (_, entries, rows, expected) => {
  expect(excess(entries, rows)).toBe(expected);
});

test("a stop is the last number of a decree that was taken over with a higher one", () => {
  const absorbed = { ...decree(), number: "430", messageId: null };
  const [{ lastNumber }] = decreesOf([absorbed, stop("2026-06", "2026-12-31")]);
  expect(lastNumber).toBe("2");
});
