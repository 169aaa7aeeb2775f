import { foldName, type SearchTerms } from "@weibel/ledger";
import { parseAhvNumber, readBarcode } from "@weibel/rules";
import { subtypeOf } from "../cases/cases.js";
import { isUuid } from "../requests/paging.js";

/** One box takes every kind of key, so the text is tried as each that it could be. */
export function meaningOf(text: string): { terms: SearchTerms } | { subMessageType: string } {
  const scanned = readBarcode(text);
  if ("formNumber" in scanned) return { subMessageType: subtypeOf(scanned.formNumber) };
  return {
    terms: {
      vn: parseAhvNumber(text.replace(/[^\p{L}\d]/gu, "")),
      keys: [text, scanned.businessProcessId],
      packageId: isUuid(text) ? text : undefined,
      names: /\p{L}/u.test(text) ? namesFor(text.normalize("NFC").toLowerCase()) : [],
    },
  };
}

/** Müller, Mueller and Muller find each other, with the first name before or after. */
function namesFor(text: string): string[][] {
  const spellings = [text, text.replace(/[äöü]/g, "$&e"), text.replace(/([aou])e/g, "$1")];
  return [...new Set(spellings.map(foldName))].flatMap((name) => {
    const words = name
      .split(/[ '’-]+/)
      .filter(Boolean)
      .slice(0, 5);
    return words.map((_, first) => [...words.slice(first), ...words.slice(0, first)]);
  });
}
