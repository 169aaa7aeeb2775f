import { SaxesParser } from "saxes";
import { localName } from "./element.js";
import { detectEncoding } from "./encoding.js";

export interface HeaderEdit {
  name: string;
  /** An id, a code or a date: ASCII that needs no escaping. */
  value: string;
  /**
   * The sibling that the element follows, if it has to be added. Of a list it follows the first that
   * is there, and with none of them there it comes first.
   */
  after?: string | readonly string[];
}

interface Span {
  qualifiedName: string;
  start: number;
  openEnd: number;
  end: number;
}

/** Sets children of `header` in a well-formed message. Every other byte stays as it is. */
export function editHeader(bytes: Buffer, edits: HeaderEdit[]): Buffer {
  const { decode, encode } = losslessCodec(bytes);
  const text = decode(bytes);
  const spans = headerSpans(text);
  const splices = edits.map(({ name, value, after }) => {
    if (!/^[\w:./+-]+$/.test(value)) throw new RangeError(`The new ${name} is not a plain value.`);
    const own = spans.get(name);
    if (own) return { from: own.start, to: own.end, insert: elementLike(text, own, name, value) };
    const sibling = [after ?? []].flat().flatMap((other) => spans.get(other) ?? [])[0];
    const [first] = spans.values();
    if (!sibling && first && Array.isArray(after)) {
      return { from: first.start, to: first.start, insert: elementLike(text, first, name, value) };
    }
    if (!sibling) throw new RangeError(`The header has no place for ${name}.`);
    const before = text.slice(text.lastIndexOf(">", sibling.start) + 1, sibling.start);
    const indent = before.trim() === "" ? before : "";
    return {
      from: sibling.end,
      to: sibling.end,
      insert: indent + elementLike(text, sibling, name, value),
    };
  });
  const edited = splices
    // Applied from the end, so those for one place must be turned round to keep their order.
    .reverse()
    .sort((a, b) => b.from - a.from || b.to - a.to)
    .reduce(
      (result, { from, to, insert }) => result.slice(0, from) + insert + result.slice(to),
      text,
    );
  return encode(edited);
}

/** With the prefix and the namespace declarations of `model`. */
function elementLike(text: string, model: Span, name: string, value: string): string {
  const tag = model.qualifiedName.replace(/[^:]+$/, name);
  const declarations = text
    .slice(model.start, model.openEnd)
    .match(/\sxmlns[^=]*=\s*("[^"]*"|'[^']*')/g);
  return `<${tag}${declarations?.join("") ?? ""}>${value}</${tag}>`;
}

function headerSpans(text: string): Map<string, Span> {
  const offset = text.indexOf("<");
  const parser = new SaxesParser();
  const open: Omit<Span, "end">[] = [];
  const spans = new Map<string, Span>();
  parser.on("opentag", ({ name }) => {
    const openEnd = offset + parser.position;
    open.push({ qualifiedName: name, start: text.lastIndexOf("<", openEnd - 1), openEnd });
  });
  parser.on("closetag", ({ name }) => {
    const span = open.pop();
    const inHeader = open.length === 2 && localName(open[1]?.qualifiedName ?? "") === "header";
    if (span && inHeader) spans.set(localName(name), { ...span, end: offset + parser.position });
  });
  // Up to the last tag, since filler bytes may follow it.
  parser.write(text.slice(offset, text.lastIndexOf(">") + 1)).close();
  return spans;
}

/** Keeps a BOM. Latin-1 carries any 8-bit encoding through, and the markup is ASCII in all of them. */
function losslessCodec(head: Buffer) {
  const { encoding } = detectEncoding(head);
  const name = encoding.startsWith("utf-16")
    ? "utf16le"
    : /^utf-?8$/.test(encoding)
      ? "utf8"
      : "latin1";
  const inOrder = (bytes: Buffer) =>
    encoding === "utf-16be" ? Buffer.from(bytes).swap16() : bytes;
  return {
    decode: (bytes: Buffer) => inOrder(bytes).toString(name),
    encode: (text: string) => inOrder(Buffer.from(text, name)),
  };
}
