import { pipeline } from "node:stream";
import { words } from "@weibel/words";
import { csvParse, csvParseSync } from "../on-demand.js";
import { type Columns, findHeader, HEADER_WITHIN_ROWS, tidyCell } from "./find-header.js";
import { type Grid, type GridRow, LONGEST_ROW } from "./grid.js";
import { TableError } from "./table-error.js";

const DELIMITERS = [";", ",", "\t", "|"];

/** `head` is the beginning of `text`. The delimiter is the one that gives the most known headings. */
export function readCsv(head: string, text: AsyncIterable<string>, columns: Columns): Grid {
  const lines = head.split("\n", HEADER_WITHIN_ROWS);
  const candidates = lines.flatMap((_, index) =>
    DELIMITERS.map((delimiter) => {
      const cells = firstRecordOf(lines.slice(index).join("\n"), delimiter);
      const lastLine = index + cells.join("").split("\n").length;
      return { row: index + 1, lastLine, delimiter, headings: cells.map(tidyCell), cells };
    }),
  );
  const header = findHeader(candidates, columns);
  const { delimiter, lastLine, row, cells } = header;
  refuseSwallowedRows({ row, values: cells }, delimiter, cells.length);
  return { header, rows: recordsOf(afterLine(lastLine, text), delimiter, row, cells.length) };
}

/** A heading may wrap, and then its record has several lines. */
function firstRecordOf(text: string, delimiter: string): string[] {
  try {
    return csvParseSync().parse(text, { delimiter, relax_quotes: true, to: 1 })[0] ?? [];
  } catch {
    return [];
  }
}

async function* afterLine(line: number, text: AsyncIterable<string>): AsyncGenerator<string> {
  let skip = line;
  for await (const chunk of text) {
    yield skip > 0 ? chunk.split("\n").slice(skip).join("\n") : chunk;
    skip = 0;
  }
}

async function* recordsOf(
  text: AsyncIterable<string>,
  delimiter: string,
  headerRow: number,
  width: number,
): AsyncGenerator<GridRow> {
  const { CsvError, parse } = csvParse();
  const parser = parse({
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    // A space before an opening quote is padding. A tab may be the delimiter, and then stays.
    ltrim: delimiter !== "\t",
    max_record_size: LONGEST_ROW,
  });
  const records: AsyncIterable<string[]> = pipeline(text, parser, () => {});
  let row = headerRow;
  try {
    for await (const values of records) {
      row += 1;
      refuseSwallowedRows({ row, values }, delimiter, width);
      if (values.slice(width).map(tidyCell).some(Boolean)) {
        throw new TableError(words.tableErrors.tooManyCells({ row }));
      }
      yield { row, values };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new TableError(words.tableErrors.openQuote({ row: row + 1 }));
  }
}

/** Two stray quotes make one cell of all that lies between them, and that is valid CSV. */
function refuseSwallowedRows({ row, values }: GridRow, delimiter: string, width: number): void {
  const holdsRows = (value: string) =>
    value.includes("\n") && value.split(delimiter).length > Math.max(2, width / 2);
  if (!values.some(holdsRows)) return;
  throw new TableError(words.tableErrors.strayQuote({ row }));
}
