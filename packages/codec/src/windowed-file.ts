import type { PathLike } from "node:fs";
import { type OpenFile, open } from "./files.js";

export const WINDOW_BYTES = 128 * 1024;

const NOTHING = Buffer.alloc(0);

/** A file's path, or all of its bytes where they have been read already. */
export type FileSource = PathLike | { bytes: Buffer };

/**
 * A file that is read a window at a time. Most payloads fit into one, and a bundle would otherwise
 * take four system calls a message.
 */
export class WindowedFile {
  /** As it was when the file was opened. */
  readonly size: number;
  readonly #handle: OpenFile | undefined;
  #window: { start: number; bytes: Buffer };

  static async open(source: FileSource): Promise<WindowedFile> {
    if (typeof source === "object" && "bytes" in source)
      return new WindowedFile(undefined, source.bytes.length, source.bytes);
    const handle = await open(source);
    try {
      return new WindowedFile(handle, Number((await handle.stat()).size));
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  /** Closes the file when `use` has ended. */
  static async with<T>(source: FileSource, use: (file: WindowedFile) => Promise<T>): Promise<T> {
    const file = await WindowedFile.open(source);
    return use(file).finally(() => file.close());
  }

  private constructor(handle: OpenFile | undefined, size: number, head: Buffer = NOTHING) {
    this.#window = { start: 0, bytes: head };
    this.#handle = handle;
    this.size = size;
  }

  /** The `range`, if it has been read already. A zip asks for a few bytes at a time, and each wait costs. */
  held(start: number, length: number): Buffer | undefined {
    const end = Math.min(start + length, this.size);
    if (end <= start) return NOTHING;
    const { bytes, start: from } = this.#window;
    const isInside = start >= from && end <= from + bytes.length;
    return isInside ? bytes.subarray(start - from, end - from) : undefined;
  }

  /** Gives fewer bytes where the file ends. */
  async range(start: number, length: number): Promise<Buffer> {
    const held = this.held(start, length);
    if (held || !this.#handle) return held ?? NOTHING;
    const wanted = Math.min(Math.max(length, WINDOW_BYTES), this.size - start);
    this.#window = { start, bytes: await this.#handle.read(start, wanted) };
    return this.#window.bytes.subarray(0, length);
  }

  async close(): Promise<void> {
    await this.#handle?.close();
  }
}
