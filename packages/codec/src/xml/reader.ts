import { words } from "@weibel/words";
import { SaxesParser, type SaxesTagPlain } from "saxes";
import { UnreadableError } from "../fault.js";
import { defaultLimits, type Limits } from "../limits.js";
import type { Decoder } from "../text-encoding.js";
import { localName, type XmlElement } from "./element.js";
import { detectEncoding, HEAD_BYTES, type XmlEncoding, xmlDecoder } from "./encoding.js";
import { attributesOf, expand, NO_PREFIXES, type Prefixes, withDeclarations } from "./names.js";

export interface XmlDocument extends XmlEncoding {
  root: XmlElement;
  namespace: string | undefined;
  /** Filler bytes followed the root element, and were passed over. */
  padded?: true;
}

export interface XmlReaderOptions {
  /** Also keeps each element's namespace and attributes, which types from an XSD need. */
  qualified?: boolean | undefined;
  limits?: Pick<Limits, "messageSize" | "nesting">;
  /** Offered each finished element. One that it takes stays out of the tree and its size limit. */
  take?: (element: XmlElement, ancestors: readonly XmlElement[]) => boolean;
}

/** Limits are checked between slices, so one huge chunk cannot outrun them. */
const SLICE_BYTES = 64 * 1024;

/** `<a/>` has four bytes and takes hundreds in memory, so the size limit caps their number too. */
const BYTES_PER_ELEMENT = 32;

/** What programs leave behind a document when they write a whole buffer: NUL, or the DOS end mark. */
const FILLERS = ["\0", "\x1a"];

/** Reads XML chunk by chunk into a tree of local names. Throws `UnreadableError`. */
export class XmlReader {
  readonly #parser = new SaxesParser();
  readonly #limits: Pick<Limits, "messageSize" | "nesting">;
  readonly #take: XmlReaderOptions["take"];
  readonly #open: XmlElement[] = [];
  /** For each open element: where the markup before it ended, and the counts at that point. */
  readonly #starts: { position: number; taken: number; kept: number }[] = [];
  /** For each open element, if the reading is qualified. */
  readonly #prefixes: Prefixes[] | undefined;
  #padded = false;
  #head: Buffer = Buffer.alloc(0);
  #source: { encoding: XmlEncoding; decoder: Decoder } | undefined;
  #root: { root: XmlElement; namespace: string | undefined } | undefined;
  #lastTagEnd = 0;
  #skipped = 0;
  #written = 0;
  #taken = 0;
  #kept = 0;

