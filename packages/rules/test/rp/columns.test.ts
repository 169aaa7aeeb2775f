import { answerRows, decreeRows, insuredRows, spelled, stopRows } from "@weibel/rules";
import { LANGUAGES, translate, words } from "@weibel/words";
import { expect, test } from "vitest";
import { columnFinder } from "../../../codec/src/table/find-header.js";

test("a table may still have the headings that an earlier release labelled its columns with", () => {
  expect(stopRows.columns.names.stopMonth).toEqual(
    expect.arrayContaining(["Mois d’interruption", "Mois d’arrêt", "Mese di stop"]),
  );
  expect(decreeRows.columns.names.limitation).toEqual(
    expect.arrayContaining(["Auf die Prämie begrenzt", "Limité à la prime"]),
  );
});

const inAllLanguages = (text) => LANGUAGES.map((language) => translate(language, text));

test("every label of the console is the heading of its own column", () => {
  for (const { columns } of [decreeRows, stopRows, insuredRows, answerRows]) {
    for (const name of Object.keys(columns.names)) {
      const labels = inAllLanguages(words.fields[name]);
      expect(labels.map(columnFinder(columns)), `${labels}`).toEqual(labels.map(() => name));
    }
  }
});

test("every word that the console shows for a code is a value", () => {
  const { choices, rpReasons, rp } = words;
  const reasons = Object.entries(rpReasons).flatMap(([key, text]) => {
    const [kind, code] = key.split(" ");
    if (kind === "premiumQuery") return [];
    return [[kind === "mutation" ? spelled.endReason : spelled.rejectReason, text, code]];
  });
  for (const [spelling, text, value] of [
    ...reasons,
    [spelled.sex, choices.male, "1"],
    [spelled.sex, choices.female, "2"],
    [spelled.yesOrNo, rp.yes, "true"],
    [spelled.yesOrNo, rp.no, "false"],
    [spelled.confirmOrReject, choices.confirm, "confirm"],
    [spelled.confirmOrReject, choices.insured, "confirm"],
    [spelled.confirmOrReject, choices.reject, "reject"],
    [spelled.confirmOrReject, choices.stranger, "none"],
  ]) {
    for (const word of inAllLanguages(text)) expect(spelling(word), word).toBe(value);
  }
  expect(["Décès", "2 – Tod", "2"].map(spelled.endReason)).toEqual(["2", "2", "2"]);
  // A code and a word that disagree stay as they are, and are refused.
  expect(spelled.endReason("1 Tod")).toBe("1 Tod");
});

test("a spreadsheet's date is refused in any column that takes none", () => {
  const cells = { decreeId: "2026-01-01", stopMonth: "2026-06-01" };
  expect(stopRows.read(cells, ["stopMonth"]).faults).toEqual([]);
  expect(stopRows.read(cells, ["decreeId", "stopMonth"]).faults).toMatchObject([
    { rule: "import.value", path: "decreeId" },
  ]);
  for (const cell of ["2026-05-03", "03.05.2026", "03. Mai", "3-May", "03.févr", "Mai 13"])
    expect(spelled.houseNumber(cell), cell).toHaveProperty("advice");
  for (const cell of ["3-5", "12 bis", "12.1", "7a", "3/5"])
    expect(spelled.houseNumber(cell)).toBe(cell);
});

test("an amount loses the noise of floats, and nothing else", () => {
  const amounts = [521.05 - 515.85, 0.1 + 0.2, 100 - 1e-13];
  expect(amounts.map((amount) => spelled.francs(String(amount)))).toEqual([
    "5.20",
    "0.30",
    "100.00",
  ]);
  expect(spelled.francs("5.1999")).toHaveProperty("advice");
});
