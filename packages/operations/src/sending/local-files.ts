import { type BigIntStats, createReadStream } from "node:fs";
import { realpath } from "node:fs/promises";
import { resolve, sep } from "node:path";
import type { PayloadFile } from "@weibel/codec";
import { DENIED, freshStats, OperatorError, unless } from "@weibel/runtime";

export type LocalFile = Pick<PayloadFile, "size" | "read">;

/** Gives the file that a draft's `pathFileName` means, if there is one that we may read. */
export type FileSource = (pathFileName: string) => Promise<LocalFile | undefined>;

/** What is wrong with the path itself. An I/O error may pass, and must not refuse a message. */
const NO_FILE = ["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "ENXIO", "EINVAL", ...DENIED];

/** Paths are relative to `folder`. With `confined`, no path and no link may lead out of it. */
export function filesIn(folder: string, { confined = false } = {}): FileSource {
  return async (pathFileName) => {
    if (pathFileName.includes("\0")) return undefined;
    const slashed = pathFileName.replaceAll("\\", "/");
    // macOS and Windows spell one name in different Unicode forms.
    for (const name of new Set([
      pathFileName,
      slashed.normalize("NFC"),
      slashed.normalize("NFD"),
    ])) {
      const path = await unless(NO_FILE, realpath(resolve(folder, name)));
      if (!path || (confined && !path.startsWith((await realpath(folder)) + sep))) continue;
      const stats = await unless(NO_FILE, freshStats(path));
      if (stats?.isFile()) return { size: Number(stats.size), read: () => readAsSeen(path, stats) };
    }
    return undefined;
  };
}

/** A file is read once for the checks and once for the zip, and both must get the same bytes. */
async function* readAsSeen(path: string, seen: BigIntStats): AsyncGenerator<Buffer> {
  let length = 0n;
  for await (const chunk of createReadStream(path)) {
    length += BigInt(chunk.length);
    yield chunk;
  }
  const { size, mtimeNs } = await freshStats(path);
  if (length !== seen.size || size !== seen.size || mtimeNs !== seen.mtimeNs) {
    throw new OperatorError("An attachment is still being written. Nothing was sent.");
  }
}
