import { words } from "@weibel/words";
import { defaultLimits } from "../limits.js";
import { openZip, type PayloadFile } from "../zip/reader.js";
import { all, elementsIn, isSet, linksOf, partAt, textOf } from "./parts.js";
import { TableError } from "./table-error.js";
import { DATE, type Merge, readWorksheet, type SheetRow } from "./worksheet.js";

// A workbook's sheets, and what they share (ECMA-376, "Office Open XML File Formats", part 1, §18).
// Only the shared strings stay in memory.

const LARGEST_STRINGS = 256 * 1024 ** 2;
/** The formats that Excel has built in, and that show a date or a time. */
const isBuiltInDate = (id: number) =>
  (id >= 14 && id <= 22) ||
  (id >= 27 && id <= 36) ||
  (id >= 45 && id <= 58 && id !== 48 && id !== 49);
/** A workbook from an old Mac counts its days from 1904, and not from 1900. */
const DAYS_TO_1904 = 1462;

export interface Sheet {
  name: string;
  size: number;
  /** Its rows, and after them its merged cells. */
  read(onBytes?: (count: number) => void): AsyncGenerator<SheetRow | Merge>;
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

const ofType =
  (name: string) =>
  ({ Type }: Record<string, string>) =>
    Type?.endsWith(`/${name}`);

async function sheetsIn(files: PayloadFile[]): Promise<Sheet[]> {
  const inPackage = await linksOf(files, "/");
  const workbook = inPackage(ofType("officeDocument")) ?? partAt(files, "/xl/workbook.xml");
  // A text document has such a part too, and the one of an .xlsb file is no XML.
  const sheets = workbook?.path.endsWith(".bin") ? [] : await all(workbook, "sheet");
  if (!workbook || sheets.length === 0) throw new TableError(words.tableErrors.noWorkbook);
  const linked = await linksOf(files, `/${workbook.path}`);
  const settings = async (name: string) => (await all(workbook, name))[0]?.attributes ?? {};
  const context = {
    strings: await sharedStrings(linked(ofType("sharedStrings"))),
    patterns: await patternsOf(linked(ofType("styles"))),
    firstDay: isSet((await settings("workbookPr")).date1904) ? DAYS_TO_1904 : 0,
    isCalculated: isCalculated(await settings("calcPr")),
  };
  return sheets.flatMap(({ attributes = {} }) => {
    const { name = "", state = "" } = attributes;
    if (/hidden/i.test(state)) return [];
    const [, id] = Object.entries(attributes).find(([key]) => key.endsWith("}id")) ?? [];
    const part = linked(({ Id }) => Id === id);
    if (!part) throw new TableError(words.tableErrors.missingSheet);
    return { name, size: part.size, read: (onBytes) => readWorksheet(part, context, onBytes) };
  });
}

/** A library that cannot calculate stores 0 for each formula, and asks Excel to do it on opening. */
function isCalculated({ fullCalcOnLoad, calcCompleted = "1" }: Record<string, string>): boolean {
  return !isSet(fullCalcOnLoad) && isSet(calcCompleted);
}

async function sharedStrings(part: PayloadFile | undefined): Promise<string[]> {
  if (part && part.size > LARGEST_STRINGS) throw new TableError(words.tableErrors.largeWorkbook);
  const strings: string[] = [];
  for await (const item of elementsIn(part, (name) => name === "si")) strings.push(textOf(item));
  return strings;
}

async function patternsOf(styles: PayloadFile | undefined): Promise<(string | undefined)[]> {
  const custom = await all(styles, "numFmt", "numFmts");
  const codes = new Map(
    custom.map(({ attributes = {} }) => [attributes.numFmtId, attributes.formatCode]),
  );
  // Loaded here, so that commands that read no workbook start faster.
  const { isDateFormat } = await import("numfmt");
  return (await all(styles, "xf", "cellXfs")).map(({ attributes: { numFmtId } = {} }) => {
    const code = codes.get(numFmtId);
    if (code === undefined ? isBuiltInDate(Number(numFmtId)) : isDateFormat(code)) return DATE;
    return /^0+$/.exec(code ?? "")?.[0];
  });
}
