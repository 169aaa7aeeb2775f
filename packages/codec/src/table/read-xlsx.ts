import { stat } from "node:fs/promises";
import { words } from "@weibel/words";
import { UnreadableError } from "../fault.js";
import {
  type Candidate,
  type Columns,
  findHeader,
  HEADER_WITHIN_ROWS,
  tidyCell,
} from "./find-header.js";
import type { Grid } from "./grid.js";
import { TableError } from "./table-error.js";
import { openWorkbook, type Sheet } from "./workbook.js";

/** Reads the one sheet that has the headings. `onBytes` counts up to the file's size. */
export async function readXlsx(
  path: string,
  columns: Columns,
  onBytes?: (count: number) => void,
): Promise<Grid> {
  const { size } = await stat(path);
  const { sheets, close } = await openWorkbook(path).catch(refuse);
  try {
    const header = await headerIn(sheets, columns);
    const { sheet } = header;
    async function* rows() {
      try {
        for await (const row of sheet.rows((count) => onBytes?.((count * size) / sheet.size))) {
          if (row.row > header.row) yield row;
        }
      } catch (error) {
        refuse(error);
      } finally {
        await close();
      }
    }
    return { header, rows: rows() };
  } catch (error) {
    await close();
    return refuse(error);
  }
}

async function headerIn(sheets: Sheet[], columns: Columns) {
  const candidates: (Candidate & { sheet: Sheet })[] = [];
  for (const sheet of sheets) {
    for await (const { row, values } of sheet.rows()) {
      if (row > HEADER_WITHIN_ROWS) break;
      candidates.push({ sheet, row, headings: values.map(tidyCell) });
    }
  }
  const header = findHeader(candidates, columns);
  const others = candidates.filter(({ sheet }) => sheet !== header.sheet);
  if (hasHeader(others, columns)) {
    throw new TableError(words.tableErrors.severalSheets);
  }
  return header;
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