  constructor({ limits = defaultLimits, take, qualified }: XmlReaderOptions = {}) {
    this.#prefixes = qualified ? [] : undefined;
    this.#limits = limits;
    this.#take = take;
    this.#parser.on("opentag", (tag) => this.#enter(tag));
    this.#parser.on("closetag", () => this.#leave());
    this.#parser.on("text", (text) => this.#append(text));
    this.#parser.on("cdata", (text) => this.#append(text));
    this.#parser.on("doctype", () => {
      throw new UnreadableError("xml.doctype", words.xml.doctype);
    });
    this.#parser.on("error", (error) => {
      throw this.#malformed(error);
    });
  }

  /** The root as far as it has been read. It is there also after an error further on. */
  get start(): Pick<XmlDocument, "root" | "namespace"> | undefined {
    return this.#root;
  }

  write(bytes: Buffer): void {
    if (this.#source) {
      this.#decode(bytes);
      return;
    }
    this.#head = this.#head.length === 0 ? bytes : Buffer.concat([this.#head, bytes]);
    if (this.#head.length >= HEAD_BYTES) this.#begin();
  }

  end(): XmlDocument {
    const { encoding: source, decoder } = this.#source ?? this.#begin();
    this.#parse(decoder.end());
    this.#parser.close();
    if (!this.#root) throw new UnreadableError("xml.malformed", words.xml.empty);
    const { root, namespace } = this.#root;
    const document: XmlDocument = { root, namespace, encoding: source.encoding, bom: source.bom };
    if (this.#padded) document.padded = true;
    return document;
  }

  #begin() {
    const encoding = detectEncoding(this.#head);
    this.#source = { encoding, decoder: xmlDecoder(encoding) };
    this.#decode(this.#head);
    return this.#source;
  }

  #decode(bytes: Buffer): void {
    for (let offset = 0; offset < bytes.length; offset += SLICE_BYTES) {
      this.#parse(this.#source?.decoder.write(bytes.subarray(offset, offset + SLICE_BYTES)) ?? "");
    }
  }

  #parse(chunk: string): void {
    // Blank lines before the declaration are a common slip and change nothing.
    const text = this.#written === 0 ? chunk.trimStart() : chunk;
    this.#skipped += chunk.length - text.length;
    this.#written += text.length;
    if (text !== "") this.#feed(text);
    const limit = this.#limits.messageSize;
    if (this.#skipped + this.#written - this.#taken > limit) {
      throw new UnreadableError("limit.message-size", words.limit.messageSize({ limit }));
    }
  }

  #feed(text: string): void {
    const places = FILLERS.map((filler) => text.indexOf(filler)).filter((place) => place >= 0);
    const end = Math.min(text.length, ...places);
    this.#parser.write(text.slice(0, end));
    if (end === text.length) return;
    const rest = text.slice(end);
    const isAfterRoot = this.#root !== undefined && this.#open.length === 0;
    if (isAfterRoot && [...rest].every((c) => FILLERS.includes(c) || c.trim() === "")) {
      this.#padded = true;
    } else {
      this.#parser.write(rest);
    }
  }

  #enter(tag: SaxesTagPlain): void {
    const { nesting, messageSize } = this.#limits;
    if (this.#open.length >= nesting) {
      throw new UnreadableError("limit.nesting", words.limit.nesting({ limit: nesting }));
    }
    if (this.#kept * BYTES_PER_ELEMENT > messageSize) {
      const text = words.limit.elements({ limit: messageSize, each: BYTES_PER_ELEMENT });
      throw new UnreadableError("limit.message-size", text);
    }
    const element: XmlElement = { name: localName(tag.name), text: "", children: [] };
    if (this.#prefixes) {
      const prefixes = withDeclarations(this.#prefixes.at(-1) ?? NO_PREFIXES, tag.attributes);
      this.#prefixes.push(prefixes);
      element.namespace = expand(tag.name, prefixes).namespace;
      element.attributes = attributesOf(tag.attributes, prefixes);
    }
    this.#root ??= { root: element, namespace: namespaceOf(tag) };
    this.#open.push(element);
    this.#starts.push({ position: this.#lastTagEnd, taken: this.#taken, kept: this.#kept });
    this.#kept += 1;
    this.#lastTagEnd = this.#parser.position;
  }

  #leave(): void {
    const element = this.#open.pop();
    const start = this.#starts.pop();
    const parent = this.#open.at(-1);
    this.#prefixes?.pop();
    this.#lastTagEnd = this.#parser.position;
    if (!element || !parent || !start) return;
    if (!this.#isMixedIn(parent.text)) parent.text = "";
    if (this.#take?.(element, this.#open)) {
      // Counted from its start, so that what was taken inside it does not count twice.
      this.#taken = start.taken + this.#lastTagEnd - start.position;
      this.#kept = start.kept;
    } else {
      parent.children.push(element);
    }
  }

  #append(text: string): void {
    const element = this.#open.at(-1);
    if (element && (element.children.length === 0 || this.#isMixedIn(text))) element.text += text;
  }

  /** Text between elements is mostly indentation. Other text is kept if the reading is qualified. */
  #isMixedIn(text: string): boolean {
    return this.#prefixes !== undefined && text.trim() !== "";
  }

  #malformed(error: Error): UnreadableError {
    // saxes writes "line:column: cause: detail", and the detail quotes the document.
    const english = error.message.split(": ")[1]?.replace(/\.$/, "") ?? "syntax error";
    const { line, column } = this.#parser;
    return new UnreadableError("xml.malformed", words.xml.malformed({ line, column, english }));
  }
}

function namespaceOf({ name, attributes }: SaxesTagPlain): string | undefined {
  const colon = name.indexOf(":");
  return attributes[colon < 0 ? "xmlns" : `xmlns:${name.slice(0, colon)}`];
}

export function readXml(bytes: Buffer, options?: XmlReaderOptions): XmlDocument {
  const reader = new XmlReader(options);
  reader.write(bytes);
  return reader.end();
}
