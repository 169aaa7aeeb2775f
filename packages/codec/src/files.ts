import type { BigIntStats, PathLike, RmOptions } from "node:fs";
import * as fs from "node:fs/promises";
import { type OnVolume, volumeOf } from "./volumes.js";

// What the workers use of `node:fs/promises`, with every call taking its turn on its volume.

export const lstat = (path: PathLike) => volumeOf(path)(() => fs.lstat(path, { bigint: true }));
export const stat = (path: PathLike) => volumeOf(path)(() => fs.stat(path));
export const readFile = (path: PathLike) => volumeOf(path)(() => fs.readFile(path));
export const rmdir = (path: PathLike) => volumeOf(path)(() => fs.rmdir(path));
export const unlink = (path: PathLike) => volumeOf(path)(() => fs.unlink(path));
export const rename = (from: PathLike, to: PathLike) => volumeOf(to)(() => fs.rename(from, to));
export const rm = (path: PathLike, options: RmOptions) =>
  volumeOf(path)(() => fs.rm(path, options));
export const mkdir = (path: PathLike, options?: { recursive: true }) =>
  volumeOf(path)(() => fs.mkdir(path, options));

/** The names as bytes, since not all are UTF-8. */
export const readdir = (path: PathLike) =>
  volumeOf(path)(() => fs.readdir(path, { encoding: "buffer" }));

export async function open(path: PathLike, flags?: string | number): Promise<OpenFile> {
  const inTurn = volumeOf(path);
  return new OpenFile(await inTurn(() => fs.open(path, flags)), inTurn);
}

export class OpenFile {
  readonly #handle: fs.FileHandle;
  readonly #inTurn: OnVolume;

  constructor(handle: fs.FileHandle, inTurn: OnVolume) {
    this.#handle = handle;
    this.#inTurn = inTurn;
  }

  /** Gives fewer bytes where the file ends. */
  async read(position: number, length: number): Promise<Buffer> {
    const { buffer, bytesRead } = await this.#inTurn(() =>
      this.#handle.read(Buffer.allocUnsafe(length), 0, length, position),
    );
    return buffer.subarray(0, bytesRead);
  }

  writeFile(bytes: Uint8Array): Promise<void> {
    return this.#inTurn(() => this.#handle.writeFile(bytes));
  }

  stat(): Promise<BigIntStats> {
    return this.#inTurn(() => this.#handle.stat({ bigint: true }));
  }

  chmod(mode: number): Promise<void> {
    return this.#inTurn(() => this.#handle.chmod(mode));
  }

  sync(): Promise<void> {
    return this.#inTurn(() => this.#handle.sync());
  }

  /** It is never refused, or the file would stay open. */
  close(): Promise<void> {
    return this.#inTurn(() => this.#handle.close(), false);
  }
}
