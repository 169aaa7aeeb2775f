import { words } from "@weibel/words";
import { withoutDoubleEncoding } from "./code-pages.js";
import { TableError } from "./table-error.js";

export interface Columns {
  /** Each column's name, with the other headings that mean it. */
  names: Record<string, readonly string[]>;
  required: readonly string[];
}

/** A row that may hold the headings. */
export interface Candidate {
  /** Counted from 1. */
  row: number;
  headings: string[];
}

/** `columns` has, for each position, the column that it is, if any. */
export type HeaderRow = Candidate & { columns: (string | undefined)[] };

export const HEADER_WITHIN_ROWS = 50;

/** Case, accents, spaces and punctuation do not tell headings apart. */
export function fold(heading: string): string {
  return heading
    .normalize("NFD")
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "");
}

export function columnFinder({ names }: Columns): (heading: string) => string | undefined {
  const byHeading = new Map(
    Object.entries(names).flatMap(([name, others]) =>
      [name, ...others].map((h) => [fold(h), name]),
    ),
  );
  return (heading) => byHeading.get(fold(heading));
}

/** The candidate with the most known headings. Title rows may come before. */
export function findHeader<Row extends Candidate>(rows: Row[], wanted: Columns): Row & HeaderRow {
  const columnOf = columnFinder(wanted);
  const known = ({ columns }: HeaderRow) => columns.filter(Boolean).length;
  const [best] = rows
    .map((row) => ({ ...row, columns: row.headings.map(columnOf) }))
    .sort((a, b) => known(b) - known(a));
  const missing = wanted.required.filter((name) => !best?.columns.includes(name));
  if (!best || known(best) === 0)
    throw new TableError(words.tableErrors.noHeadings({ columns: missing }));
  if (missing.length > 0)
    throw new TableError(words.tableErrors.missingHeadings({ row: best.row, columns: missing }));
  const twice = best.columns.find((name, index) => name && best.columns.indexOf(name) !== index);
  if (twice)
    throw new TableError(words.tableErrors.repeatedHeading({ row: best.row, column: twice }));
  return best;
}

/** Without the spaces, invisible marks and `="…"` that spreadsheets put around a value. */
export function tidyCell(cell: string): string {
  if (/^[\w.-]*$/.test(cell)) return cell;
  return withoutDoubleEncoding(cell)
    .replace(/\p{Cc}+$/u, "")
    .replace(/[\u200b-\u200f\u2060\ufeff]/g, "")
    .replace(/[\u00a0\u202f]/g, " ")
    .trim()
    .replace(/^=?"([^"]*)"$/, "$1")
    .normalize("NFC");
}
