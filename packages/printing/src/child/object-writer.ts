import { hash } from "node:crypto";
import { type NumberedObject, PAGE_TREE, type Page } from "./protocol.js";

/** Numbers the objects that one task adds to a print. They are given in PDF's own syntax. */
export class ObjectWriter {
  #next: number;
  #pending: NumberedObject[] = [];
  readonly #byContent = new Map<string, number>();

  constructor(first: number) {
    this.#next = first;
  }

  reserve(): number {
    return this.#next++;
  }

  /** With `stream`, `source` is the entries of its dictionary. */
  put(number: number, source: string, stream?: Uint8Array): number {
    const latin1 = (text: string) => Buffer.from(text, "latin1");
    const body = stream
      ? [latin1(`<<${source}/Length ${stream.length}>>\nstream\n`), stream, latin1("\nendstream")]
      : [latin1(source)];
    const bytes = Buffer.concat([latin1(`${number} 0 obj\n`), ...body, latin1("\nendobj\n")]);
    this.#pending.push({ number, bytes });
    return number;
  }

  /** Like objects are written once, so that pages which were copied one by one share their fonts. */
  add(source: string, stream?: Uint8Array): number {
    const key = hash("sha256", source) + (stream ? hash("sha256", stream) : "");
    const number = this.#byContent.get(key) ?? this.put(this.reserve(), source, stream);
    this.#byContent.set(key, number);
    return number;
  }

  page(entries: string): Page {
    const source = `<</Type/Page/Parent ${PAGE_TREE} 0 R${entries}>>`;
    return { kind: "page", object: this.put(this.reserve(), source) };
  }

  /** The objects since the last call. */
  take(): NumberedObject[] {
    return this.#pending.splice(0);
  }
}

/** Plain digits, since PDF knows no exponents. */
export function numeral(value: number): string {
  return Number.isInteger(value) ? String(value) : value.toFixed(12).replace(/\.?0+$/, "");
}

/** ISO 32000-1, 7.9.2.2. */
export function textString(text: string): string {
  return `<feff${Buffer.from(text, "utf16le").swap16().toString("hex")}>`;
}
