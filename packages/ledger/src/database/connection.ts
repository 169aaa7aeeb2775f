import { CamelCasePlugin, Kysely, PostgresDialect, sql } from "kysely";
import pg from "pg";
import { CONTINUE_FEED } from "../events/feed.js";
import type { Db, Tables } from "./db.js";
import { Locks } from "./locks.js";
import { openPool } from "./pool.js";
import { preparing } from "./prepared.js";
import { type InTransaction, inSharedTransaction } from "./sharing.js";

export interface Ledger {
  db: Db;
  locks: Locks;
  transaction<T>(work: (tx: Db) => Promise<T>): Promise<T>;
  /** For short work that every package causes. `inSharedTransaction` says what it must put up with. */
  sharedTransaction<T>(work: (tx: Db) => Promise<T>): Promise<T>;
  /** The same ledger, whose transactions record their events as this person's or program's. */
  as(actor: string): Ledger;
  /** True while one of its connections seems to have gone silent, and is not yet replaced. */
  isSilent(): boolean;
  close(): Promise<void>;
}

const POOL_SIZE = 12;
/** The most that one process opens: its pool, one for its locks, and one to ask after the others. */
export const CONNECTIONS_PER_PROCESS = POOL_SIZE + 2;

const types = new pg.TypeOverrides();
// A calendar day is no instant; a Date would move it by the process's time zone.
types.setTypeParser(pg.types.builtins.DATE, (text) => text);

export function connectLedger(url: string, onError: (error: Error) => void = () => {}): Ledger {
  // Any new connection may be the first to another server.
  const { pool, watch } = openPool(url, {
    size: POOL_SIZE,
    prelude: CONTINUE_FEED,
    types,
    onError,
  });
  const db = new Kysely<Tables>({
    dialect: new PostgresDialect({ pool: preparing(pool) }),
    plugins: [
      new CamelCasePlugin({ maintainNestedObjectKeys: true, underscoreBeforeDigits: false }),
    ],
  });
  const locks = new Locks(() => new watch.Session());
  const ofActors = new Map<string, Ledger>();
  const beginning = (transaction: InTransaction): Ledger => ({
    ...{ db, locks, transaction },
    sharedTransaction: (work) => inSharedTransaction(transaction, work),
    as(actor) {
      const ledger = ofActors.get(actor) ?? beginning(transactionOf(db, actor));
      ofActors.set(actor, ledger);
      return ledger;
    },
    isSilent: () => watch.hasDoubts,
    async close() {
      await Promise.all([locks.close(), db.destroy()]);
    },
  });
  return beginning((work) => db.transaction().execute(work));
}

/** The column `event.actor` takes its default from this setting. */
function transactionOf(db: Db, actor: string): InTransaction {
  return (work) =>
    db.transaction().execute(async (tx) => {
      await sql`select set_config('weibel.actor', ${actor}, true)`.execute(tx);
      return work(tx);
    });
}

export async function ping(db: Db): Promise<void> {
  await sql`select 1`.execute(db);
}

/** Tells this ledger's jobs from those of another installation on the same Redis. */
export async function installationId(db: Db): Promise<string> {
  return (await db.selectFrom("installation").select("id").executeTakeFirstOrThrow()).id;
}

export async function createDatabase(serverUrl: string, name: string): Promise<string> {
  const server = connectLedger(serverUrl);
  try {
    await sql`create database ${sql.id(name)}`.execute(server.db);
  } finally {
    await server.close();
  }
  const url = new URL(serverUrl);
  url.pathname = `/${name}`;
  return url.href;
}
