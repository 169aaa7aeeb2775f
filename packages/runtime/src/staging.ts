import { randomUUID } from "node:crypto";
import { dirname, join, sep } from "node:path";
import { files } from "@weibel/codec";
import { batched } from "@weibel/ledger";
import { makeLevels, syncFolders } from "./durable-files.js";
import { errorCode, ifExists, OperatorError } from "./errors.js";
import { freshStats } from "./folder-names.js";

export const HIDDEN_STAGING = ".weibel-staging";

/**
 * Makes files appear in someone else's folder exactly once:
 *
 * 1. `build` writes them into a staging folder on the same file system.
 * 2. The caller records that folder in the ledger. From then on nothing is built again.
 * 3. `move` renames them out. What has left the staging folder has arrived, even if its reader
 *    has taken it away since.
 * 4. The caller records the arrival, and `clear` removes the staging folder.
 *
 * Neither `move` nor `clear` can be taken back, so a `Witness` goes before each.
 */
export class Staging {
  readonly #target: string;
  readonly #dataDir: string;
  #root: string | undefined;

  constructor(target: string, dataDir: string) {
    this.#target = target;
    this.#dataDir = dataDir;
  }

  /** Each attempt has a folder of its own, so a worker that wakes from a freeze spoils nothing. */
  async build(id: string, write: (folder: string) => Promise<void>): Promise<string> {
    const item = join(await this.#findRoot(), id);
    const folder = join(item, randomUUID());
    const changed = [...(await makeLevels(item, 2)), ...(await makeLevels(folder, 1))];
    try {
      await write(folder);
      await syncFolders([folder, item, dirname(item), ...changed]);
      return folder;
    } catch (error) {
      await files.rm(folder, { recursive: true, force: true });
      throw error;
    }
  }

  /**
   * Moves those of `names` that are still staged, in that order, to a folder below the target.
   * `isRecorded` asks the ledger anew whether they have arrived, as through another worker.
   */
  async move(
    folder: string,
    names: string[],
    below: string[] = [],
    isRecorded?: () => Promise<boolean>,
  ): Promise<void> {
    const destination = join(this.#target, ...below);
    await this.#prepare(join(...below), undefined);
    for (const name of names) {
      // Only the rename tells what is still staged: a listing may come from a cache.
      const source = join(folder, name);
      await files.rename(source, join(destination, name)).catch(async (error: unknown) => {
        if (errorCode(error) !== "ENOENT" || (await ifExists(freshStats(source)))) throw error;
        if ((await ifExists(freshStats(folder))) || (await isRecorded?.())) return;
        throw new OperatorError(
          `The staging folder ${folder} is gone, so it is unknown whether its files have arrived. Bring its volume back.`,
        );
      });
    }
    await Promise.all([syncFolders([destination]), ifExists(syncFolders([folder]))]);
  }

  async isCleared(folder: string): Promise<boolean> {
    return (await ifExists(files.stat(dirname(folder)))) === undefined;
  }

  /** Takes the leavings of crashed attempts along. */
  async clear(folder: string): Promise<void> {
    const item = dirname(folder);
    // Both are empty, unless an attempt has crashed.
    await files
      .rmdir(folder)
      .catch(() => {})
      .then(() => ifExists(files.rmdir(item)))
      .catch(() => files.rm(item, { recursive: true, force: true }));
  }

  /** Out of the reader's sight under `dataDir` if a rename gets there, else hidden in the target. */
  async #findRoot(): Promise<string> {
    const target = this.#target;
    await this.#prepare(".", undefined);
    if (this.#root) return this.#root;
    const shared = await sharesMount(this.#dataDir, target);
    this.#root = shared ? join(this.#dataDir, "staging") : join(target, HIDDEN_STAGING);
    return this.#root;
  }

  /** Makes a folder below the target, whose volume must be there. Callers that wait share the work. */
  readonly #prepare = batched<string, undefined, void>(async (below) => {
    if (!(await ifExists(files.stat(this.#target)))?.isDirectory())
      throw new OperatorError(`The folder ${this.#target} is missing. Bring its volume back.`);
    if (below !== ".")
      await syncFolders(await makeLevels(join(this.#target, below), below.split(sep).length));
    return () => {};
  });
}

/** Two mounts of one disk have the same device number, so only a rename can tell. */
export async function sharesMount(from: string, to: string): Promise<boolean> {
  const name = `.weibel-probe-${randomUUID()}`;
  await files.mkdir(join(from, name));
  try {
    await files.rename(join(from, name), join(to, name));
    return true;
  } catch (error) {
    if (errorCode(error) === "EXDEV") return false;
    throw error;
  } finally {
    await Promise.all(
      [from, to].map((at) => files.rm(join(at, name), { recursive: true, force: true })),
    );
  }
}
