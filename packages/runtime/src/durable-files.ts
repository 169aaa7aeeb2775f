import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { files } from "@weibel/codec";
import { batched } from "@weibel/ledger";
import { DENIED, errorCode, unless } from "./errors.js";
import type { RawPath } from "./folder-names.js";

export type Content = AsyncIterable<Buffer | string> | Iterable<Buffer | string>;

export interface Written {
  size: number;
  sha256: string;
}

/** An SMB share takes the modes from its mount options, and refuses to change them. */
const FIXED_MODES = [...DENIED, "ENOTSUP", "ENOSYS", "EINVAL"];

/** Returns once the bytes are on the disk. The folder's entry needs `syncFolder` too. */
export async function writeDurably(
  path: string,
  content: Content,
  mode?: number,
): Promise<Written> {
  return fill(await files.open(path, "w"), content, mode);
}

/** Like `writeDurably`, but gives false, and reads nothing, if something has this name already. */
export async function createDurably(path: string, read: () => Content): Promise<boolean> {
  const file = await unless(["EEXIST"], files.open(path, "wx"));
  if (file) await fill(file, read());
  return file !== undefined;
}

async function fill(file: files.OpenFile, content: Content, mode?: number): Promise<Written> {
  try {
    const hash = createHash("sha256");
    let size = 0;
    let writing: Promise<void> | undefined;
    for await (const chunk of content) {
      const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
      hash.update(bytes);
      size += bytes.length;
      await writing;
      // The next chunk is made meanwhile. Until it is awaited, a failure must not count as unhandled.
      writing = file.write(bytes);
      writing.catch(() => {});
    }
    await writing;
    // Set afterwards, because the umask would cut a mode given at creation.
    if (mode !== undefined) await unless(FIXED_MODES, file.chmod(mode));
    await file.sync();
    return { size, sha256: hash.digest("hex") };
  } finally {
    await file.close();
  }
}

const CHUNK_BYTES = 256 * 1024;

/** Reads a file whose size is known. For a small one, that takes a fraction of a stream's time. */
export async function* readKnown(path: RawPath, size: number): AsyncGenerator<Buffer> {
  const file = await files.open(path);
  try {
    for (let done = 0; ; ) {
      // One byte more than is due shows the end without a further read, and a file that has grown.
      const length = done > size ? CHUNK_BYTES : Math.min(size - done + 1, CHUNK_BYTES);
      const bytes = await file.read(done, length);
      done += bytes.length;
      if (bytes.length > 0) yield bytes;
      if (bytes.length === 0 || (done === size && bytes.length < length)) return;
    }
  } finally {
    await file.close();
  }
}

const syncForAll = batched<string, undefined, void>(async (path) => {
  // Windows and some network file systems cannot sync a folder.
  const unsupported = ["EINVAL", "ENOTSUP", "EPERM", "EISDIR"];
  await unless(unsupported, files.sync(path));
  return () => {};
});

/** Returns once the folder's entries are on the disk. Callers that wait for one folder share a sync. */
export function syncFolder(path: string): Promise<void> {
  return syncForAll(path, undefined);
}

/**
 * Makes a folder and, up to `levels` in all, those that it is in. Unlike `mkdir -p`, it fails if the
 * volume above them is away. Gives the folders whose entries have changed, for `syncFolders`.
 */
export async function makeLevels(path: string, levels: number): Promise<string[]> {
  try {
    await files.mkdir(path);
    return [dirname(path)];
  } catch (error) {
    if (errorCode(error) === "EEXIST") return [];
    if (errorCode(error) !== "ENOENT" || levels <= 1) throw error;
    return [...(await makeLevels(dirname(path), levels - 1)), ...(await makeLevels(path, 1))];
  }
}

/** All at once, so that the file system can write them in one go. */
export async function syncFolders(paths: Iterable<string>): Promise<void> {
  await Promise.all([...new Set(paths)].map(syncFolder));
}

/** Makes one folder, durably. */
export async function makeSubfolder(path: string): Promise<void> {
  await syncFolders(await makeLevels(path, 1));
}
