import { posix } from "node:path";
import { words } from "@weibel/words";
import { defaultLimits } from "../limits.js";
import type { XmlElement } from "../xml/element.js";
import { XmlReader } from "../xml/reader.js";
import { openZip, type PayloadFile } from "../zip/reader.js";
import type { GridRow } from "./grid.js";
import { TableError } from "./table-error.js";

// An .xlsx file is a zip of XML parts (ECMA-376, "Office Open XML File Formats", part 1, §18). Its
// rows stream through the readers that guard our mail. Only the shared strings stay in memory.

const LARGEST_STRINGS = 256 * 1024 ** 2;
/** The formats that Excel has built in, and that show a date. */
const isBuiltInDate = (id: number) =>
  (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
/** A workbook from an old Mac counts its days from 1904, and not from 1900. */
const DAYS_TO_1904 = 1462;
/** Excel keeps this many digits of a number. */
const DIGITS = 15;

export interface Sheet {
  size: number;
  rows(onBytes?: (count: number) => void): AsyncGenerator<GridRow>;
}

/** The sheets that are not hidden. Throws `TableError` or `UnreadableError`. */
export async function openWorkbook(
  path: string,
): Promise<{ sheets: Sheet[]; close(): Promise<void> }> {
  const { files, close } = await openZip(path, defaultLimits);
  try {
    return { sheets: await sheetsIn(files), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function sheetsIn(files: PayloadFile[]): Promise<Sheet[]> {
  const partAt = (path: string) =>
    files.find((file) => file.path.toLowerCase() === path.toLowerCase());
  const workbook = partAt("xl/workbook.xml");
  if (!workbook) throw new TableError(words.tableErrors.noWorkbook);
  const links = await all(partAt("xl/_rels/workbook.xml.rels"), "Relationship");
  const linked = (fits: (attributes: Record<string, string>) => unknown) => {
    const target = links.find(({ attributes = {} }) => fits(attributes))?.attributes?.Target;
    return target ? partAt(posix.resolve("/xl", target).slice(1)) : undefined;
  };
  const [properties] = await all(workbook, "workbookPr");
  const context = {
    strings: await sharedStrings(linked(({ Type }) => Type?.endsWith("/sharedStrings"))),
    patterns: await patternsOf(linked(({ Type }) => Type?.endsWith("/styles"))),
    firstDay: /^(1|true)$/.test(properties?.attributes?.date1904 ?? "") ? DAYS_TO_1904 : 0,
  };
  return (await all(workbook, "sheet")).flatMap(({ attributes = {} }) => {
    if (/hidden/i.test(attributes.state ?? "")) return [];
    const [, id] = Object.entries(attributes).find(([name]) => name.endsWith("}id")) ?? [];
    const part = linked(({ Id }) => Id === id);
    if (!part) throw new TableError(words.tableErrors.missingSheet);
    return { size: part.size, rows: (onBytes) => rowsOf(part, context, onBytes) };
  });
}

async function* elementsIn(
  part: PayloadFile | undefined,
  name: string,
  parent?: string,
  onBytes?: (count: number) => void,
) {
  if (!part) return;
  const found: XmlElement[] = [];
  const take = (element: XmlElement, ancestors: readonly XmlElement[]) => {
    const isWanted = element.name === name && (!parent || ancestors.at(-1)?.name === parent);
    if (isWanted) found.push(element);
    // Whatever else is finished at this depth is of no use, and need not be kept.
    return isWanted || ancestors.length === 1;
  };
  const reader = new XmlReader({ qualified: true, take });
  for await (const chunk of part.read()) {
    onBytes?.(chunk.length);
    reader.write(chunk);
    yield* found.splice(0);
  }
  reader.end();
  yield* found;
}

async function all(part: PayloadFile | undefined, name: string, parent?: string) {
  const elements: XmlElement[] = [];
  for await (const element of elementsIn(part, name, parent)) elements.push(element);
  return elements;
}

async function sharedStrings(part: PayloadFile | undefined): Promise<string[]> {
  if (part && part.size > LARGEST_STRINGS) throw new TableError(words.tableErrors.largeWorkbook);
  const strings: string[] = [];
  for await (const item of elementsIn(part, "si")) strings.push(textOf(item));
  return strings;
}

/** Formatted text comes in runs. `_x000D_` is how Excel writes a control character. */
function textOf({ name, text, children }: XmlElement): string {
  if (name === "rPh") return "";
  if (name !== "t") return children.map(textOf).join("");
  return text.replace(/_x([0-9A-F]{4})_/gi, (_, code) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
}

/** For each cell style: `date`, a row of zeros that pads a number, or nothing. */
async function patternsOf(styles: PayloadFile | undefined): Promise<(string | undefined)[]> {
  const custom = await all(styles, "numFmt", "numFmts");
  const codes = new Map(
    custom.map(({ attributes = {} }) => [attributes.numFmtId, attributes.formatCode]),
  );
  // Loaded here, so that commands that read no workbook start faster.
  const { isDateFormat } = await import("numfmt");
  return (await all(styles, "xf", "cellXfs")).map(({ attributes: { numFmtId } = {} }) => {
    const code = codes.get(numFmtId);
    if (code === undefined ? isBuiltInDate(Number(numFmtId)) : isDateFormat(code)) return "date";
    return /^0+$/.exec(code ?? "")?.[0];
  });
}

interface Context {
  strings: string[];
  patterns: (string | undefined)[];
  firstDay: number;
}

async function* rowsOf(
  part: PayloadFile,
  context: Context,
  onBytes?: (count: number) => void,
): AsyncGenerator<GridRow> {
  const { format } = await import("numfmt");
  const dayOf = (serial: number) => format("yyyy-mm-dd", Math.floor(serial) + context.firstDay);
  let row = 0;
  for await (const { attributes, children } of elementsIn(part, "row", "sheetData", onBytes)) {
    row = Number(attributes?.r ?? row + 1);
    const values: string[] = [];
    for (const cell of children.filter(({ name }) => name === "c")) {
      const letters = /^[A-Z]{1,3}/.exec(cell.attributes?.r ?? "")?.[0];
      const column = letters
        ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
        : values.length;
      values[column] = valueOfCell(cell, row, context, dayOf);
    }
    yield { row, values: Array.from(values, (value = "") => value) };
  }
}

/** As CSV would have it, in the one spelling that cannot be misread. */
function valueOfCell(
  cell: XmlElement,
  row: number,
  { strings, patterns }: Context,
  dayOf: (serial: number) => string,
): string {
  const { t: type = "n", s: style = 0 } = cell.attributes ?? {};
  if (type === "inlineStr") return textOf(cell);
  const stored = cell.children.find(({ name }) => name === "v")?.text ?? "";
  if (stored === "" && type !== "str" && cell.children.some(({ name }) => name === "f")) {
    throw new TableError(words.tableErrors.formula({ row }));
  }
  if (stored === "") return "";
  if (type === "b") return String(stored === "1" || stored === "true");
  if (type === "s") return strings[Number(stored)] ?? "#REF!";
  if (type !== "n") return stored;
  const number = Number(Number(stored).toPrecision(DIGITS));
  const pattern = patterns[Number(style)];
  if (pattern === "date") return dayOf(number);
  // Excel has dropped digits of a longer number, and this spelling is known for that.
  if (Math.abs(number) >= 10 ** DIGITS) return number.toExponential();
  return Number.isInteger(number)
    ? String(number).padStart(pattern?.length ?? 0, "0")
    : String(number);
}
