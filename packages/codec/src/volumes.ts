import type { PathLike } from "node:fs";
import { sep } from "node:path";

// A call to a network volume that hangs cannot be cancelled, and keeps one of the threads that Node
// also needs to look up hosts, to log in and to unzip. So each folder gets only so many of them.

const CALLS_A_FOLDER = 8;
export const ANSWER_SECONDS = 10;

export class SilentVolumeError extends Error {
  override name = "SilentVolumeError";
  /** Like any failure of the system, it says nothing about a file's content. */
  readonly syscall = "a call";

  constructor(folder: string) {
    super(`The folder ${folder} has not answered for ${ANSWER_SECONDS} seconds. Check its volume.`);
  }
}

interface Waiter {
  start(): void;
  refuse?: ((error: Error) => void) | undefined;
}

class Volume {
  readonly #folder: string;
  #waiters: Waiter[] = [];
  #running = 0;
  /** Counted by a timer, so that the time in which this process was frozen is not held against it. */
  #quietSeconds = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(folder: string) {
    this.#folder = folder;
  }

  async run<T>(call: () => Promise<T>, mayRefuse: boolean): Promise<T> {
    if (this.#running < CALLS_A_FOLDER) this.#running += 1;
    else await this.#turn(mayRefuse);
    try {
      return await call();
    } finally {
      this.#quietSeconds = 0;
      const next = this.#waiters.shift();
      if (next) next.start();
      else this.#free();
    }
  }

  #turn(mayRefuse: boolean): Promise<void> {
    this.#timer ??= setInterval(() => this.#tick(), 1000).unref();
    return new Promise((start, refuse) =>
      this.#waiters.push({ start, refuse: mayRefuse ? refuse : undefined }),
    );
  }

  #tick(): void {
    if (++this.#quietSeconds < ANSWER_SECONDS) return;
    for (const { refuse } of this.#waiters) refuse?.(new SilentVolumeError(this.#folder));
    this.#waiters = this.#waiters.filter(({ refuse }) => !refuse);
  }

  #free(): void {
    this.#running -= 1;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}

const volumes = new Map<string, Volume>();

/** From now on, the calls for what is in these folders take turns. */
export function addVolumes(folders: string[]): void {
  for (const folder of folders) if (!volumes.has(folder)) volumes.set(folder, new Volume(folder));
}

export type OnVolume = <T>(call: () => Promise<T>, mayRefuse?: boolean) => Promise<T>;

/** Gives what runs one call in the turn of the path's folder. A call that waits is refused once that is silent. */
export function volumeOf(path: PathLike): OnVolume {
  for (
    let folder = String(path);
    folder;
    folder = folder.slice(0, Math.max(folder.lastIndexOf(sep), 0))
  ) {
    const volume = volumes.get(folder);
    if (volume) return (call, mayRefuse = true) => volume.run(call, mayRefuse);
  }
  return (call) => call();
}
