import type { KyselyPlugin } from "kysely";
import type { Db } from "./db.js";

// Those who share a transaction are its parts. To PostgreSQL they are one, so its locks do not keep
// them apart. Each part therefore gets a handle of its own, and every function that takes a lock
// first makes it wait for the part that has the same lock.

interface Part {
  whole: Db;
  /** Of the whole transaction: which part has each lock. */
  holders: Map<string, Part>;
  ended: Promise<unknown>;
  waitsFor?: Part | undefined;
}

const parts = new WeakMap<Db, Part>();

/** It changes nothing. Kysely gives a new handle on the same transaction for it. */
const SAME: KyselyPlugin = {
  transformQuery: ({ node }) => node,
  transformResult: async ({ result }) => result,
};

/** Runs all side by side. None is still running when this ends, not even after a failure. */
export async function runAsParts(whole: Db, works: ((tx: Db) => Promise<void>)[]): Promise<void> {
  const holders = new Map<string, Part>();
  const running = works.map((work) => {
    const own = whole.withPlugin(SAME);
    const result = Promise.resolve(own).then(work);
    const part: Part = { whole, holders, ended: result.then(release, release) };
    function release() {
      for (const [name, holder] of holders) if (holder === part) holders.delete(name);
    }
    parts.set(own, part);
    return result;
  });
  await Promise.allSettled(running);
  await Promise.all(running);
}

/** What statements are shared over. */
export function wholeOf(db: Db): Db {
  return parts.get(db)?.whole ?? db;
}

/** Goes before every lock. Outside a shared transaction, it does nothing. */
export async function keepApart(tx: Db, name: string): Promise<void> {
  const part = parts.get(tx);
  if (!part) return;
  const { holders } = part;
  for (let holder = holders.get(name); holder && holder !== part; holder = holders.get(name)) {
    for (let other: Part | undefined = holder; other; other = other.waitsFor) {
      if (other === part) throw new Error("Two parts of a transaction wait for each other.");
    }
    part.waitsFor = holder;
    await holder.ended;
    part.waitsFor = undefined;
  }
  holders.set(name, part);
}
