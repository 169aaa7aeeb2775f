import { randomUUID } from "node:crypto";
import { dirname, join } from "node:path";
import { files } from "@weibel/codec";
import { type Db, findUnnamedArchiveKeys, ledgerCreatedAt } from "@weibel/ledger";
import {
  type Content,
  makeLevels,
  syncFolders,
  type Written,
  writeDurably,
} from "./durable-files.js";
import { ifExists, OperatorError, unless } from "./errors.js";
import { foldName, listFolder } from "./folder-names.js";

/** A hash or a UUID, and its last two digits. Anything else was not put there by Weibel. */
const KEY = /^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/;
const SHELF = /^[\da-f]{2}$/;

interface Archived {
  archiveKey: string | null;
  dataFile: string | null;
}

/** The originals, under their own names, one folder for each pair. Nothing here ever changes. */
export class Archive {
  readonly root: string;

  constructor(dataDir: string) {
    this.root = join(dataDir, "archive");
  }

  folderOf(key: string): string {
    return join(this.root, key.slice(-2), key);
  }

  dataPathOf({ archiveKey, dataFile }: Archived): string {
    if (!archiveKey || !dataFile) throw new OperatorError("The package's payload is not kept.");
    return join(this.folderOf(archiveKey), dataFile);
  }

  /** Stores files durably. Doing it again under the same key, as after a crash, is harmless. */
  async store(key: string, contents: Map<string, () => Content>): Promise<Map<string, Written>> {
    const folder = this.folderOf(key);
    const changed = await makeLevels(folder, 3);
    const written = new Map<string, Written>();
    const used = new Set<string>();
    for (const [name, content] of contents) {
      // The archive's volume may take `data_x.ZIP` for `data_x.zip`, although the inbox did not.
      let kept = name;
      while (used.has(foldName(kept))) kept = `_${kept}`;
      used.add(foldName(kept));
      const partial = join(folder, `.${randomUUID()}`);
      try {
        written.set(name, await writeDurably(partial, content()));
        await files.rename(partial, join(folder, kept));
      } catch (error) {
        await files.rm(partial, { force: true });
        throw error;
      }
    }
    // Whoever made the folders above may not have synced them yet.
    await syncFolders([folder, dirname(folder), this.root, ...changed]);
    return written;
  }

  /**
   * The folders that the ledger does not name. A file is archived before it is recorded, so a crash
   * in between leaves one, and so does a ledger that has gone back.
   */
  async *unnamedFolders(db: Db): AsyncGenerator<{ key: string; changedAt: Date }> {
    // An older one belongs to another ledger, as when DATABASE_URL names the wrong database.
    const since = await ledgerCreatedAt(db);
    const namesIn = async (folder: string) =>
      (await unless(["ENOENT", "ENOTDIR"], listFolder(folder))) ?? [];
    for (const shelf of (await namesIn(this.root)).filter((name) => SHELF.test(name))) {
      const keys = (await namesIn(join(this.root, shelf))).filter(
        (name) => KEY.test(name) && name.endsWith(shelf),
      );
      for (const key of await findUnnamedArchiveKeys(db, keys)) {
        const stats = await ifExists(files.stat(this.folderOf(key)));
        if (stats?.isDirectory() && stats.mtime >= since) yield { key, changedAt: stats.mtime };
      }
    }
  }

  async remove(key: string): Promise<void> {
    await files.rm(this.folderOf(key), { recursive: true, force: true });
  }
}
