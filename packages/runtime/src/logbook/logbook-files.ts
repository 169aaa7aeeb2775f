import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { files } from "@weibel/codec";
import { type LogbookLine, logbookLineSchema } from "@weibel/ledger";
import { makeLevels, syncFolder, syncFolders, writeDurably } from "../durable-files.js";
import { ifExists, unless } from "../errors.js";
import { freshStats } from "../folder-names.js";

/** How many positions go into one file. Its name has the first, so that old ones need no reading. */
const POSITIONS_A_FILE = 10_000;
const ID_FILE = "id";

export const logbooksIn = (dataDir: string) => join(dataDir, "logbook");

const firstOfFile = (position: number) => position - (position % POSITIONS_A_FILE);

/** A logbook on the disk. Each process appends to files of its own, which is safe on any volume. */
export class LogbookFiles {
  /** Two copies of `dataDir` that began empty have two logbooks, and neither speaks for the other. */
  readonly id: string;
  readonly #folder: string;
  readonly #writer = randomUUID();
  #synced: string | undefined;

  static async open(dataDir: string, installationId: string): Promise<LogbookFiles> {
    const folder = join(logbooksIn(dataDir), installationId);
    const readId = () => files.readFile(join(folder, ID_FILE));
    const id = (await ifExists(readId())) ?? (await create(folder).then(readId));
    return new LogbookFiles(folder, String(id));
  }

  private constructor(folder: string, id: string) {
    this.#folder = folder;
    this.id = id;
  }

  async append(lines: LogbookLine[]): Promise<void> {
    const last = lines.reduce((highest, { position }) => Math.max(highest, position), 0);
    const path = join(this.#folder, `${firstOfFile(last)}-${this.#writer}.jsonl`);
    const file = await files.open(path, "a");
    try {
      // It begins a line of its own, also after a write that has broken off.
      await file.write(Buffer.from(lines.map((line) => `\n${JSON.stringify(line)}`).join("")));
      await file.sync();
    } finally {
      await file.close();
    }
    if (path !== this.#synced) await syncFolder(this.#folder);
    this.#synced = path;
  }

  /** In their order, some thousands at a time. */
  async *after(position: number): AsyncGenerator<LogbookLine[]> {
    const names = await this.#names();
    const firsts = [...new Set(names.map(({ first }) => first))].sort((a, b) => a - b);
    for (const first of firsts.filter((one) => one >= firstOfFile(position))) {
      const lines: LogbookLine[][] = [];
      for (const { name } of names.filter((file) => file.first === first)) {
        lines.push(linesIn(String(await files.readFile(join(this.#folder, name)))));
      }
      const later = lines.flat().filter((line) => line.position > position);
      if (later.length > 0) yield later.sort((a, b) => a.position - b.position);
    }
  }

  async removeBefore(time: Date): Promise<void> {
    for (const { name } of await this.#names()) {
      const stats = await ifExists(freshStats(join(this.#folder, name)));
      if (stats && stats.mtime < time) await ifExists(files.unlink(join(this.#folder, name)));
    }
  }

  async #names() {
    // Opening a folder renews what a network volume has cached of its listing.
    await freshStats(this.#folder);
    return (await files.readdir(this.#folder))
      .map(String)
      .filter((name) => /^\d+-.*\.jsonl$/.test(name))
      .map((name) => ({ name, first: Number.parseInt(name, 10) }));
  }
}

/** By a rename, so that of two processes that make it at once, both get the same id. */
async function create(folder: string): Promise<void> {
  const partial = `${folder}.${randomUUID()}`;
  const changed = await makeLevels(partial, 2);
  try {
    await writeDurably(join(partial, ID_FILE), [randomUUID()]);
    await syncFolder(partial);
    await unless(["ENOTEMPTY", "EEXIST", "EPERM"], files.rename(partial, folder));
    await syncFolders(changed);
  } finally {
    await files.rm(partial, { recursive: true, force: true });
  }
}

/** A line that has broken off was never synced, so nothing was done on its account. */
function linesIn(text: string): LogbookLine[] {
  return text.split("\n").flatMap((line) => {
    try {
      return logbookLineSchema.parse(JSON.parse(line));
    } catch {
      return [];
    }
  });
}
