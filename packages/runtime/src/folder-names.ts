import { isUtf8 } from "node:buffer";
import { lstat, readdir } from "node:fs/promises";
import { join, sep } from "node:path";
import { ifExists } from "./errors.js";

// A name is bytes, and a program on a Latin-1 system writes `ä` as one that is no UTF-8. Node would
// list such a file under a name that opens nothing.

/** A path as the file system has it. It is bytes only where it is no UTF-8. */
export type RawPath = string | Buffer;

export async function listFolder(folder: string) {
  const names = await readdir(folder, { encoding: "buffer" });
  return names.map((name) => name.toString(isUtf8(name) ? "utf8" : "latin1"));
}

/** What a name from `listFolder` stands for, if it is still there. */
export async function findInFolder(folder: string, name: string) {
  const paths: RawPath[] = [join(folder, name)];
  if (/^[ -\xff]*[\x80-\xff][ -\xff]*$/.test(name)) {
    paths.push(Buffer.concat([Buffer.from(folder + sep), Buffer.from(name, "latin1")]));
  }
  for (const path of paths) {
    const stats = await ifExists(lstat(path, { bigint: true }));
    if (stats) return { path, stats };
  }
  return undefined;
}
