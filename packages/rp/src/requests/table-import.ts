import { stat } from "node:fs/promises";
import { setImmediate as breathe } from "node:timers/promises";
import { type Fault, openTable, TableError, type TableRow } from "@weibel/codec";
import { PAGE } from "@weibel/ledger";
import { RuleRefusal } from "@weibel/operations";
import {
  type Cells,
  type Finding,
  FindingList,
  fault,
  grade,
  type RowReader,
  rpTypes,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import type { z } from "zod";
import type { Changing } from "../books/books.js";
import { readAhead } from "./read-ahead.js";

export interface Progress {
  rows: number;
  /** The share of the file that has been read, from 0 to 1. */
  share: number;
}

export interface ImportRequest extends Changing {
  /** The path of a CSV, .xlsx or JSON Lines file. */
  file: string;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** A form is a table of one row, and so takes the same spellings and checks. */
export interface OneRow extends Changing {
  cells: Cells;
}

export interface Row<Value> {
  /** Zero for a form, whose findings name no row. */
  row: number;
  value: Value;
}

/** Reads a table page by page, and collects what is wrong with it by row and column. */
export class TableImport {
  rows = 0;
  readonly #findings: FindingList;
  readonly #limit: number;
  readonly #said = new Set<string>();
  #errors = 0;

  constructor({ config }: Gateway) {
    this.#limit = config.limits.findings;
    this.#findings = new FindingList("sending", this.#limit);
  }

  /** Yields the rows that are fit to use. */
  async *pages<Schema extends z.ZodObject>(
    request: ImportRequest | OneRow,
    reader: RowReader<Schema>,
  ): AsyncGenerator<Row<z.output<Schema>>[]> {
    if ("cells" in request) {
      const { value, faults } = reader.read(request.cells);
      this.rows += 1;
      if (this.report(0, faults) && value) yield [{ row: 0, value }];
      return;
    }
    const { file, onProgress } = request;
    const { size } = await stat(file);
    let bytes = 0;
    try {
      const table = await openTable(file, reader.columns, (count) => {
        bytes += count;
      });
      // The ledger works on one page while the next is read.
      for await (const read of readAhead(readPages(table.rows, reader))) {
        const page: Row<z.output<Schema>>[] = [];
        for (const { row, value, faults } of read) {
          // An export that writes NULL does so in thousands of rows.
          const news = faults.filter((f) => f.rule !== "import.no-value" || this.#isNews(f));
          if (this.report(row, news) && value) page.push({ row, value });
        }
        this.rows += read.length;
        yield page;
        if (read.length === PAGE) onProgress?.({ rows: this.rows, share: bytes / size });
        // Nobody reads more findings than that, and the file is refused already.
        if (read.length === PAGE && this.#errors > this.#limit) return;
      }
      this.#add(table.warnings);
      if (this.rows === 0) this.#add([fault("import.empty", "", words.rpDoubts.noRows)]);
      const ignored = [...table.ignored].slice(0, 20).map((heading) => heading.slice(0, 60));
      const found = fault("import.column-ignored", "", words.tableErrors.unknownColumn);
      this.#add(
        ignored.map((column) => ({ ...found, path: `column ${column}`, cell: { column } })),
      );
    } catch (error) {
      if (!(error instanceof TableError)) throw error;
      this.#add([fault("import.file", "", error.text ?? error.message)]);
    }
  }

  /** Takes faults whose path is a column. Gives false if one of them is an error. */
  report(row: number | undefined, faults: Iterable<Fault>): boolean {
    const inRow = (found: Fault): Fault => ({
      ...found,
      path: `row ${row}, column ${found.path}`,
      cell: { row, column: found.path },
    });
    return this.#add(row ? [...faults].map(inRow) : [...faults]);
  }

  /** For a warning that would otherwise stand at row after row. */
  reportOnce(row: number | undefined, found: Fault): void {
    if (this.#isNews(found)) this.report(row, [found]);
  }

  /** Gives the warnings. With any error it throws `Refusal`, which takes the whole import back. */
  conclude(): Finding[] {
    if (this.#errors > 0) throw new RuleRefusal(this.#findings.toArray());
    return this.#findings.toArray();
  }

  #isNews({ rule, path, message }: Fault): boolean {
    const key = `${rule} ${path} ${message}`;
    return !this.#said.has(key) && Boolean(this.#said.add(key));
  }

  #add(faults: Fault[]): boolean {
    const errors = faults.filter((found) => grade(found, "sending")?.severity === "error").length;
    this.#findings.add(faults, CONTENT_OF_ANY_MESSAGE);
    this.#errors += errors;
    return errors === 0;
  }
}

/** The ledger's answers arrive only while the event loop turns. */
const BREATHE_EVERY = 50;

async function* readPages<Schema extends z.ZodObject>(
  rows: AsyncIterable<TableRow>,
  reader: RowReader<Schema>,
) {
  const page = [];
  try {
    for await (const { row, cells, dates } of rows) {
      page.push({ row, ...reader.read(cells, dates) });
      if (page.length === PAGE) yield page.splice(0);
      else if (page.length % BREATHE_EVERY === 0) await breathe();
    }
  } catch (error) {
    // What is wrong with the rows before a break in the file is worth knowing too.
    if (error instanceof TableError) yield page;
    throw error;
  }
  yield page;
}

/** A finding about a cell cites the chapter that defines the elements. */
const CONTENT_OF_ANY_MESSAGE = { ...rpTypes.decree, sections: { header: "4.6", content: "4.6" } };
