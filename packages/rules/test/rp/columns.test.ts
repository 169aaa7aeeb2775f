import { decreeRows, stopRows } from "@weibel/rules";
import { expect, test } from "vitest";

test("a table may still have the headings that an earlier release labelled its columns with", () => {
  expect(stopRows.columns.names.stopMonth).toEqual(
    expect.arrayContaining(["Mois d’interruption", "Mois d’arrêt", "Mese di stop"]),
  );
  expect(decreeRows.columns.names.limitation).toEqual(
    expect.arrayContaining(["Auf die Prämie begrenzt", "Limité à la prime"]),
  );
});
