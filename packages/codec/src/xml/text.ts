// XML 1.0 §2.2. With the u flag, a surrogate matches only when it stands alone.
const forbidden = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** Nearly all text stays below the surrogates, and that is quicker to see. */
const unusual = /[^\u0020-\ud7ff]/;

export function isXmlText(text: string): boolean {
  return !(unusual.test(text) && forbidden.test(text));
}

const everyForbidden = new RegExp(forbidden, "gu");

/** The text without the characters that XML cannot hold. */
export function keepXmlText(text: string): string {
  return text.replace(everyForbidden, "");
}

const uncollapsed = /[\t\n\r]|^ | $| {2}/;

/** XML Schema's `whiteSpace="collapse"`, which every type but xs:string has. */
export function collapse(text: string): string {
  return uncollapsed.test(text) ? text.replace(/[\t\n\r ]+/g, " ").replace(/^ | $/g, "") : text;
}

// A parser would turn a bare carriage return into a line feed.
const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;" };

/** Throws a TypeError for text that XML cannot carry. */
export function escapeText(text: string): string {
  if (!/[^\u0020-\ud7ff]|[&<>]/.test(text)) return text;
  if (!isXmlText(text)) throw new TypeError("The text holds a character that XML cannot carry.");
  return text.replace(/[&<>\r]/g, (character) => ESCAPES[character] ?? character);
}
