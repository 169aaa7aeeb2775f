import { inEnglish, type Text, worded } from "@weibel/words";

/** What the codec can find wrong. The rules package gives each its severity and its source. */
export type CodecRule =
  | "xml.encoding"
  | "xml.malformed"
  | "xml.doctype"
  | "xml.root"
  | "xml.padding"
  | "zip.padding"
  | "zip.unreadable"
  | "zip.unsafe-path"
  | "zip.link"
  | "zip.encrypted"
  | "zip.entry-conflict"
  | "zip.corrupt-entry"
  | "limit.package-size"
  | "limit.unpacked-size"
  | "limit.entries"
  | "limit.message-size"
  | "limit.nesting"
  | "element.missing"
  | "element.repeated"
  | "element.unknown"
  | "element.unused"
  | "value.invalid"
  | "value.too-long"
  | "value.boolean-spelling"
  | "value.date-for-date-time"
  | "value.placeholder-date";

/**
 * A finding that has no severity yet, since that depends on whether we receive or send. `message`
 * never quotes the document: it ends up in places that must hold no personal data.
 */
export interface Fault<Rule extends string = string> {
  rule: Rule;
  path: string;
  message: string;
  /** The same as `message`, fit to be translated. */
  text?: Text | undefined;
  /** For a table, what `path` says. */
  cell?: { row?: number | undefined; column: string } | undefined;
}

/** The input cannot be read any further. */
export class UnreadableError extends Error {
  override name = "UnreadableError";
  readonly fault: Fault<CodecRule>;

  constructor(rule: CodecRule, text: Text | string, path = "") {
    super(inEnglish(text));
    this.fault = { rule, path, ...worded(text) };
  }
}

/** Writes a path as one would address the message JSON: `header.attachment[0].title`. */
export function formatPath(segments: readonly PropertyKey[]): string {
  let path = "";
  for (const segment of segments) {
    if (typeof segment === "number") path += `[${segment}]`;
    else path += path === "" ? String(segment) : `.${String(segment)}`;
  }
  return path;
}
