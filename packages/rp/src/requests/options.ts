import { refusal } from "@weibel/operations";
import { spelled } from "@weibel/rules";
import { words } from "@weibel/words";

/** Reads what a caller typed, in any spelling that an import takes. */
export function readOption(name: string, spelling: spelled.Spelling, text: string): string {
  const value = spelling(text.trim());
  if (typeof value === "string") return value;
  throw refusal("import.value", name, value.text);
}

export function readAhvNumber(text: string): string {
  const vn = readOption("vn", spelled.ahvNumber, text);
  if (/^756\d{10}$/.test(vn)) return vn;
  throw refusal("import.value", "vn", words.cellErrors.vn);
}
