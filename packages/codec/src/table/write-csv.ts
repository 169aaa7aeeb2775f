/** The mark makes Excel read UTF-8. */
export const CSV_START = "\ufeff";

/** A line as Excel reads it in Switzerland. No text can become a formula. */
export function csvLine(cells: readonly (string | { id: string })[]): string {
  return `${cells.map((cell) => (typeof cell === "string" ? csvCell(cell) : idCell(cell.id))).join(";")}\r\n`;
}

/**
 * Of an id such as 000123, 3-5 or 1E5, Excel would make a number or a date. It leaves them alone only
 * as a quoted constant, and nothing but those characters gets between the quotes.
 */
const idCell = (id: string) => (/^\d[\d.eE-]*$/.test(id) ? `"=""${id}"""` : csvCell(id));

function csvCell(cell: string): string {
  if (/^-?\d+\.\d\d$/.test(cell)) return cell;
  // Where Excel splits at commas, what follows one begins a cell as well.
  const inert = cell
    .replace(/^(?=[\s"]*[=+\-@＝＋－＠]|[\t\r\n])/, "'")
    .replace(/([,;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /[;,"\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
