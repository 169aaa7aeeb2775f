import { sql } from "kysely";
import pg from "pg";
import { type BatchRun, batched } from "./batched.js";
import type { Db } from "./db.js";
import { keepApart, wholeOf } from "./parts.js";
import { PREPARED } from "./prepared.js";

/** A batch that waits for a row's lock, or on a silent connection, holds up the next for no longer. */
export const PATIENCE = 100;

/** PostgreSQL's classes for a value or a constraint that it refuses, and for a deadlock. */
const REFUSED = /^(22|23|40)/;

/** One statement for all who ask at once. A value that PostgreSQL refuses fails only its own caller. */
export function sharedStatement<Item, Result>(run: BatchRun<Db, Item, Result>) {
  const together = batched<Db, Item, Result>(async (db, items) => {
    try {
      return await run(db, items);
    } catch (error) {
      const isRefused = error instanceof pg.DatabaseError && REFUSED.test(error.code ?? "");
      if (!isRefused || items.length === 1 || db.isTransaction) throw error;
      return async (item) => (await run(db, [item]))(item, 0);
    }
  }, PATIENCE);
  return (db: Db, item: Item) => together(wholeOf(db), item);
}

/** A `sharedStatement` that gives nothing back. */
export function sharedWrite<Item>(write: (db: Db, items: Item[]) => Promise<unknown>) {
  return sharedStatement<Item, void>((db, items) => write(db, items).then(() => () => {}));
}

/** A `sharedStatement` that gives each caller the rows which have its key in `column`. */
export function sharedLookup<Column extends string, Row extends Record<Column, string | null>>(
  column: Column,
  find: (db: Db, keys: string[]) => Promise<Row[]>,
) {
  return sharedStatement<string, Row[]>(async (db, keys) => {
    const rows = await find(db, keys);
    return (key) => rows.filter((row) => row[column] === key);
  });
}

/** A `sharedLookup` by a uuid, which a person may have typed in capitals. */
export const sharedLookupById: typeof sharedLookup = (column, find) => {
  const lookup = sharedLookup(column, find);
  return (db, id) => lookup(db, id.toLowerCase());
};

const takeLocks = sharedWrite<string>((tx, names) =>
  // In one order for all, or two transactions could wait for each other.
  sql`select pg_advisory_xact_lock(hashtextextended(name, 1))
    from unnest(${names.toSorted()}::text[]) as name ${PREPARED}`.execute(tx),
);

/** Waits for the lock `name`, and holds it until the transaction ends. */
export async function lockUntilCommit(tx: Db, name: string): Promise<void> {
  await keepApart(tx, name);
  await takeLocks(tx, name);
}

const running = new WeakMap<Db, Map<string, Promise<unknown>>>();

/** Keeps two calls about the same thing out of one shared statement. */
export async function oneAtATime<T>(db: Db, name: string, work: () => Promise<T>): Promise<T> {
  const held = running.get(wholeOf(db)) ?? new Map<string, Promise<unknown>>();
  running.set(wholeOf(db), held);
  while (held.has(name)) await held.get(name);
  const result = work();
  const release = () => held.delete(name);
  held.set(name, result.then(release, release));
  return result;
}

/** Whether a transaction has lost a race: it was in a deadlock, or another has claimed its key. */
export function hasLostRace(error: unknown): boolean {
  return error instanceof pg.DatabaseError && (error.code === "40P01" || error.code === "23505");
}
