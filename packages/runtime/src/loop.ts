import { describeError } from "./errors.js";
import type { Logger } from "./logger.js";

/** Something that a worker does again and again. Turns never overlap. */
export interface Loop {
  name: string;
  /** Milliseconds between the end of one turn and the start of the next. */
  pause: number;
  turn(stopping: AbortSignal): Promise<void>;
  /** Waits for whatever the turns have left running. */
  drain?(): Promise<void>;
}

export class RunningLoop {
  readonly #stopping = new AbortController();
  readonly #finished: Promise<void>;
  #wake = () => {};

  constructor(loop: Loop, log: Logger) {
    this.#finished = this.#run(loop, log);
  }

  /** Cuts the current or the next pause short. */
  wake(): void {
    this.#wake();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.wake();
    await this.#finished;
  }

  async #run(loop: Loop, log: Logger): Promise<void> {
    let lastError: string | undefined;
    while (!this.#stopping.signal.aborted) {
      const woken = new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      try {
        await loop.turn(this.#stopping.signal);
        if (lastError) log.info({ loop: loop.name }, "working again");
        lastError = undefined;
      } catch (cause) {
        const error = describeError(cause);
        // An outage is one line, not four a second.
        if (error !== lastError) log.error({ loop: loop.name, error }, "failed; trying again");
        lastError = error;
      }
      const timer = setTimeout(this.#wake, loop.pause);
      await woken;
      clearTimeout(timer);
    }
    await loop.drain?.();
  }
}
