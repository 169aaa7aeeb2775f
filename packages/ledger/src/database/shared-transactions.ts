import { AsyncResource } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import pLimit from "p-limit";
import pg from "pg";
import { batched } from "./batched.js";
import type { Db } from "./db.js";
import { runAsParts } from "./parts.js";
import { PATIENCE } from "./sharing.js";

export type InTransaction = <T>(work: (tx: Db) => Promise<T>) => Promise<T>;

type Work = (tx: Db) => Promise<void>;

/** In milliseconds. For a longer wait, work gives its connection back. */
const LOCK_WAIT = { together: 500, alone: 100 };
const LONGEST_PAUSE = 2000;

const isLockTimeout = (error: unknown) =>
  error instanceof pg.DatabaseError && error.code === "55P03";

const waitForLocks = (tx: Db, milliseconds: number) =>
  sql`set local lock_timeout = ${sql.lit(milliseconds)}`.execute(tx);

/**
 * Gives a function that runs `work` side by side with that of others, in one transaction with one
 * commit. If one fails, each is run again in a transaction of its own. So `work` may run more than
 * once, and must do nothing but use the `tx` that it is given. `most` says how many connections the
 * two kinds of transaction may have.
 */
export function sharingOf(most: { shared: number; unshared: number }) {
  const [shared, unshared] = [pLimit(most.shared), pLimit(most.unshared)];

  async function runAlone(transaction: InTransaction, work: Work): Promise<void> {
    const attempt = (tx: Db) => waitForLocks(tx, LOCK_WAIT.alone).then(() => work(tx));
    for (let pause = LOCK_WAIT.alone; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      try {
        return await unshared(() => transaction(attempt));
      } catch (error) {
        if (!isLockTimeout(error)) throw error;
        await sleep(pause);
      }
    }
  }

  const runTogether = batched<InTransaction, Work, void>(async (transaction, works) => {
    let isCommitting = false;
    async function attempt(tx: Db) {
      await waitForLocks(tx, LOCK_WAIT.together);
      await runAsParts(tx, works);
      isCommitting = true;
    }
    try {
      await shared(() => transaction(attempt));
      return () => {};
    } catch (error) {
      // A commit that has failed for us may have gone through.
      if (isCommitting || (works.length === 1 && !isLockTimeout(error))) throw error;
      return (work) => runAlone(transaction, work);
    }
  }, PATIENCE);

  return async <T>(transaction: InTransaction, work: (tx: Db) => Promise<T>): Promise<T> => {
    let outcome: Promise<T> = new Promise(() => {});
    // Bound, so that it stays in its caller's trace.
    const part = AsyncResource.bind(async (tx: Db) => {
      outcome = work(tx);
      await outcome;
    });
    await runTogether(transaction, part);
    return outcome;
  };
}
