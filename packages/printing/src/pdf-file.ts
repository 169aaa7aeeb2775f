import { CATALOG, INFO, type NumberedObject } from "./child/protocol.js";

/** Takes the next bytes of a print. */
export type Sink = (bytes: Uint8Array) => Promise<unknown>;

const HEADER = "%PDF-1.7\n%\xe2\xe3\xcf\xd3\n";

/** Writes a PDF from front to back, and keeps only where each object is (ISO 32000-1, 7.5). */
export class PdfFile {
  readonly #sink: Sink;
  readonly #offsets: (number | undefined)[] = Array(INFO + 1).fill(undefined);
  #size = 0;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  /** The first number that no object has. */
  get next(): number {
    return this.#offsets.length;
  }

  /** `comment` is for whoever reads the file while it grows. */
  async append(objects: NumberedObject[], comment?: string): Promise<void> {
    const chunks: Uint8Array[] = [];
    const add = (bytes: Uint8Array) => {
      chunks.push(bytes);
      this.#size += bytes.length;
    };
    if (this.#size === 0) add(Buffer.from(HEADER, "latin1"));
    for (const { number, bytes } of objects) {
      this.#offsets[number] = this.#size;
      add(bytes);
    }
    if (comment) add(Buffer.from(`%${comment}\n`));
    await this.#sink(Buffer.concat(chunks));
  }

  async end(): Promise<void> {
    const entries = Array.from(this.#offsets, (offset) =>
      offset ? `${String(offset).padStart(10, "0")} 00000 n \n` : "0000000000 65535 f \n",
    );
    const trailer = `<</Size ${this.next}/Root ${CATALOG} 0 R/Info ${INFO} 0 R>>`;
    const table = `xref\n0 ${this.next}\n${entries.join("")}trailer\n${trailer}\n`;
    await this.#sink(Buffer.from(`${table}startxref\n${this.#size}\n%%EOF\n`));
  }
}
