import { RuleRefusal, refusal, sendingFindings } from "@weibel/operations";
import { fault, spelled } from "@weibel/rules";
import { words } from "@weibel/words";

/** Reads what a caller typed, in any spelling that an import takes. */
export function readOption(name: string, spelling: spelled.Spelling, text: string): string {
  const value = spelling(text.trim());
  if (typeof value === "string") return value;
  throw new RuleRefusal(sendingFindings([fault("import.value", name, value.text ?? value.advice)]));
}

export function readAhvNumber(text: string): string {
  const vn = readOption("vn", spelled.ahvNumber, text);
  if (/^756\d{10}$/.test(vn)) return vn;
  throw refusal("import.value", "vn", words.cellErrors.vn);
}
