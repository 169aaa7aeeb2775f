import { inEnglish, lookUp, type Text, words } from "@weibel/words";

/**
 * - `arrived`: final, and nothing undoes it.
 * - `refused`: needs a person.
 * - `passing`: a fault on the way; worth sending again.
 * - `expiring`: not final, but worth an alert.
 * - `waiting`: not final.
 */
export type ReceiptKind = "arrived" | "refused" | "passing" | "expiring" | "waiting";

/** Every other code is `refused`. */
const KINDS: Record<string, ReceiptKind> = {
  100: "arrived",
  // The first copy may still get through, and its receipt decides.
  201: "waiting",
  400: "passing",
  401: "passing",
  402: "passing",
  403: "passing",
  404: "passing",
  500: "passing",
  501: "passing",
  601: "waiting",
  701: "expiring",
};

/** A code that we do not know gets a person, since guessing could lose or double a message. */
export function meaningOfReceipt(code: string): { kind: ReceiptKind; text: string } {
  const text = lookUp<Text>(words.receipts, code) ?? words.common.unknownReceipt;
  return { kind: lookUp(KINDS, code) ?? "refused", text: inEnglish(text) };
}

/** The codes that leave open, or confirm, that an attempt has arrived. Any other says that it has not. */
export const HOPEFUL_CODES = Object.keys(KINDS).filter(
  (code) => !["refused", "passing"].includes(meaningOfReceipt(code).kind),
);

const precedence: ReceiptKind[] = ["refused", "passing", "expiring", "waiting"];

/**
 * The receipt that decides a sending, given the codes of each attempt, oldest attempt first.
 * The order in which receipts came plays no part.
 */
export function decisiveReceipt(
  attempts: string[][],
): { kind: ReceiptKind; code: string } | undefined {
  if (attempts.flat().includes("100")) return { kind: "arrived", code: "100" };
  const latest = (attempts.at(-1) ?? [])
    .toSorted()
    .map((code) => ({ code, kind: meaningOfReceipt(code).kind }));
  return latest.sort((a, b) => precedence.indexOf(a.kind) - precedence.indexOf(b.kind))[0];
}
