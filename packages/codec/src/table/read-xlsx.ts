import { stat } from "node:fs/promises";
import { worded, words } from "@weibel/words";
import { UnreadableError } from "../fault.js";
import {
  type Candidate,
  type Columns,
  findHeader,
  HEADER_WITHIN_ROWS,
  type HeaderRow,
  tidyCell,
} from "./find-header.js";
import type { Grid, GridRow, TableWarning } from "./grid.js";
import { TableError } from "./table-error.js";
import { openWorkbook, type Sheet } from "./workbook.js";
import type { Merge } from "./worksheet.js";

// A person sees a workbook otherwise than it is stored. Where the difference could change an import,
// the file is refused or gets a warning.

type SheetCandidate = Candidate & { sheet: Sheet };

/** Reads the one sheet that has the headings. `onBytes` counts up to the file's size. */
export async function readXlsx(
  path: string,
  columns: Columns,
  onBytes?: (count: number) => void,
): Promise<Grid> {
  const { size } = await stat(path);
  const { sheets, close } = await openWorkbook(path).catch(refuse);
  try {
    const candidates = await firstRowsOf(sheets);
    const header = findHeader(candidates, columns);
    const { sheet } = header;
    const elsewhere = candidates.filter((row) => row.sheet !== sheet);
    if (hasHeader(elsewhere, columns)) throw new TableError(words.tableErrors.severalSheets);
    const below = candidates.filter((row) => row.sheet === sheet && row.row > header.row);
    const warnings = sheetsLike(below, header, elsewhere);
    async function* rows() {
      try {
        yield* rowsBelow(header, warnings, (count) => onBytes?.((count * size) / sheet.size));
      } catch (error) {
        refuse(error);
      } finally {
        await close();
      }
    }
    return { header, rows: rows(), warnings };
  } catch (error) {
    await close();
    return refuse(error);
  }
}

async function firstRowsOf(sheets: Sheet[]): Promise<SheetCandidate[]> {
  const candidates: SheetCandidate[] = [];
  for (const sheet of sheets) {
    for await (const item of sheet.read()) {
      if ("merged" in item || item.row > HEADER_WITHIN_ROWS) break;
      candidates.push({ sheet, row: item.row, headings: item.values.map(tidyCell) });
    }
  }
  return candidates;
}

async function* rowsBelow(
  header: HeaderRow & SheetCandidate,
  warnings: TableWarning[],
  onBytes: (count: number) => void,
): AsyncGenerator<GridRow> {
  let [lastRow, hidden] = [header.row, 0];
  for await (const item of header.sheet.read(onBytes)) {
    if ("merged" in item) {
      if (!coversCells(item, header, lastRow)) continue;
      throw new TableError(words.tableErrors.merged({ cells: item.merged }));
    }
    if (item.row <= header.row) continue;
    if (item.uncalculated.some((position) => header.columns[position])) {
      throw new TableError(words.tableErrors.formula({ row: item.row }));
    }
    if (!item.values.some(Boolean)) continue;
    lastRow = item.row;
    if (item.hidden) hidden += 1;
    yield item;
  }
  if (hidden === 0) return;
  const text = words.tableErrors.hiddenRows({ count: hidden });
  warnings.push({ rule: "import.hidden-rows", path: "", ...worded(text) });
}

/** Only the first of merged cells holds the value, and nothing says whether the others share or split it. */
function coversCells({ first, last }: Merge, header: HeaderRow, lastRow: number): boolean {
  if (first.row <= header.row || first.row > lastRow) return false;
  const from = first.row < Math.min(last.row, lastRow) ? first.column : first.column + 1;
  return header.columns.slice(from, last.column + 1).some(Boolean);
}

/** `756.1111.1111.13` and `756.9000.0000.12` have one shape, and so have any two names. */
const shapeOf = (cell: string) => cell.replace(/\d+/g, "9").replace(/\p{L}[\p{L}\s'’.-]*/gu, "a");

/** Warns of each sheet with a row in which three quarters of the shapes of one of the table's rows recur. */
function sheetsLike(rows: Candidate[], { columns }: HeaderRow, others: SheetCandidate[]) {
  const samples = rows
    .map(({ headings }) => headings.filter((cell, index) => cell && columns[index]).map(shapeOf))
    .filter((shapes) => shapes.length > 1);
  const isLike = ({ headings }: Candidate) => {
    const shapes = headings.map(shapeOf);
    return samples.some((sample) => sharedCount(sample, shapes) >= 0.75 * sample.length);
  };
  return [...new Set(others.filter(isLike).map(({ sheet }) => sheet.name))].map(
    (name): TableWarning => ({
      rule: "import.other-sheet",
      path: "",
      ...worded(words.tableErrors.otherSheet({ name })),
    }),
  );
}

function sharedCount(some: string[], others: string[]): number {
  const left = [...others];
  return some.filter((item) => left.includes(item) && left.splice(left.indexOf(item), 1)).length;
}

function hasHeader(candidates: Candidate[], columns: Columns): boolean {
  try {
    return Boolean(findHeader(candidates, columns));
  } catch {
    return false;
  }
}

function refuse(error: unknown): never {
  if (!(error instanceof UnreadableError)) throw error;
  throw new TableError(words.tableErrors.brokenWorkbook({ rule: error.fault.rule }));
}
