import { AsyncResource } from "node:async_hooks";
import { sql } from "kysely";
import pg from "pg";
import { type BatchRun, batched } from "./batched.js";
import type { Db } from "./db.js";
import { PREPARED } from "./prepared.js";

/** A batch that waits for a row's lock, or on a silent connection, holds up the next for no longer. */
const PATIENCE = 100;

/** PostgreSQL's classes for a value or a constraint that it refuses, and for a deadlock. */
const REFUSED = /^(22|23|40)/;

/** One statement for all who ask at once. A value that PostgreSQL refuses fails only its own caller. */
export function sharedStatement<Item, Result>(run: BatchRun<Db, Item, Result>) {
  return batched<Db, Item, Result>(async (db, items) => {
    try {
      return await run(db, items);
    } catch (error) {
      const isRefused = error instanceof pg.DatabaseError && REFUSED.test(error.code ?? "");
      if (!isRefused || items.length === 1 || db.isTransaction) throw error;
      return async (item) => (await run(db, [item]))(item, 0);
    }
  }, PATIENCE);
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

type Part = (tx: Db) => Promise<void>;

export type InTransaction = <T>(work: (tx: Db) => Promise<T>) => Promise<T>;

const commitTogether = batched<InTransaction, Part, void>(async (transaction, parts) => {
  let isCommitting = false;
  try {
    await transaction(async (tx) => {
      // One that must wait for a lock does so alone.
      if (parts.length > 1) await sql`set local lock_timeout = '500ms'`.execute(tx);
      const running = parts.map((part) => part(tx));
      // No part may still be writing when the transaction is rolled back.
      await Promise.allSettled(running);
      await Promise.all(running);
      isCommitting = true;
    });
    return () => {};
  } catch (error) {
    // A commit that has failed for us may have gone through.
    if (parts.length === 1 || isCommitting) throw error;
    return (part) => transaction(part);
  }
}, PATIENCE);

/**
 * Runs `work` side by side with that of others, in one transaction with one commit. If one fails,
 * each is run again in a transaction of its own. So `work` must be short and fit to be run twice,
 * and needs `oneAtATime` besides any lock.
 */
export async function inSharedTransaction<T>(
  transaction: InTransaction,
  work: (tx: Db) => Promise<T>,
): Promise<T> {
  let outcome: Promise<T> = new Promise(() => {});
  // Bound, so that it stays in its caller's trace.
  const part = AsyncResource.bind(async (tx: Db) => {
    outcome = work(tx);
    await outcome;
  });
  await commitTogether(transaction, part);
  return outcome;
}

const holders = new WeakMap<Db, Map<string, Promise<unknown>>>();

/** The lock among those who share a transaction, whom PostgreSQL's locks do not keep apart. */
export async function oneAtATime<T>(tx: Db, name: string, work: () => Promise<T>): Promise<T> {
  const held = holders.get(tx) ?? new Map<string, Promise<unknown>>();
  holders.set(tx, held);
  while (held.has(name)) await held.get(name);
  const running = work();
  const release = () => held.delete(name);
  held.set(name, running.then(release, release));
  return running;
}

/** Waits for the lock `name`, and holds it until the transaction ends. */
export const lockUntilCommit = sharedWrite<string>((tx, names) =>
  // In one order for all, or two transactions could wait for each other.
  sql`select pg_advisory_xact_lock(hashtextextended(name, 1))
    from unnest(${names.toSorted()}::text[]) as name ${PREPARED}`.execute(tx),
);

/** Whether a transaction has lost a race: it was in a deadlock, or another has claimed its key. */
export function hasLostRace(error: unknown): boolean {
  return error instanceof pg.DatabaseError && (error.code === "40P01" || error.code === "23505");
}
