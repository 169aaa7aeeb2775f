import { words } from "@weibel/words";
import { simple } from "./schema/model.js";
import { pattern } from "./schema/xs.js";

export const SEDEX_ID = /^(T?[1-9]-[0-9A-Z]+-[0-9]+|T?0-sedex-[0-9])$/;

/** eCH-0058 headers may write an id as a URI, `sedex://6-012000-1`; it reads as the bare id. */
export const sedexId = simple(pattern(SEDEX_ID, words.expected.sedexId), {
  read: (text) => text.replace(/^sedex:\/\//i, ""),
});

export function isTestId(id: string): boolean {
  return id.startsWith("T");
}
