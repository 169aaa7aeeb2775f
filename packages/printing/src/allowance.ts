import { buffer } from "node:stream/consumers";
import { type PayloadFile, UnreadableError } from "@weibel/codec";
import { type Config, SECOND } from "@weibel/runtime";
import type { Input, Omission } from "./child/protocol.js";
import { PrintError } from "./print-error.js";

/** What each page adds to the time, so that no dossier runs out of it merely by being long. */
const TIME_FOR_A_PAGE = 5 * SECOND;

/** The time that the files of one request have together. Waiting for a turn takes none of it. */
export class Allowance {
  readonly #limits: Config["printing"];
  #time: number;
  #since: number | undefined;

  constructor({ printing }: Config) {
    this.#limits = printing;
    this.#time = printing.timeout;
  }

  get isSpent(): boolean {
    return this.#time <= 0;
  }

  /** For the next page. It is at most half, so that a file that hangs leaves some for the others. */
  get milliseconds(): number {
    return Math.min(this.#time, this.#limits.timeout / 2);
  }

  notePage(): void {
    this.#time += TIME_FOR_A_PAGE;
    this.#spend(performance.now());
  }

  #spend(goesOn?: number): void {
    if (this.#since !== undefined) this.#time -= performance.now() - this.#since;
    this.#since = goesOn;
  }

  /** `work` calls `read` when its turn has come. Says why the file, or its rest, is left out. */
  async on(
    file: PayloadFile | undefined,
    work: (read: () => Promise<Input>) => Promise<unknown>,
  ): Promise<Omission | undefined> {
    if (!file) return "missing";
    if (file.size > this.#limits.size) return "size";
    if (this.isSpent) return "time";
    try {
      await work(async () => {
        this.#spend(performance.now());
        return { bytes: await buffer(file.read()), pixels: this.#limits.pixels };
      });
      return undefined;
    } catch (error) {
      if (error instanceof UnreadableError) return "damaged";
      if (error instanceof PrintError && error.reason !== "busy") return error.reason;
      throw error;
    } finally {
      this.#spend();
    }
  }
}
