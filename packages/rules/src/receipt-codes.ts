/**
 * - `arrived`: final, and nothing undoes it.
 * - `refused`: needs a person.
 * - `passing`: a fault on the way; worth sending again.
 * - `expiring`: not final, but worth an alert.
 * - `waiting`: not final.
 */
export type ReceiptKind = "arrived" | "refused" | "passing" | "expiring" | "waiting";

const codes: Record<string, [ReceiptKind, string]> = {
  100: ["arrived", "Delivered"],
  200: ["refused", "The envelope is not valid"],
  // The first copy may still get through, and its receipt decides.
  201: ["waiting", "The envelope id was used before"],
  202: ["refused", "The adapter found no payload"],
  203: ["refused", "Too old to send"],
  204: ["refused", "Expired before the recipient fetched it"],
  300: ["refused", "Unknown sender"],
  301: ["refused", "Unknown recipient"],
  302: ["refused", "Unknown physical sender"],
  303: ["refused", "Invalid message type"],
  304: ["refused", "Invalid message class"],
  310: ["refused", "The sender may not send this"],
  311: ["refused", "The recipient may not receive this"],
  312: ["refused", "A certificate is not valid"],
  313: ["refused", "Other recipients were refused"],
  320: ["refused", "Expired before the recipient fetched it"],
  330: ["refused", "Too large"],
  400: ["passing", "Network fault"],
  401: ["passing", "Network or platform fault"],
  402: ["passing", "Network or platform fault"],
  403: ["passing", "Network or platform fault"],
  404: ["passing", "Network or platform fault"],
  500: ["passing", "Fault in the adapter"],
  501: ["passing", "Fault in the adapter"],
  601: ["waiting", "Sent to the platform"],
  701: ["expiring", "Expires soon: the recipient has not fetched it"],
};

/** A code that we do not know gets a person, since guessing could lose or double a message. */
export function meaningOfReceipt(code: string): { kind: ReceiptKind; text: string } {
  const [kind, text] = codes[code] ?? ["refused", "Unknown status code"];
  return { kind, text };
}

/** The codes that leave open, or confirm, that an attempt has arrived. Any other says that it has not. */
export const HOPEFUL_CODES = Object.keys(codes).filter(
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
