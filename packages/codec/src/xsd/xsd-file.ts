import { basename } from "node:path";
import { words } from "@weibel/words";
import { UnreadableError } from "../fault.js";
import { detectEncoding, xmlDecoder } from "../xml/encoding.js";
import { readXml } from "../xml/reader.js";
import type { ParseXsd, XsdNode } from "./nodes.js";
import { SchemaError } from "./schema-error.js";

const LIMITS = { messageSize: Number.POSITIVE_INFINITY, nesting: 100 };
const COMMENTS = /<!--.*?-->/gs;
const SCHEMA_TAG = /<((?:[^\s:<>]+:)?schema)(\s(?:[^>"']|"[^"]*"|'[^']*')*?)?\/?>/;
/** Nearly always enough to hold the xs:schema tag. */
const HEAD_BYTES = 8192;

/** One file of the schema folder. Only its first tag is read until its content is needed. */
export class XsdFile {
  /** Relative to the folder, with forward slashes. */
  readonly path: string;
  readonly bytes: Buffer;
  /** Absent if it declares none, or is no XSD. */
  readonly namespace: string | undefined;
  readonly minorVersion: number;
  readonly #parse: ParseXsd;
  #schema: XsdNode | undefined;

  constructor(path: string, bytes: Buffer, parse: ParseXsd) {
    this.path = path;
    this.bytes = bytes;
    this.#parse = parse;
    const tag = this.#firstTag(bytes.subarray(0, HEAD_BYTES)) ?? this.#firstTag(bytes);
    this.namespace = tag?.attributes.targetNamespace;
    this.minorVersion = minorVersionOf(basename(path), this.namespace, tag?.attributes.version);
  }

  #firstTag(bytes: Buffer): XsdNode | undefined {
    try {
      const text = xmlDecoder(detectEncoding(bytes)).write(bytes).replace(COMMENTS, "");
      const [, name, attributes = ""] = SCHEMA_TAG.exec(text.split("<!--")[0] ?? "") ?? [];
      return name === undefined ? undefined : this.#parse(`<${name}${attributes}/>`);
    } catch {
      // `schema` says what is wrong with it.
      return undefined;
    }
  }

  /** Throws `SchemaError`. */
  get schema(): XsdNode {
    this.#schema ??= this.#read();
    return this.#schema;
  }

  /** The locations of its xs:include. Few files have one, and only those are parsed for it. */
  get includes(): string[] {
    if (![":include", "<include"].some((tag) => this.bytes.includes(tag))) return [];
    try {
      const includes = this.schema.children.filter(({ kind }) => kind === "include");
      return includes.flatMap(({ attributes }) => attributes.schemaLocation ?? []);
    } catch {
      return [];
    }
  }

  #read(): XsdNode {
    try {
      const decoder = xmlDecoder(readXml(this.bytes, { limits: LIMITS, take: () => true }));
      const schema = this.#parse(decoder.write(this.bytes) + decoder.end());
      if (schema?.kind === "schema") return schema;
    } catch (error) {
      const cause = error instanceof UnreadableError ? error.message.split(". ")[0] : error;
      throw new SchemaError(words.xsd.malformed({ file: this.path, english: String(cause) }));
    }
    throw new SchemaError(words.xsd.noSchema({ file: this.path }));
  }
}

/**
 * Publishers name a file `…-MAJOR-MINOR.xsd`. Its `version` may be `MAJOR.MINOR`, the minor
 * version alone, or left over from an earlier file, so the name is asked first.
 */
function minorVersionOf(name: string, namespace = "", version = "0"): number {
  const major = /\/(\d+)$/.exec(namespace)?.[1];
  const inName = major && new RegExp(`-${major}-(\\d{1,2})(?!\\d)`).exec(name)?.[1];
  return Number(inName || /^(?:\d+\.)?(\d+)/.exec(version)?.[1] || 0);
}
