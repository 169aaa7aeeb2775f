import { randomUUID } from "node:crypto";
import { dirname, join } from "node:path";
import { files } from "@weibel/codec";
import type { z } from "zod";
import { makeSubfolder, syncFolder } from "../durable-files.js";
import { ifExists } from "../errors.js";
import { freshStats } from "../folder-names.js";

/** How many positions go into one file. Its name has the first, so that old ones need no reading. */
const POSITIONS_A_FILE = 10_000;

const firstOfFile = (position: number) => position - (position % POSITIONS_A_FILE);

/** Numbered lines in a folder. Each process appends to files of its own, which is safe on any volume. */
export class LineFiles<Line extends { position: number }> {
  readonly #folder: string;
  readonly #schema: z.ZodType<Line>;
  readonly #writer = randomUUID();
  #synced: string | undefined;

  constructor(folder: string, schema: z.ZodType<Line>) {
    this.#folder = folder;
    this.#schema = schema;
  }

  async append(lines: Line[]): Promise<void> {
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

  /** Like `append`, for a folder that is made when it gets its first line. */
  async add(line: Line): Promise<void> {
    if (await ifExists(this.append([line]).then(() => true))) return;
    await makeSubfolder(this.#folder);
    this.#synced = undefined;
    await this.append([line]);
  }

  /** In their order, some thousands at a time. */
  async *after(position: number): AsyncGenerator<Line[]> {
    const names = await this.#names();
    const firsts = [...new Set(names.map(({ first }) => first))].sort((a, b) => a - b);
    for (const first of firsts.filter((one) => one >= firstOfFile(position))) {
      const lines: Line[][] = [];
      for (const { name } of names.filter((file) => file.first === first)) {
        lines.push(this.#linesIn(String(await files.readFile(join(this.#folder, name)))));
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
    if (!(await ifExists(freshStats(this.#folder)))) {
      // That it has no lines yet is only sure while the volume is there.
      await freshStats(dirname(this.#folder));
      return [];
    }
    return (await files.readdir(this.#folder))
      .filter((name) => /^\d+-.*\.jsonl$/.test(name))
      .map((name) => ({ name, first: Number.parseInt(name, 10) }));
  }

  /** A line that has broken off was never synced, so nothing was done on its account. */
  #linesIn(text: string): Line[] {
    return text.split("\n").flatMap((line) => {
      try {
        return [this.#schema.parse(JSON.parse(line))];
      } catch {
        return [];
      }
    });
  }
}
