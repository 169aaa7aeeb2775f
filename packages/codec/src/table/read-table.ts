import { open } from "node:fs/promises";
import { words } from "@weibel/words";
import { isRecord } from "../xml/element.js";
import { type Columns, columnFinder, tidyCell } from "./find-header.js";
import { type Grid, LONGEST_ROW, type TableWarning } from "./grid.js";
import { readCsv } from "./read-csv.js";
import { readText } from "./read-text.js";
import { TableError } from "./table-error.js";

export { type Columns, TableError };

export interface TableRow {
  /** As a spreadsheet counts, from 1. */
  row: number;
  /** By column name. Empty cells are absent. */
  cells: Record<string, string>;
  /** The columns in which a spreadsheet holds a date, which it may have made of something else. */
  dates?: string[];
}

export interface Table {
  rows: AsyncIterable<TableRow>;
  /** Headings that mean no column. Complete once all rows are read. */
  ignored: Set<string>;
  /** Where a workbook may not hold what its author sees. Complete once all rows are read. */
  warnings: TableWarning[];
}

const ZIP = "504b0304";
/** Excel's format until 2003, which also wraps a workbook that has a password. */
const COMPOUND_FILE = "d0cf11e0";

/** Streams CSV as offices save it, an Excel workbook, or JSON Lines. Throws `TableError`. */
export async function openTable(
  path: string,
  columns: Columns,
  onBytes?: (count: number) => void,
): Promise<Table> {
  const signature = await signatureOf(path);
  if (signature === COMPOUND_FILE) {
    throw new TableError(words.tableErrors.oldWorkbook);
  }
  if (signature === ZIP) {
    const { readXlsx } = await import("./read-xlsx.js");
    return tableOf(await readXlsx(path, columns, onBytes));
  }
  let head = "";
  for await (const text of readText(path)) {
    head = text;
    break;
  }
  const ignored = new Set<string>();
  const text = readText(path, onBytes);
  if (head.trimStart().startsWith("{"))
    return { rows: jsonRows(text, columns, ignored), ignored, warnings: [] };
  if (head.trim() === "") throw new TableError(words.tableErrors.empty);
  if (/^\s*\[\s*\{/.test(head)) {
    throw new TableError(words.tableErrors.jsonArray);
  }
  return tableOf(readCsv(head, text, columns));
}

async function signatureOf(path: string): Promise<string> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(4)).finally(() => file.close());
  return buffer.toString("hex");
}

function tableOf({ header: { headings, columns }, rows, warnings = [] }: Grid): Table {
  async function* named(): AsyncGenerator<TableRow> {
    for await (const { row, values: untidy, dates } of rows) {
      const values = untidy.map(tidyCell);
      if (values.every((value, index) => value === "" || value === headings[index])) continue;
      const cells: Record<string, string> = {};
      for (const [index, name] of columns.entries())
        if (name && values[index]) cells[name] = values[index];
      yield { row, cells, ...(dates && { dates: dates.flatMap((index) => columns[index] ?? []) }) };
    }
  }
  const ignored = headings.filter((heading, index) => heading && !columns[index]);
  return {
    rows: named(),
    ignored: new Set(ignored.map((heading) => heading.replace(/\s+/g, " "))),
    warnings,
  };
}

async function* jsonRows(text: AsyncIterable<string>, columns: Columns, ignored: Set<string>) {
  const columnOf = columnFinder(columns);
  let row = 0;
  for await (const line of linesOf(text)) {
    row += 1;
    const json = line.replace(/\p{Cc}+$/u, "");
    if (json.trim() === "") continue;
    const cells: Record<string, string> = {};
    for (const [key, value] of leavesOf(parseLine(json, row))) {
      const name = columnOf(key);
      const cell = tidyCell(value);
      if (!name) ignored.add(key);
      else if (name in cells)
        throw new TableError(words.tableErrors.repeatedKey({ row, column: name }));
      else if (cell) cells[name] = cell;
    }
    yield { row, cells };
  }
}

async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = "";
  for await (const chunk of text) {
    const lines = (rest + chunk).split("\n");
    rest = lines.pop() ?? "";
    if (rest.length > LONGEST_ROW) throw new TableError(words.tableErrors.longLine);
    yield* lines;
  }
  yield rest;
}

function parseLine(line: string, row: number): Record<string, unknown> {
  // Numbers become text before JSON.parse can round them.
  const exact = line.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.eE+-]*)/g, (match, number) =>
    number ? `"${number}"` : match,
  );
  try {
    const value: unknown = JSON.parse(exact);
    if (isRecord(value)) return value;
  } catch {
    // The parser's own message quotes the line.
  }
  throw new TableError(words.tableErrors.noObject({ row }));
}

/** Nesting such as `person.address.town` means the same as the flat columns. */
function leavesOf(object: Record<string, unknown>): [string, string][] {
  return Object.entries(object).flatMap(([key, value]): [string, string][] =>
    isRecord(value) ? leavesOf(value) : [[key, String(value ?? "")]],
  );
}
