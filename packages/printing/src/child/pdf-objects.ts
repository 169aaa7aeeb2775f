import { type PDF, PdfArray, PdfDict, type PdfObject, PdfRef, PdfStream } from "@libpdf/core";
import { numeral, type ObjectWriter } from "./object-writer.js";

/** What a page needs to be drawn. Its annotations, actions and tags stay behind. */
const INHERITED = ["Resources", "MediaBox", "CropBox", "Rotate"];
const OWN = ["Contents", "UserUnit", "Group"];
/** These lead away from what is drawn. */
const UNNEEDED = ["Length", "PieceInfo", "Metadata", "Parent", "P"];
const DEEPEST_TREE = 64;

/** The objects of a PDF that PDFium or we ourselves have written, so that it is known to be sound. */
export class PdfObjects {
  readonly pdf: PDF;
  /** For each object that is being copied or has been, its number in the print once it has one. */
  readonly #copies = new Map<number, number | undefined>();

  constructor(pdf: PDF) {
    this.pdf = pdf;
  }

  readonly resolve = (ref: PdfRef) => this.pdf.getObject(ref);

  /** The value at the end of a path of keys. */
  at(start: PdfObject | undefined, ...path: string[]): PdfObject | undefined {
    const value = start instanceof PdfRef ? (this.resolve(start) ?? undefined) : start;
    const [key, ...rest] = path;
    if (key === undefined) return value;
    return value instanceof PdfDict ? this.at(value.get(key), ...rest) : undefined;
  }

  dict(start: PdfObject | undefined, ...path: string[]): PdfDict | undefined {
    const value = this.at(start, ...path);
    return value instanceof PdfDict ? value : undefined;
  }

  /** An array's items, or else the value alone. */
  items(start: PdfObject | undefined, ...path: string[]): PdfObject[] {
    const value = this.at(start, ...path);
    return (value instanceof PdfArray ? value.toArray() : [value]).flatMap((i) => this.at(i) ?? []);
  }

  /** A string, a name, or the text in a stream. */
  text(start: PdfObject | undefined, ...path: string[]): string {
    const value = this.at(start, ...path);
    if (value instanceof PdfStream) return Buffer.from(value.getDecodedData()).toString();
    return value?.type === "string" ? value.asString() : value?.type === "name" ? value.value : "";
  }

  number(start: PdfObject | undefined, ...path: string[]): number {
    const value = this.at(start, ...path);
    return value?.type === "number" ? value.value : 0;
  }

  isTrue(start: PdfObject | undefined, ...path: string[]): boolean {
    const value = this.at(start, ...path);
    return value?.type === "bool" && value.value;
  }

  /** A page or a field has what its parents have. */
  inherited(node: PdfDict | undefined, key: string, depth = 0): PdfObject | undefined {
    if (!node || depth > DEEPEST_TREE) return undefined;
    return node.get(key) ?? this.inherited(this.dict(node, "Parent"), key, depth + 1);
  }

  /** Copies a page into the print. `resources` are further entries for a page of our own. */
  copyPage(page: PdfDict, writer: ObjectWriter, resources?: string) {
    const entries = [
      ...INHERITED.map((key) => [key, this.inherited(page, key)] as const),
      ...OWN.map((key) => [key, page.get(key)] as const),
    ].map(([key, value]) => {
      const own = key === "Resources" && resources && this.dict(value);
      if (own) return `/${key}<<${this.#entries(own, writer)}${resources}>>`;
      return value ? `/${key} ${this.#source(value, writer)}` : "";
    });
    return writer.page(entries.join(""));
  }

  #source(value: PdfObject, writer: ObjectWriter): string {
    if (value instanceof PdfRef) return `${this.#copy(value, writer)} 0 R`;
    if (value instanceof PdfDict) return `<<${this.#entries(value, writer)}>>`;
    if (value instanceof PdfArray) {
      return `[${value
        .toArray()
        .map((item) => this.#source(item, writer))
        .join(" ")}]`;
    }
    if (value.type === "string") return `<${Buffer.from(value.bytes).toString("hex")}>`;
    if (value.type === "name") return nameSource(value.value);
    if (value.type === "number") return numeral(value.value);
    return value.type === "bool" ? String(value.value) : "null";
  }

  #entries(dict: PdfDict, writer: ObjectWriter): string {
    // In a list of resources, any word may be the name of a font or an image.
    const isNeeded = (key: string) => !(dict instanceof PdfStream && UNNEEDED.includes(key));
    return [...dict]
      .filter(([key]) => isNeeded(key.value))
      .map(([key, item]) => `${nameSource(key.value)} ${this.#source(item, writer)}`)
      .join("");
  }

  /** An object is numbered after those that it refers to, unless one of them leads back to it. */
  #copy(ref: PdfRef, writer: ObjectWriter): number {
    const key = ref.objectNumber;
    if (this.#copies.has(key)) {
      const number = this.#copies.get(key) ?? writer.reserve();
      this.#copies.set(key, number);
      return number;
    }
    this.#copies.set(key, undefined);
    const value = this.resolve(ref);
    const isStranger = !value || /^(Catalog|Pages?|Annot)$/.test(this.text(value, "Type"));
    const [source, stream] = isStranger
      ? ["null"]
      : value instanceof PdfStream
        ? [this.#entries(value, writer), value.data]
        : [this.#source(value, writer)];
    const reserved = this.#copies.get(key);
    const number = reserved ? writer.put(reserved, source, stream) : writer.add(source, stream);
    this.#copies.set(key, number);
    return number;
  }
}

function nameSource(name: string): string {
  const escaped = (byte: string) => `#${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `/${Buffer.from(name)
    .toString("latin1")
    .replace(/[^\w.+,-]/g, escaped)}`;
}
