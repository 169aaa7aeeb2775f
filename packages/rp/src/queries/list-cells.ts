import { csvLine } from "@weibel/codec";
import type { ListRow } from "@weibel/ledger";
import { formatAhvNumber } from "@weibel/rules";
import { LANGUAGES, type Language, type Text, translate, words } from "@weibel/words";

// The words of a list and of its reconciliation, for a page and for a download alike.

export type ListColumn = keyof typeof words.listColumns;

const codes: Partial<Record<ListColumn, Record<string, Text>>> = {
  kind: words.differenceKinds,
  premiumRejectReason: words.premiumRejections,
};

/** A comparison explains itself in English, with these parts and no others. */
// biome-ignore format: a table
const detailParts: [RegExp, string[]][] = [
  [/^The person is not in the list\.$/, ["Die Person fehlt im Bestand.", "La personne manque dans l’effectif.", "La persona manca nell’effettivo.", "$&"]],
  [/^The decree is with /, ["Die Verfügung ging an ", "La décision a été envoyée à ", "La decisione è stata inviata a ", "$&"]],
  [/(\d{4})-(\d\d) to (\d{4})-(\d\d) at /g, ["$2.$1 bis $4.$3 zu CHF ", "de $2.$1 à $4.$3 à CHF ", "da $2.$1 a $4.$3 a CHF ", "$2.$1 to $4.$3 at CHF "]],
  [/, capped/g, [", plafoniert", ", plafonné", ", limitato", "$&"]],
  [/ and /g, [" und ", " et ", " e ", "$&"]],
  [/ none\./g, [" keine.", " aucune.", " nessuna.", "$&"]],
  [/^Ours:/, ["Bei uns:", "Chez nous :", "Da noi:", "$&"]],
  [/ Theirs:/, [" Gemeldet:", " Annoncé :", " Notificato:", "$&"]],
];

const FLAGS: ListColumn[] = ["militarySuspension", "limitation", "accident"];

/** Dates and amounts stay as they are, since a spreadsheet reads them best that way. */
export function cellText(language: Language, row: ListRow, column: ListColumn): string {
  const value = row[column] ?? "";
  // With its dots, Excel leaves the number alone.
  if (column === "vn") return formatAhvNumber(value);
  if (FLAGS.includes(column))
    return translate(language, value === "true" ? words.listCells.true : words.listCells.false);
  const meaning = codes[column]?.[value];
  if (meaning) return translate(language, meaning);
  if (column !== "detail") return value;
  return detailParts.reduce(
    (text, [part, wording]) => text.replace(part, wording[LANGUAGES.indexOf(language)] ?? ""),
    value,
  );
}

/** The lines of a table's CSV in one language. */
export function csvIn(language: Language, columns: readonly ListColumn[]) {
  return {
    headings: csvLine(columns.map((column) => translate(language, words.listColumns[column]))),
    line: (row: ListRow) => csvLine(columns.map((column) => cellText(language, row, column))),
    total: (of: "differing" | "all", sums: Partial<Record<ListColumn, string>>) =>
      csvLine([
        translate(language, words.listCells[of]),
        ...columns.slice(1).map((key) => sums[key] ?? ""),
      ]),
  };
}
