import type { PayloadFile } from "@weibel/codec";

/** How much is kept before the place last read, since a TIFF's tables often precede their directory. */
const LOOK_BACK = 256 * 1024;

/** Reads ranges of a file that can only be streamed. Going far back starts the stream again. */
export class ByteRanges {
  readonly #file: PayloadFile;
  #stream: AsyncIterator<Buffer> | undefined;
  #start = 0;
  #kept = Buffer.alloc(0);

  constructor(file: PayloadFile) {
    this.#file = file;
  }

  /** Gives nothing if the file ends before the range does. */
  async read(offset: number, length: number): Promise<Buffer | undefined> {
    if (offset + length > this.#file.size) return undefined;
    if (offset < this.#start) await this.close();
    this.#stream ??= this.#file.read()[Symbol.asyncIterator]();
    while (this.#start + this.#kept.length < offset + length) {
      const next = await this.#stream.next();
      if (next.done) return undefined;
      const passed = offset - LOOK_BACK - this.#start;
      const dropped = Math.max(0, Math.min(passed, this.#kept.length));
      this.#start += dropped;
      this.#kept = Buffer.concat([this.#kept.subarray(dropped), next.value]);
    }
    return this.#kept.subarray(offset - this.#start, offset - this.#start + length);
  }

  async close(): Promise<void> {
    await this.#stream?.return?.();
    this.#stream = undefined;
    this.#start = 0;
    this.#kept = Buffer.alloc(0);
  }
}
