import type { Fault } from "../fault.js";
import type { HeaderRow } from "./find-header.js";

export interface GridRow {
  /** As a spreadsheet counts, from 1. */
  row: number;
  values: string[];
  /** The positions that a spreadsheet holds as a date or a time. */
  dates?: number[];
}

export type TableWarning = Fault<"import.hidden-rows" | "import.other-sheet">;

/** What CSV and a worksheet have in common: headings, and the rows below them. */
export interface Grid {
  header: HeaderRow;
  rows: AsyncIterable<GridRow>;
  /** Complete once all rows are read. */
  warnings?: TableWarning[];
}

export const LONGEST_ROW = 64 * 1024;
