import { isUtf8 } from "node:buffer";
import { type BigIntStats, constants } from "node:fs";
import { join, sep } from "node:path";
import { files } from "@weibel/codec";
import { DENIED, errorCode, ifExists, unless } from "./errors.js";

// A name is bytes, and a program on a Latin-1 system writes `ä` as one that is no UTF-8. Node would
// list such a file under a name that opens nothing.

/** A path as the file system has it. It is bytes only where it is no UTF-8. */
export type RawPath = string | Buffer;

export async function listFolder(folder: RawPath) {
  return (await files.readdir(folder)).map((name) => {
    const bytes = /[\x80-\xff]/.test(name) && Buffer.from(name, "latin1");
    return bytes && isUtf8(bytes) ? bytes.toString() : name;
  });
}

/** What a name from `listFolder` stands for, if it is still there. */
export async function findInFolder(folder: RawPath, name: string) {
  const below = (encoding: BufferEncoding) =>
    Buffer.concat([Buffer.from(folder), Buffer.from(sep + name, encoding)]);
  const paths: RawPath[] = [typeof folder === "string" ? join(folder, name) : below("utf8")];
  if (/^[ -\xff]*[\x80-\xff][ -\xff]*$/.test(name)) paths.push(below("latin1"));
  for (const path of paths) {
    const stats = await ifExists(files.lstat(path));
    if (stats) return { path, stats };
  }
  return undefined;
}

/**
 * A file's attributes as its server has them. A network volume answers `stat` from a cache, for up
 * to a minute, but asks the server when the file is opened.
 */
export function freshStats(path: RawPath, flags = 0): Promise<BigIntStats> {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  return files.statOpened(path, constants.O_RDONLY | constants.O_NONBLOCK | flags);
}

/** What opening says of a name that is no plain file, or is spelt in Latin-1, or that we may not read. */
const NOT_OPENED = ["ENOENT", "ELOOP", "ENXIO", "EOPNOTSUPP", "EISDIR", ...DENIED];

/** Like `findInFolder`, with `freshStats` for a plain file that is not `denied` to us. */
export async function openInFolder(folder: string, name: string) {
  const plain = join(folder, name);
  // Windows would follow a link.
  const stats =
    "O_NOFOLLOW" in constants &&
    (await unless(NOT_OPENED, freshStats(plain, constants.O_NOFOLLOW)));
  if (stats) return { path: plain, stats };
  const found = await findInFolder(folder, name);
  if (!found?.stats.isFile()) return found;
  try {
    return { ...found, stats: await freshStats(found.path) };
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    if (DENIED.includes(errorCode(error) ?? "")) return { ...found, denied: true };
    throw error;
  }
}

/** Names with the same result may be one name on a share that ignores case or Unicode form. */
export function foldName(name: string): string {
  return name
    .normalize("NFC")
    .toLowerCase()
    .toUpperCase()
    .replace(/[. ]+$/, "");
}
