import type { PathLike } from "node:fs";
import { sep } from "node:path";

// A call to a network volume that hangs cannot be cancelled, and keeps one of the threads that Node
// also needs to look up hosts, to log in and to unzip. So each folder gets only so many of them.

const CALLS_A_FOLDER = 8;
/** Enough for every folder's own calls, and for Node. */
const THREADS_SET_ASIDE = 64;
/** The other threads are lent to whichever folder is busy: a disk serves many syncs with one write. */
let spareThreads = Number(process.env.UV_THREADPOOL_SIZE) - THREADS_SET_ASIDE || 0;

export const ANSWER_SECONDS = 10;

export class SilentVolumeError extends Error {
  override name = "SilentVolumeError";
  /** Like any failure of the system, it says nothing about a file's content. */
  readonly syscall = "a call";

  constructor(folder: string) {
    super(`The folder ${folder} has not answered for ${ANSWER_SECONDS} seconds. Check its volume.`);
  }
}

/** The callback of a call of `node:fs`. */
export type Done<T> = (error: Error | null, value: T) => void;

interface Waiter {
  start(): void;
  refuse: ((error: Error) => void) | undefined;
}

export class Volume {
  readonly #folder: string;
  readonly #most: number;
  #waiters: Waiter[] = [];
  #running = 0;
  /** Counted by a timer, so that the time in which this process was frozen is not held against it. */
  #quietSeconds = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(folder: string, most: number) {
    this.#folder = folder;
    this.#most = most;
  }

  /** `call` starts it. One that waits for its turn is refused once the volume is silent, unless it `mustRun`. */
  run<T>(
    call: (done: Done<T>, fail: (error: unknown) => void) => void,
    mustRun = false,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      const fail = (error: unknown) => {
        this.#passOn();
        reject(error);
      };
      const done: Done<T> = (error, value) => {
        if (error) return fail(error);
        this.#passOn();
        resolve(value);
      };
      const start = () => {
        try {
          call(done, fail);
        } catch (error) {
          fail(error);
        }
      };
      if (this.#running >= this.#most) {
        if (spareThreads <= 0) return this.#wait({ start, refuse: mustRun ? undefined : reject });
        spareThreads -= 1;
      }
      this.#running += 1;
      start();
    });
  }

  #wait(waiter: Waiter): void {
    this.#waiters.push(waiter);
    this.#timer ??= setInterval(() => this.#tick(), 1000).unref();
  }

  #passOn(): void {
    this.#quietSeconds = 0;
    const next = this.#waiters.shift();
    if (next) next.start();
    else if (this.#running-- > this.#most) spareThreads += 1;
  }

  #tick(): void {
    if (this.#waiters.length === 0) {
      clearInterval(this.#timer);
      this.#timer = undefined;
    } else if (++this.#quietSeconds >= ANSWER_SECONDS) {
      for (const { refuse } of this.#waiters) refuse?.(new SilentVolumeError(this.#folder));
      this.#waiters = this.#waiters.filter(({ refuse }) => !refuse);
    }
  }
}

const volumes = new Map<string, Volume>();
const ELSEWHERE = new Volume("", Number.POSITIVE_INFINITY);

/** From now on, the calls for what is in these folders take turns. */
export function addVolumes(folders: string[]): void {
  for (const folder of folders) {
    if (!volumes.has(folder)) volumes.set(folder, new Volume(folder, CALLS_A_FOLDER));
  }
}

export function volumeOf(path: PathLike): Volume {
  for (
    let folder = String(path);
    folder;
    folder = folder.slice(0, Math.max(folder.lastIndexOf(sep), 0))
  ) {
    const volume = volumes.get(folder);
    if (volume) return volume;
  }
  return ELSEWHERE;
}
