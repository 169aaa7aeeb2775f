import yauzl from "yauzl";
import { WINDOW_BYTES, type WindowedFile } from "../windowed-file.js";

/** A zip within its file, as yauzl reads it. */
export class ZipSource extends yauzl.RandomAccessReader {
  readonly #file: WindowedFile;
  /** Where in the file the zip begins. */
  readonly #base: number;

  constructor(file: WindowedFile, base: number) {
    super();
    this.#base = base;
    this.#file = file;
  }

  held(start: number, length: number): Buffer | undefined {
    return this.#file.held(this.#base + start, length);
  }

  /** Gives fewer bytes where the file ends. */
  range(start: number, length: number): Promise<Buffer> {
    return this.#file.range(this.#base + start, length);
  }

  async *chunks(start: number, length: number): AsyncGenerator<Buffer> {
    for (let done = 0; done < length; done += WINDOW_BYTES) {
      const chunk = await this.range(start + done, Math.min(WINDOW_BYTES, length - done));
      if (chunk.length === 0) return;
      yield chunk;
    }
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    const give = (bytes: Buffer) => done(null, bytes.copy(buffer, offset));
    const held = this.held(position, length);
    if (held) give(held);
    else this.range(position, length).then(give, done);
  }
}
