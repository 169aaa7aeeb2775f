import type { NameWords, SearchTerms } from "@weibel/ledger";
import { parseAhvNumber, readBarcode, spellingsOf } from "@weibel/rules";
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
      // An id such as V-20261 is no name, and as one would be held against all that begin with V.
      names: /\p{L}/u.test(text) && !/(\d.*){3}/.test(text) ? namesFor(text) : [],
    },
  };
}

/** Each word in any of its spellings, with the first name before or after. */
function namesFor(text: string): NameWords[] {
  const words = text
    .split(/[\s,'’‘ʼ´`‐‑–/-]+/)
    .map(spellingsOf)
    .filter((spellings) => spellings.length > 0)
    .slice(0, 5);
  return words.flatMap((spellings, at) =>
    spellings.map((first): NameWords => [first, ...words.slice(at + 1), ...words.slice(0, at)]),
  );
}
