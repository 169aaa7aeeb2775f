import type { FileHandle } from "node:fs/promises";
import yauzl from "yauzl";

const WINDOW_BYTES = 128 * 1024;

/** A zip's file, read a window at a time: a bundle would otherwise take four system calls a message. */
export class ReadAhead extends yauzl.RandomAccessReader {
  readonly #handle: FileHandle;
  /** Where in the file the zip begins. */
  readonly #base: number;
  #window = { start: 0, bytes: Buffer.alloc(0) };

  constructor(handle: FileHandle, base: number) {
    super();
    this.#base = base;
    this.#handle = handle;
  }

  /** Gives fewer bytes where the file ends. */
  async range(start: number, length: number): Promise<Buffer> {
    const { bytes, start: from } = this.#window;
    if (start >= from && start + length <= from + bytes.length) {
      return bytes.subarray(start - from, start - from + length);
    }
    const buffer = Buffer.allocUnsafe(Math.max(length, WINDOW_BYTES));
    const { bytesRead } = await this.#handle.read(buffer, 0, buffer.length, this.#base + start);
    this.#window = { start, bytes: buffer.subarray(0, bytesRead) };
    return buffer.subarray(0, Math.min(length, bytesRead));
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
    this.range(position, length).then((bytes) => done(null, bytes.copy(buffer, offset)), done);
  }
}
