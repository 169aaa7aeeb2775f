import { createHash } from "node:crypto";
import { basename, dirname, join } from "node:path";
import { files as volume } from "@weibel/codec";
import {
  type Content,
  createDurably,
  ifExists,
  OperatorError,
  readKnown,
  syncFolders,
  writeDurably,
} from "@weibel/runtime";

export interface DeliveredFile {
  path: string;
  read(): Content;
  /** The delivered JSON gives this path, so the file can have no other. */
  isNamed?: boolean;
}

/** Writes the files below `root`, in their order, so that none replaces another. */
export async function writeFiles(root: string, files: DeliveredFile[]): Promise<void> {
  const folders = new Set([root]);
  for (const file of files) {
    const folder = dirname(join(root, file.path));
    if (!folders.has(folder)) await volume.mkdir(folder, { recursive: true });
    for (let at = folder; !folders.has(at); at = dirname(at)) folders.add(at);
    if (await createDurably(join(root, file.path), file.read)) continue;
    const target = await freePlace(folder, basename(file.path), file);
    if (target) await writeDurably(target, file.read());
  }
  await syncFolders(folders);
}

/** Only the volume knows which names it takes for the same. Gives nothing if the file is there. */
export async function freePlace(
  folder: string,
  name: string,
  file: DeliveredFile,
): Promise<string | undefined> {
  const target = join(folder, name);
  const other = await ifExists(volume.lstat(target));
  if (!other) return target;
  if (
    other.isFile() &&
    (await hashOf(readKnown(target, Number(other.size)))) === (await hashOf(file.read()))
  )
    return undefined;
  if (!file.isNamed) return freePlace(folder, `_${name}`, file);
  throw new OperatorError(
    "Two documents of the package have names that the delivery folder's volume takes for the same. Neither was overwritten; download the package instead.",
  );
}

async function hashOf(content: Content): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of content) hash.update(chunk);
  return hash.digest("hex");
}
