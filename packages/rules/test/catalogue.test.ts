import { describe, expect, test } from "vitest";
import { typeOf } from "../../../test/support/samples.js";
import { catalogue, keyOf, meaningOfReceipt, outlineOf, stepOf } from "../src/index.js";
import { edited, linesOf, receive } from "./support/messages.js";

const [AK, IV, SUVA] = ["compensation-fund", "iv-office", "suva"];
const [AGENCY, INSURER] = ["rp-agency", "insurer"];
const list = (words) => words.split(" ").filter(Boolean);

// The specifications' tables: senders, recipients, actions, and the L, P and O document types.
// biome-ignore format: a table
const specified = [
  ["2021-000101", AK, AK, "5", "01.01.01.01"],
  ["2021-000102", AK, AK, "1 6", "01.01.01.02 01.03.01.02 01.04.01.02", "", "01.01 01.03 01.04 01.11 01.12"],
  ["2022-000101", IV, IV, "5", "02.08.01.03.01"],
  ["2022-000102", IV, IV, "1 6", "02.08.05.11 02.08.01.03", "", "02"],
  ["2038-000001", SUVA, AK, "1 5", "03.08.06"],
  ["2038-000002", AK, SUVA, "1 6", "01.02.03.09", "", "01.02.03.02 01"],
  ["2052-000101", IV, SUVA, "5"],
  ["2052-000102", SUVA, IV, "1 6", "03.08.03"],
  ["2064-003301", IV, AK, "1", "02.08.05.11", "02.08.03.02.04", "02"],
  ["2064-003302", AK, IV, "1"],
  ["2064-003303", IV, IV, "1"],
  ["2064-003304", AK, AK, "1"],
  ["2901-000101", SUVA, IV, "5"],
  ["2901-000102", IV, SUVA, "1 6", "02.08.03.02.04.01"],
  ["2057-002501", IV, `${AK} ${IV}`, "1", "02.08.05.11", "02.08.05.05"],
  ["2057-002502", AK, `${AK} ${IV}`, "1", "01.01.12.01 01.02.12.01 01.03.12.01 01.11.12.01 01.12.12.01", "", "01.01.11.01 01.02.11.01 01.03.11.01 01.11.11.01 01.12.11.01"],
  ["2065-003501", IV, IV, "1 5 6", "02.03 02.03.04 02.03.04.01 02.03.05 02.07.02 02.07.02.01 02.07.02.02 02.07.08 02.07.11 02.07.13 02.08.05.11", "", "02.01 02.02 02.04.01 02.05 02.06 02.07 02.08"],
  ["2072-000101", IV, IV, "5", "02.08.05.11", "", "02.03.04 02.03.04.01.01"],
  ["2072-000102", IV, IV, "6", "02.03.04 02.03.04.01 02.08.05.11"],
  ["5201-000101", AGENCY, INSURER, "5"],
  ["5211-000102", INSURER, AGENCY, "6"],
  ["5211-000103", INSURER, AGENCY, "6"],
  ["5201-000201", AGENCY, INSURER, "5"],
  ["5211-000202", INSURER, AGENCY, "6"],
  ["5211-000203", INSURER, AGENCY, "6"],
  ["5211-000301", INSURER, AGENCY, "5"],
  ["5202-000401", AGENCY, INSURER, "5"],
  ["5212-000402", INSURER, AGENCY, "6"],
  ["5203-000501", AGENCY, INSURER, "1"],
  ["5213-000601", INSURER, AGENCY, "1"],
  ["5214-000701", INSURER, AGENCY, "1"],
  ["5205-000801", AGENCY, INSURER, "5"],
  ["5215-000802", INSURER, AGENCY, "6"],
];

test("the catalogue has the specified types, and forms besides", () => {
  expect(catalogue.filter(({ family }) => family !== "eform").map(keyOf)).toEqual(
    specified.map(([key]) => key),
  );
});

test.each(specified)("%s has its parties, actions and documents", (key, ...columns) => {
  const {
    senders,
    recipients,
    actions,
    documents: { leading, required, optional } = {},
  } = typeOf(key);
  const ours = [senders, recipients, actions, leading, required, optional];
  expect(ours.map((values = []) => values.toSorted())).toEqual(
    ours.map((_, index) => list(columns[index] ?? "").toSorted()),
  );
});

describe("the step of a process", () => {
  // biome-ignore format: a table
  test.each([
    ["2038-000001", "5", "03.08.06", false, "daily-allowance-request"],
    ["2038-000001", "1", "03.08.06", true, "final-statement"],
    ["2065-003501", "1", "02.07.11", false, "mandate"],
    ["2065-003501", "1", "02.07.02.01", false, "interim-report"],
    ["2065-003501", "5", "02.07.02", false, "decision-request"],
    ["2065-003501", "1", "02.07.08", false, "decision-copy"],
    ["2065-003501", "1", "02.07.02.02", true, "final-report"],
    ["2072-000102", "6", "02.03.04.01", true, "accepted"],
    ["2072-000102", "6", "02.08.05.11", true, "rework"],
  ])("%s, action %s, led by %s, closed: %s, is %s", async (key, action, leading, closed, step) => {
    const message = (businessCaseClosed) =>
      edited(key, {
        "header.action": action,
        "header.attachment[0].documentType": leading,
        "header.businessCaseClosed": businessCaseClosed,
      });
    expect(linesOf(await receive(message(closed)))).toEqual([]);
    expect(linesOf(await receive(message(!closed)))).toEqual([
      "warning header.business-case-closed header.businessCaseClosed",
    ]);
    for (const flag of [closed, !closed]) {
      expect(stepOf(typeOf(key), outlineOf(message(flag)).header).name).toBe(step);
    }
  });

  test("a letter in a delegation is the final report only if it closes the case", () => {
    const steps = [false, true].map((businessCaseClosed) => {
      const attachment = [{ leadingDocument: true, documentType: "02.07.13" }];
      return stepOf(typeOf("2065-003501"), { action: "1", attachment, businessCaseClosed }).name;
    });
    expect(steps).toEqual(["correspondence", "final-report"]);
  });
});

test.each([
  ["2021-000102", "header.senderId", "DA Dossier", "§4.3"],
  ["2021-000102", "header.attachment[0].title", "DA Dossier", "§4.6"],
  ["2038-000001", "content.insuredPerson.vn", "UV IV", "§4.5"],
  ["2057-002502", "header.subject", "Mutationsmeldung versicherte Person", "§3.2"],
  ["2504-003700", "content.elements", "eFormulare", "§3.3"],
  ["5201-000201", "content.stop.stopMonth", "réduction des primes", "§4.6.29"],
])("in %s, a missing %s cites %s %s", async (key, path, title, section) => {
  const [{ reference }] = (await receive(edited(key, { [path]: undefined }))).findings;
  expect(reference).toContain(title);
  expect(reference.split(", ").at(-1)).toBe(section);
});

test.each([
  ["arrived", "100"],
  ["refused", "200 202 203 204 300 301 302 303 304 310 311 312 313 320 330 101 999"],
  ["passing", "400 401 402 403 404 500 501"],
  ["waiting", "201 601"],
  ["expiring", "701"],
])("a receipt counts as %s with the codes %s", (kind, codes) => {
  expect(list(codes).map((code) => meaningOfReceipt(code).kind)).toEqual(list(codes).fill(kind));
});
