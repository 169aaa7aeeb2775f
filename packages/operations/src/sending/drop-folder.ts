import { join } from "node:path";
import { findInFolder, ifExists, listFolder } from "@weibel/runtime";

export { queuedForDrop, witnessed } from "./queue-once.js";

/** Weibel's own folders inside `sending.folder`. */
export const TAKEN = ".taken";
export const SENT = "_sent";
export const REFUSED = "_refused";

/**
 * Moving a folder into another takes the right to write to it, and renaming it where it is does
 * not. So another user's drop may become `.taken.NAME` and `_sent.NAME`, in place of `_sent/NAME`.
 */
export const inPlace = (stage: string, name: string) => `${stage}.${name}`;

export interface Drop {
  /** Relative to `sending.folder`. */
  name: string;
  /** Once it is taken: its id, and the name under which it was dropped. */
  taken?: { id: string; label: string; isInPlace: boolean };
}

export function isZipName(name: string): boolean {
  return /^[^.].*\.zip$/is.test(name);
}

/** A taken drop is named `ID LABEL`. */
export function takenDrop(takenName: string, isInPlace: boolean): Required<Drop> {
  const [id = "", ...words] = takenName.split(" ");
  const name = isInPlace ? inPlace(TAKEN, takenName) : join(TAKEN, takenName);
  return { name, taken: { id, label: words.join(" "), isInPlace } };
}

/**
 * The folders and zips that users have dropped, and those that are taken and not yet put away. A
 * name that begins with `.` or `_` is not ready.
 */
export async function listDrops(folder: string): Promise<Drop[]> {
  const drops: Drop[] = [];
  const prefix = inPlace(TAKEN, "");
  for (const name of await listFolder(folder)) {
    if (name.startsWith(prefix)) drops.push(takenDrop(name.slice(prefix.length), true));
    if (/^[._]/.test(name)) continue;
    const stats = (await findInFolder(folder, name))?.stats;
    if (stats?.isDirectory() || (stats?.isFile() && isZipName(name))) drops.push({ name });
  }
  const taken = (await ifExists(listFolder(join(folder, TAKEN)))) ?? [];
  return [...drops, ...taken.map((name) => takenDrop(name, false))].filter(
    // What a share's server or a file manager leaves in `.taken` has no id, and is no drop.
    (drop) => !drop.taken || /^[\da-f-]{36}$/.test(drop.taken.id),
  );
}

export async function countDrops(folder: string | undefined): Promise<number> {
  if (folder === undefined) return 0;
  return (await listDrops(folder)).length;
}
