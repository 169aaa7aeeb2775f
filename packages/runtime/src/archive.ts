import { randomUUID } from "node:crypto";
import { rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import {
  type Content,
  makeLevels,
  syncFolders,
  type Written,
  writeDurably,
} from "./durable-files.js";
import { OperatorError } from "./errors.js";
import { foldName } from "./folder-names.js";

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
  async store(key: string, files: Map<string, () => Content>): Promise<Map<string, Written>> {
    const folder = this.folderOf(key);
    const changed = await makeLevels(folder, 3);
    const written = new Map<string, Written>();
    const used = new Set<string>();
    for (const [name, content] of files) {
      // The archive's volume may take `data_x.ZIP` for `data_x.zip`, although the inbox did not.
      let kept = name;
      while (used.has(foldName(kept))) kept = `_${kept}`;
      used.add(foldName(kept));
      const partial = join(folder, `.${randomUUID()}`);
      try {
        written.set(name, await writeDurably(partial, content()));
        await rename(partial, join(folder, kept));
      } catch (error) {
        await rm(partial, { force: true });
        throw error;
      }
    }
    // Whoever made the folders above may not have synced them yet.
    await syncFolders([folder, dirname(folder), this.root, ...changed]);
    return written;
  }

  async remove(key: string): Promise<void> {
    await rm(this.folderOf(key), { recursive: true, force: true });
  }
}
