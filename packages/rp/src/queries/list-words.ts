import { csvLine } from "@weibel/codec";
import type { ListRow } from "@weibel/ledger";
import { type Language, type Phrase, translate } from "@weibel/operations";
import { columnLabels, type differenceKinds, formatAhvNumber } from "@weibel/rules";

// The words of a list and of its reconciliation, for a page and for a download alike.

// biome-ignore format: a table
export const listLabels = {
  ...columnLabels,
  year: ["Beitragsjahr", "Année de cotisation", "Anno di contribuzione", "Premium year"],
  militarySuspension: ["Militärsistierung", "Suspension militaire", "Sospensione militare", "Military suspension"],
  premiumTotal: ["Tarifprämie (CHF)", "Prime tarifaire (CHF)", "Premio tariffario (CHF)", "Premium (CHF)"],
  total: ["Verbilligung (CHF)", "Réduction (CHF)", "Riduzione (CHF)", "Reduction (CHF)"],
  inventoryDatePremium: ["Prämie am Stichtag (CHF)", "Prime au jour de référence (CHF)", "Premio al giorno di riferimento (CHF)", "Premium on the reference day (CHF)"],
  queryDatePremium: ["Prämie im angefragten Jahr (CHF)", "Prime de l’année demandée (CHF)", "Premio dell’anno richiesto (CHF)", "Premium in the year asked for (CHF)"],
  premiumRejectReason: ["Bemerkung", "Remarque", "Osservazione", "Remark"],
  kind: ["Abweichung", "Écart", "Divergenza", "Kind of difference"],
  detail: ["Erläuterung", "Explication", "Spiegazione", "Explanation"],
  ours: ["Bei uns (CHF)", "Chez nous (CHF)", "Da noi (CHF)", "Ours (CHF)"],
  theirs: ["Gemeldet (CHF)", "Annoncé (CHF)", "Notificato (CHF)", "Theirs (CHF)"],
  difference: ["Differenz (CHF)", "Différence (CHF)", "Differenza (CHF)", "Difference (CHF)"],
} satisfies Record<string, Phrase>;

export type ListColumn = keyof typeof listLabels;

// biome-ignore format: a table
const words = {
  true: ["Ja", "Oui", "Sì", "Yes"],
  false: ["Nein", "Non", "No", "No"],
  differing: ["Total dieser Zeilen", "Total de ces lignes", "Totale di queste righe", "Total of these rows"],
  all: ["Total des ganzen Abgleichs", "Total de tout le rapprochement", "Totale dell’intero confronto", "Total of all that was compared"],
} satisfies Record<string, Phrase>;

// biome-ignore format: a table
const kinds: Record<string, Phrase> = {
  "only-ours": ["Bei uns verfügt, aber nicht gemeldet", "Chez nous, mais pas dans leur liste", "Da noi, ma non nel loro elenco", "In our ledger, but not in their list"],
  "only-theirs": ["Gemeldet, aber bei uns unbekannt", "Dans leur liste, mais pas chez nous", "Nel loro elenco, ma non da noi", "In their list, but not in our ledger"],
  terms: ["Monate, Betrag oder Plafonierung weichen ab", "Les mois, le montant ou le plafonnement diffèrent", "I mesi, l’importo o la limitazione divergono", "The months, the amount or the capping differ"],
  amount: ["Der abgerechnete Betrag weicht ab", "Le montant facturé diffère", "L’importo conteggiato diverge", "The billed amount differs"],
  "not-insured": ["In diesen Monaten nicht dort versichert", "Pas d’assurance chez eux pendant ces mois", "Nessuna assicurazione presso di loro in questi mesi", "Not insured there in these months"],
  "other-insurer": ["Dort versichert, aber an einen anderen Versicherer verfügt", "Assurance chez eux, mais décision envoyée à un autre assureur", "Assicurazione presso di loro, ma decisione inviata a un altro assicuratore", "Insured there, but our decree went to another insurer"],
} satisfies Record<keyof typeof differenceKinds, Phrase>;

// biome-ignore format: a table
const premiumRejections: Record<string, Phrase> = {
  1: ["Die Person ist unbekannt", "La personne est inconnue", "La persona è sconosciuta", "The person is unknown"],
  2: ["Die Prämie ist unbekannt", "La prime est inconnue", "Il premio è sconosciuto", "The premium is unknown"],
  3: ["In diesem Jahr nicht dort versichert", "Pas d’assurance chez eux cette année-là", "Nessuna assicurazione presso di loro in quell’anno", "Not insured there in that year"],
};

const codes: Partial<Record<ListColumn, Record<string, Phrase>>> = {
  kind: kinds,
  premiumRejectReason: premiumRejections,
};

/** A comparison explains itself in English, with these parts and no others. */
// biome-ignore format: a table
const detailParts: [RegExp, Phrase][] = [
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
    return translate(language, value === "true" ? words.true : words.false);
  const meaning = codes[column]?.[value];
  if (meaning) return translate(language, meaning);
  if (column !== "detail") return value;
  return detailParts.reduce(
    (text, [part, wording]) => text.replace(part, translate(language, wording)),
    value,
  );
}

/** The lines of a table's CSV in one language. */
export function csvIn(language: Language, columns: readonly ListColumn[]) {
  return {
    headings: csvLine(columns.map((column) => translate(language, listLabels[column]))),
    line: (row: ListRow) => csvLine(columns.map((column) => cellText(language, row, column))),
    total: (of: "differing" | "all", sums: Partial<Record<ListColumn, string>>) =>
      csvLine([translate(language, words[of]), ...columns.slice(1).map((key) => sums[key] ?? "")]),
  };
}
