import { buffer } from "node:stream/consumers";
import { type PayloadFile, UnreadableError } from "@weibel/codec";
import type { Config } from "@weibel/runtime";
import { type Input, type Omitted, omitted, type Room } from "./child/protocol.js";
import { PrintError } from "./print-error.js";

/** What the files of one request may use together: pages, bytes and time. */
export class Allowance {
  readonly #room: Omit<Room, "time">;
  readonly #timeout: number;
  readonly #deadline: number;

  constructor({ printing: { pages, size, pixels, timeout } }: Config) {
    this.#room = { pages, size, pixels };
    this.#timeout = timeout;
    this.#deadline = performance.now() + timeout;
  }

  spend(pages: number, size: number): void {
    this.#room.pages -= pages;
    this.#room.size -= size;
  }

  /** Reads the file and hands it to `work`, or says why it is left out. */
  async on<Page>(
    file: PayloadFile | undefined,
    work: (input: Input, milliseconds: number) => Promise<Page[]>,
  ): Promise<(Page | Omitted)[]> {
    // No file gets more than half of the time, so that one that hangs leaves some for the others.
    const milliseconds = Math.min(this.#deadline - performance.now(), this.#timeout / 2);
    if (!file) return [omitted("missing")];
    if (this.#room.pages <= 0) return [omitted("pages")];
    if (file.size > this.#room.size) return [omitted("size")];
    if (milliseconds <= 0) return [omitted("time")];
    // A long scan stops a little before it would be cut off, and so keeps the pages that it has.
    const room = { ...this.#room, time: milliseconds * 0.8 };
    try {
      return await work({ bytes: await buffer(file.read()), room }, milliseconds);
    } catch (error) {
      if (error instanceof UnreadableError) return [omitted("damaged")];
      if (error instanceof PrintError && error.reason !== "busy") return [omitted(error.reason)];
      throw error;
    }
  }
}
