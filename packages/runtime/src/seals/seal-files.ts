import { basename, dirname, join } from "node:path";
import { files } from "@weibel/codec";
import { z } from "zod";
import { unless } from "../errors.js";
import { LineFiles } from "../logbook/line-files.js";

const number = z.number().int();
const [at, id] = [z.string(), z.string()];

/** The id, the hash of what never changes, that of the outcome once there is one, and the count. */
const sealedSchema = z.tuple([id, z.string(), z.string().nullable(), number]);

export type Sealed = z.output<typeof sealedSchema>;

const sealSchema = z.object({
  /** Of a proof that the ledger gave after the entries were read. With that proof, it has them too. */
  position: number,
  at,
  /** An entry with a higher id was written after all of these. */
  lastId: number,
  entries: z.array(sealedSchema),
});

export type Seal = z.output<typeof sealSchema>;

const remarkSchema = z.discriminatedUnion("kind", [
  /** From now on, every entry has a seal or waits for one. `older` were there before. */
  z.object({ kind: z.literal("begun"), position: number, at, older: number }),
  /** A new server had the proofs up to `kept`. The seals from there to `position` may be ahead of it. */
  z.object({ kind: z.literal("new-server"), position: number, at, kept: number }),
  /** For these entries, the seals up to `position` no longer count. */
  z.object({ kind: z.literal("accepted"), position: number, at, ids: z.array(id) }),
]);

export type Remark = z.output<typeof remarkSchema>;

/** The seals of one ledger's audit trail, and what must be known to read them. */
export class SealFiles {
  readonly lines: LineFiles<Seal>;
  readonly #remarks: LineFiles<Remark>;
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.lines = new LineFiles(join(folder, "seals"), sealSchema);
    this.#remarks = new LineFiles(join(folder, "remarks"), remarkSchema);
  }

  remark(remark: Remark): Promise<void> {
    return this.#remarks.add(remark);
  }

  async remarks(): Promise<Remark[]> {
    const all: Remark[][] = [];
    for await (const some of this.#remarks.after(0)) all.push(some);
    return all.flat();
  }

  /** The folders of other ledgers that have seals here. A ledger could shed its own by changing its id. */
  async ofOtherLedgers(): Promise<string[]> {
    const parent = dirname(this.#folder);
    const others: string[] = [];
    for (const name of await files.readdir(parent)) {
      const seals = await unless(["ENOENT", "ENOTDIR"], files.stat(join(parent, name, "seals")));
      if (seals && name !== basename(this.#folder)) others.push(name);
    }
    return others;
  }
}
