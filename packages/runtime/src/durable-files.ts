import { createHash } from "node:crypto";
import { mkdir, open } from "node:fs/promises";
import { dirname } from "node:path";
import { DENIED, unless } from "./errors.js";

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
  const file = await open(path, "w");
  try {
    const hash = createHash("sha256");
    let size = 0;
    for await (const chunk of content) {
      const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
      hash.update(bytes);
      size += bytes.length;
      await file.writeFile(bytes);
    }
    // Set afterwards, because the umask would cut a mode given at creation.
    if (mode !== undefined) await unless(FIXED_MODES, file.chmod(mode));
    await file.sync();
    return { size, sha256: hash.digest("hex") };
  } finally {
    await file.close();
  }
}

export async function syncFolder(path: string): Promise<void> {
  // Windows and some network file systems cannot sync a folder.
  const unsupported = ["EINVAL", "ENOTSUP", "EPERM", "EISDIR"];
  const folder = await unless(unsupported, open(path));
  if (folder) await unless(unsupported, folder.sync()).finally(() => folder.close());
}

/** Makes one folder, durably. Unlike `mkdir -p`, it fails if the parent's volume is away. */
export async function makeSubfolder(path: string): Promise<void> {
  await unless(
    ["EEXIST"],
    mkdir(path).then(() => syncFolder(dirname(path))),
  );
}
