import fs, { type BigIntStats, type PathLike, type RmOptions, type Stats } from "node:fs";
import { type Done, type Volume, volumeOf } from "./volumes.js";

// What the workers use of the file system, with every call taking its turn on its volume. A dossier
// takes a hundred calls, and those of `node:fs/promises` cost much more than these.

export const lstat = (path: PathLike) =>
  volumeOf(path).run<BigIntStats>((done) => fs.lstat(path, { bigint: true }, done));

export const stat = (path: PathLike) => volumeOf(path).run<Stats>((done) => fs.stat(path, done));

/** The names with one character for each byte, since not all are UTF-8. */
export const readdir = (path: PathLike) =>
  volumeOf(path).run<string[]>((done) => fs.readdir(path, { encoding: "latin1" }, done));

export const mkdir = (path: PathLike, options?: { recursive: true }) =>
  volumeOf(path).run<void>((done) => fs.mkdir(path, options, (error) => done(error)));

export const rename = (from: PathLike, to: PathLike) =>
  volumeOf(to).run<void>((done) => fs.rename(from, to, done));

export const rm = (path: PathLike, options: RmOptions) =>
  volumeOf(path).run<void>((done) => fs.rm(path, options, done));

export const rmdir = (path: PathLike) => volumeOf(path).run<void>((done) => fs.rmdir(path, done));

export const unlink = (path: PathLike) => volumeOf(path).run<void>((done) => fs.unlink(path, done));

export async function open(path: PathLike, flags: string | number = "r"): Promise<OpenFile> {
  const volume = volumeOf(path);
  return new OpenFile(volume, await volume.run<number>((done) => fs.open(path, flags, done)));
}

type FileCall<T> = (descriptor: number, done: Done<T>) => void;

/** Opens, makes one call and closes, all in one turn on the volume. */
function onOpened<T>(path: PathLike, flags: string | number, call: FileCall<T>): Promise<T> {
  return volumeOf(path).run<T>((done, fail) =>
    fs.open(path, flags, (failure, descriptor) => {
      if (failure) return fail(failure);
      call(descriptor, (error, value) =>
        fs.close(descriptor, (late) => done(error ?? late, value)),
      );
    }),
  );
}

export const statOpened = (path: PathLike, flags: number) =>
  onOpened<BigIntStats>(path, flags, (descriptor, done) =>
    fs.fstat(descriptor, { bigint: true }, done),
  );

export const sync = (path: PathLike) =>
  onOpened<void>(path, "r", (descriptor, done) => fs.fsync(descriptor, done));

/** Gives fewer bytes where the file ends. */
export const readHead = (path: PathLike, length: number) => onOpened(path, "r", reading(0, length));

function reading(position: number, length: number): FileCall<Buffer> {
  const buffer = Buffer.allocUnsafe(length);
  return (descriptor, done) =>
    fs.read(descriptor, buffer, 0, length, position, (error, count) =>
      done(error, buffer.subarray(0, count)),
    );
}

export async function readFile(path: PathLike): Promise<Buffer> {
  const file = await open(path);
  try {
    return await file.read(0, Number((await file.stat()).size));
  } finally {
    await file.close();
  }
}

/** No call takes this for a descriptor. */
const CLOSED = -1;

export class OpenFile {
  readonly #volume: Volume;
  #descriptor: number;
  #calls = 0;
  #onIdle: (() => void) | undefined;

  constructor(volume: Volume, descriptor: number) {
    this.#volume = volume;
    this.#descriptor = descriptor;
  }

  /** Gives fewer bytes where the file ends. */
  read(position: number, length: number): Promise<Buffer> {
    return this.#run(reading(position, length));
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length; ) {
      at += await this.#run<number>((descriptor, done) =>
        fs.write(descriptor, bytes, at, bytes.length - at, null, done),
      );
    }
  }

  stat(): Promise<BigIntStats> {
    return this.#run((descriptor, done) => fs.fstat(descriptor, { bigint: true }, done));
  }

  chmod(mode: number): Promise<void> {
    return this.#run((descriptor, done) => fs.fchmod(descriptor, mode, done));
  }

  sync(): Promise<void> {
    return this.#run((descriptor, done) => fs.fsync(descriptor, done));
  }

  /** It waits for the file's other calls, since the system gives its number to the next file at once. */
  async close(): Promise<void> {
    const descriptor = this.#descriptor;
    if (descriptor === CLOSED) return;
    this.#descriptor = CLOSED;
    if (this.#calls > 0)
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
      });
    await this.#volume.run<void>((done) => fs.close(descriptor, done), true);
  }

  #run<T>(call: FileCall<T>): Promise<T> {
    const descriptor = this.#descriptor;
    const result = this.#volume.run<T>((done) => call(descriptor, done));
    const ended = () => --this.#calls === 0 && this.#onIdle?.();
    this.#calls += 1;
    result.then(ended, ended);
    return result;
  }
}
