import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { findUnnamedArchiveKeys, ledgerCreatedAt } from "@weibel/ledger";
import { DAY, type Gateway, ifExists } from "@weibel/runtime";

/** A hash or a UUID. Anything else in the archive was not put there by Weibel. */
const KEY = /^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/;

/**
 * The keys of old archive folders that the ledger does not name. A file is archived before it is
 * recorded, so a crash in between leaves such a folder, with personal data in it.
 */
export async function* unnamedFolders({ ledger, archive, clock }: Gateway, before: Date) {
  // A younger folder may be about to be recorded.
  const until = Math.min(before.getTime(), clock.now().getTime() - DAY);
  // An older one belongs to another ledger, as when DATABASE_URL names the wrong database.
  const since = (await ledgerCreatedAt(ledger.db)).getTime();
  for (const shelf of await foldersIn(archive.root)) {
    const names = await foldersIn(join(archive.root, shelf));
    const keys = names.filter((name) => KEY.test(name) && name.slice(-2) === shelf);
    for (const key of await findUnnamedArchiveKeys(ledger.db, keys)) {
      const changed = (await ifExists(stat(archive.folderOf(key))))?.mtimeMs;
      if (changed !== undefined && changed >= since && changed < until) yield key;
    }
  }
}

async function foldersIn(folder: string): Promise<string[]> {
  const entries = (await ifExists(readdir(folder, { withFileTypes: true }))) ?? [];
  // Mount points have folders such as lost+found, which only root may read.
  const isOurs = (name: string) => /^[\da-f-]+$/.test(name);
  return entries.filter((one) => one.isDirectory() && isOurs(one.name)).map(({ name }) => name);
}
