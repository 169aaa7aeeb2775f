import { hash } from "node:crypto";
import {
  type PostgresCursor,
  type PostgresPool,
  type PostgresPoolClient,
  type PostgresQueryResult,
  sql,
} from "kysely";
import type pg from "pg";

const MARK = "/* prepared */";

/**
 * Ends a statement that runs for every package. Each connection then parses and plans it once, which
 * takes PostgreSQL longer than running it. It is for statements whose best plan is the same for any value.
 */
export const PREPARED = sql.raw(MARK);

/** A plan that was made while a table was small reads all of it, which is slow once it has grown. */
const PLAN_LIFE = 10_000;

const names = new Map<string, string>();

/** The name under which PostgreSQL keeps a statement. */
function nameOf(text: string): string {
  const name = names.get(text) ?? hash("sha1", text);
  names.set(text, name);
  return name;
}

class PreparingClient implements PostgresPoolClient {
  readonly #client: pg.ClientBase;
  readonly release: PostgresPoolClient["release"];
  #plannedAt = performance.now();

  constructor(client: pg.ClientBase, release: (discard?: boolean) => void) {
    this.#client = client;
    this.release = release;
  }

  query<R>(text: string, values: readonly unknown[]): Promise<PostgresQueryResult<R>>;
  query<R>(cursor: PostgresCursor<R>): PostgresCursor<R>;
  query(text: string | PostgresCursor<unknown>, values: readonly unknown[] = []): unknown {
    if (typeof text !== "string") throw new TypeError("The ledger uses no cursors.");
    if (!text.endsWith(MARK)) return this.#client.query(text, [...values]);
    return this.#runPrepared(text, [...values]);
  }

  async #runPrepared(text: string, values: unknown[]) {
    if (performance.now() - this.#plannedAt > PLAN_LIFE) {
      this.#plannedAt = performance.now();
      await this.#client.query("discard plans");
    }
    return this.#client.query({ name: nameOf(text), text, values });
  }
}

/** The pool as Kysely uses it, with the statements that end in `PREPARED` prepared. */
export function preparing(pool: pg.Pool): PostgresPool {
  const clients = new WeakMap<pg.PoolClient, PreparingClient>();
  return {
    async connect() {
      const client = await pool.connect();
      const known =
        clients.get(client) ?? new PreparingClient(client, (discard) => client.release(discard));
      clients.set(client, known);
      return known;
    },
    end: () => pool.end(),
  };
}

/** In the place of a pool, for a connection that is not yet in one. */
export function onlyConnection(client: pg.ClientBase): PostgresPool {
  const only = new PreparingClient(client, () => {});
  return { connect: async () => only, end: async () => {} };
}
