import { type Text, words } from "@weibel/words";
import type { XmlDocument, XsdValidator } from "libxml2-wasm";
import type { Model } from "../schema/model.js";
import { detectEncoding, HEAD_BYTES, xmlDecoder } from "../xml/encoding.js";
import { NAMING_ATTRIBUTES } from "./nodes.js";
import { SchemaError } from "./schema-error.js";
import type { SchemaSet } from "./schema-set.js";
import { XS } from "./simple-types.js";
import { violationOf } from "./violations.js";
import type { XsdFile } from "./xsd-file.js";

export type Libxml = typeof import("libxml2-wasm");

/** Finding the place of each takes a walk through the document. */
const MOST_VIOLATIONS = 200;

/** An XSD as libxml2 has compiled it. It is the authority on what is valid. */
export class Validator {
  readonly #libxml: Libxml;
  /** The compiled schema points into this document, which therefore stays. */
  readonly #source: XmlDocument;
  readonly #compiled: XsdValidator;

  /** Throws `SchemaError`. */
  constructor(libxml: Libxml, set: SchemaSet) {
    this.#libxml = libxml;
    let source: XmlDocument | undefined;
    try {
      const sources = [...set.links].map(([file, links]): [string, Buffer] => [
        nameOf(file),
        prepared(libxml, file, links),
      ]);
      const provider = new libxml.XmlBufferInputProvider(Object.fromEntries(sources));
      libxml.xmlRegisterInputProvider(provider);
      const url = nameOf(set.main);
      source = libxml.XmlDocument.fromBuffer(sources[0]?.[1] ?? Buffer.alloc(0), { url });
      this.#compiled = libxml.XsdValidator.fromDoc(source);
      this.#source = source;
    } catch (cause) {
      source?.dispose();
      throw new SchemaError(reasonOf(cause, set));
    } finally {
      libxml.xmlCleanupInputProvider();
    }
  }

  /** One fault for each violation. `modelOfRoot` lets its path be written as in the JSON. */
  validate(xml: Uint8Array, modelOfRoot: (name: string) => Model | undefined) {
    const { XmlDocument, XmlLibError } = this.#libxml;
    let document: XmlDocument | undefined;
    try {
      document = XmlDocument.fromBuffer(asRead(xml));
      this.#compiled.validate(document);
      return [];
    } catch (error) {
      if (!(error instanceof XmlLibError)) throw error;
      const root = document?.root;
      const model = root && modelOfRoot(root.name);
      return error.details.slice(0, MOST_VIOLATIONS).map((d) => violationOf(d, root, model));
    } finally {
      document?.dispose();
    }
  }

  /** Frees its WebAssembly memory. */
  dispose(): void {
    this.#compiled.dispose();
    this.#source.dispose();
  }
}

function nameOf({ path }: XsdFile): string {
  return Buffer.from(path).toString("hex");
}

/** Hundreds of XSDs import the same few, nearly always with the same links. */
const lastPrepared = new WeakMap<XsdFile, { links: Links; bytes: Buffer }>();

type Links = (XsdFile | undefined)[];

/** The file with each import and include pointing to the file that was chosen for it, or nowhere. */
function prepared({ XmlDocument, XmlElement }: Libxml, file: XsdFile, links: Links): Buffer {
  const last = lastPrepared.get(file);
  if (last?.links.every((linked, index) => linked === links[index])) return last.bytes;
  using document = XmlDocument.fromBuffer(file.bytes);
  const elements = (path: string) =>
    document.find(path, { xs: XS }).filter((node) => node instanceof XmlElement);
  for (const annotation of elements("//xs:annotation[not(ancestor::xs:annotation)]")) {
    annotation.remove();
  }
  for (const [index, link] of elements("/*/xs:import | /*/xs:include").entries()) {
    const linked = links[index];
    link.attrs.find(({ name }) => name === "schemaLocation")?.remove();
    if (linked) link.setAttr("schemaLocation", nameOf(linked));
  }
  // XML Schema ignores spaces around a name, and libxml2 does not.
  for (const name of NAMING_ATTRIBUTES) {
    for (const { attrs } of elements(`//xs:*[contains(@${name}, ' ')]`)) {
      for (const attribute of attrs)
        if (attribute.name === name) attribute.value = attribute.value.trim();
    }
  }
  const bytes = Buffer.from(document.toString({ encoding: "utf-8", format: false }));
  lastPrepared.set(file, { links, bytes });
  return bytes;
}

function reasonOf(cause: unknown, { main, lacking }: SchemaSet): Text {
  const lines = cause instanceof Error ? cause.message.split("\n") : [];
  const english = lines.find((line) => !line.includes("Skipping import")) ?? "";
  const namespace = [...lacking].find((lacked) => english.includes(`{${lacked}}`));
  if (namespace) return words.xsd.lacksImport({ file: main.path, namespace });
  return words.xsd.uncompilable({ file: main.path, english });
}

const PLAIN_START = /^<(\?xml[^>]*encoding\s*=\s*["']utf-8["']|[^?\0])/i;

/**
 * The document as the reader has taken it, which forgives a wrong encoding in the declaration, blank
 * lines before it, and filler bytes behind the root. Lines keep their numbers.
 */
function asRead(xml: Uint8Array): Uint8Array {
  const head = Buffer.from(xml.subarray(0, HEAD_BYTES));
  const plain = PLAIN_START.test(head.toString("latin1")) ? xml : inUtf8(xml, head);
  return plain.subarray(0, plain.findLastIndex((byte) => byte > 0x20) + 1);
}

function inUtf8(xml: Uint8Array, head: Buffer): Uint8Array {
  try {
    const decoder = xmlDecoder(detectEncoding(head));
    const text = decoder.write(xml) + decoder.end();
    return Buffer.from(
      text.replace(/^\s*(<\?xml\s[^>]*>)?/, (start) => start.replace(/[^\n]/g, "")),
    );
  } catch {
    // Then libxml2 says what is wrong with it.
    return xml;
  }
}
