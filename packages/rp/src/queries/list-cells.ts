import { csvLine } from "@weibel/codec";
import type { StoredMessage } from "@weibel/ledger";
import { formatAhvNumber } from "@weibel/rules";
import { canTranslate, type Language, type Text, translate, words } from "@weibel/words";
import { z } from "zod";

// The words of a list and of its reconciliation, for a page and for a download alike.

export type ListColumn = keyof typeof words.listColumns;

/** A line of a list or of its reconciliation, by column. `text` is a difference's `detail`. */
export type ListRow = Partial<Record<ListColumn, string>> & { vn: string; text?: Text | undefined };

const codes: Partial<Record<ListColumn, Record<string, Text>>> = {
  kind: words.differenceKinds,
  premiumRejectReason: words.premiumRejections,
};

const FLAGS: ListColumn[] = ["militarySuspension", "limitation", "accident"];

/** Dates and amounts stay as they are, since a spreadsheet reads them best that way. */
export function cellText(language: Language, row: ListRow, column: ListColumn): string {
  const value = row[column] ?? "";
  // With its dots, Excel leaves the number alone.
  if (column === "vn") return formatAhvNumber(value);
  if (FLAGS.includes(column))
    return translate(language, value === "true" ? words.rp.yes : words.rp.no);
  const text = column === "detail" ? row.text : codes[column]?.[value];
  return text && canTranslate(text) ? translate(language, text) : value;
}

/** The lines of a table's CSV in one language. */
export function csvIn(language: Language, columns: readonly ListColumn[]) {
  return {
    headings: csvLine(columns.map((column) => translate(language, words.listColumns[column]))),
    line: (row: ListRow) =>
      csvLine(
        columns.map((column) =>
          column === "decreeId" ? { id: row.decreeId ?? "" } : cellText(language, row, column),
        ),
      ),
    total: (of: "differing" | "all", sums: Partial<Record<ListColumn, string>>) =>
      csvLine([
        translate(language, words.listCells[of]),
        ...columns.slice(1).map((key) => sums[key] ?? ""),
      ]),
  };
}

const text = z.string().optional();
const yearsSchema = z.object({ statementYear: text, year: text, beginDate: text });

/** The year that a list is about, for the name of a download. */
export function yearOfList({ body }: StoredMessage): string | undefined {
  const { statementYear, year, beginDate } = yearsSchema.parse(
    Object.values(body?.content ?? {})[0] ?? {},
  );
  return statementYear ?? year ?? beginDate?.slice(0, 4);
}
