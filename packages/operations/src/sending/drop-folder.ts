import { join } from "node:path";
import { findInFolder, ifExists, listFolder } from "@weibel/runtime";

/** Weibel's own folders inside `sending.folder`. */
export const TAKEN = ".taken";
export const SENT = "_sent";
export const REFUSED = "_refused";

export function isZipName(name: string): boolean {
  return /^[^.].*\.zip$/is.test(name);
}

/** The folders and zips that users have dropped. A name that begins with `.` or `_` is not ready. */
export async function listDrops(folder: string): Promise<string[]> {
  const drops: string[] = [];
  for (const name of (await listFolder(folder)).filter((name) => !/^[._]/.test(name))) {
    const stats = (await findInFolder(folder, name))?.stats;
    if (stats?.isDirectory() || (stats?.isFile() && isZipName(name))) drops.push(name);
  }
  return drops;
}

export async function countDrops(folder: string | undefined): Promise<number> {
  if (folder === undefined) return 0;
  const dropped = await listDrops(folder);
  return dropped.length + ((await ifExists(listFolder(join(folder, TAKEN)))) ?? []).length;
}
