import type { HeaderRow } from "./find-header.js";

export interface GridRow {
  /** As a spreadsheet counts, from 1. */
  row: number;
  values: string[];
}

/** What CSV and a worksheet have in common: headings, and the rows below them. */
export interface Grid {
  header: HeaderRow;
  rows: AsyncIterable<GridRow>;
}

export const LONGEST_ROW = 64 * 1024;
