import type { XmlElement } from "../xml/element.js";
import type { PayloadFile } from "../zip/reader.js";
import type { GridRow } from "./grid.js";
import { elementsIn, isSet, textOf } from "./parts.js";

export const DATE = "date";
/** Excel keeps this many digits of a number. */
const DIGITS = 15;
/** A spreadsheet rounds to the second, so it shows the next day for a moment before midnight. */
const HALF_A_SECOND = 0.5 / 86_400;

interface Context {
  strings: string[];
  /** For each cell style: `DATE`, a row of zeros that pads a number, or nothing. */
  patterns: (string | undefined)[];
  firstDay: number;
  /** Whether the results that are stored with formulas have been worked out. */
  isCalculated: boolean;
}

export interface SheetRow extends GridRow {
  hidden: boolean;
  /** The positions of formulas that have no result. */
  uncalculated: number[];
}

/** Rows count from 1, and columns from 0. */
type Position = Record<"row" | "column", number>;

export interface Merge {
  /** Such as `L2:L4`. */
  merged: string;
  first: Position;
  last: Position;
}

const isRowOrMerge = (name: string, parent?: string) =>
  name === "mergeCell" || (name === "row" && parent === "sheetData");

export async function* readWorksheet(
  part: PayloadFile,
  context: Context,
  onBytes?: (count: number) => void,
): AsyncGenerator<SheetRow | Merge> {
  const { format } = await import("numfmt");
  const dayOf = (serial: number) =>
    format("yyyy-mm-dd", Math.floor(serial + HALF_A_SECOND) + context.firstDay);
  let row = 0;
  for await (const { name, attributes = {}, children } of elementsIn(part, isRowOrMerge, onBytes)) {
    if (name === "row") {
      row = Number(attributes.r ?? row + 1);
      yield { row, hidden: isSet(attributes.hidden), ...readCells(children, context, dayOf) };
      continue;
    }
    const [first, last] = (attributes.ref ?? "").split(":").map(positionOf);
    if (first && last) yield { merged: attributes.ref ?? "", first, last };
  }
}

function positionOf(reference = ""): Position | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})(\d*)$/.exec(reference) ?? [];
  if (!letters) return undefined;
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  return { row: Number(digits), column };
}

function readCells(cells: XmlElement[], context: Context, dayOf: (serial: number) => string) {
  const [values, dates, uncalculated]: [string[], number[], number[]] = [[], [], []];
  for (const cell of cells.filter(({ name }) => name === "c")) {
    const { r: reference, t: type = "n", s: style = 0 } = cell.attributes ?? {};
    const column = positionOf(reference)?.column ?? values.length;
    const stored = cell.children.find(({ name }) => name === "v")?.text ?? "";
    const hasResult =
      context.isCalculated && (stored !== "" || type === "str" || type === "inlineStr");
    if (!hasResult && cell.children.some(({ name }) => name === "f")) uncalculated.push(column);
    const pattern = context.patterns[Number(style)];
    const isSerial = stored !== "" && type === "n" && pattern === DATE;
    if (isSerial || type === "d") dates.push(column);
    if (isSerial) values[column] = dayOf(Number(stored));
    else if (type === "inlineStr") values[column] = textOf(cell);
    else values[column] = stored && spell(stored, type, pattern, context);
  }
  return { values: Array.from(values, (value = "") => value), dates, uncalculated };
}

/** As CSV would have it, in the one spelling that cannot be misread. */
function spell(stored: string, type: string, padding = "", { strings }: Context): string {
  if (type === "b") return String(isSet(stored));
  if (type === "s") return strings[Number(stored)] ?? "#REF!";
  if (type !== "n") return stored;
  const number = Number(Number(stored).toPrecision(DIGITS));
  // Excel has dropped digits of a longer number, and this spelling is known for that.
  if (Math.abs(number) >= 10 ** DIGITS) return number.toExponential();
  return String(number).padStart(Number.isInteger(number) ? padding.length : 0, "0");
}
