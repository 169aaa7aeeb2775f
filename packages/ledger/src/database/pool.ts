import pg from "pg";
import { SCHEMA_VERSION } from "./migrate.js";
import { connectionName } from "./older-processes.js";
import { Session } from "./session.js";
import { SessionWatch, SilentConnectionError } from "./session-watch.js";

export interface PoolOptions {
  size: number;
  /** What the process is for. Others see it in the name of its connections. */
  task?: string | undefined;
  /** Runs on each new connection before it is used. */
  prepare(session: Session): Promise<unknown>;
  types?: pg.CustomTypesConfig;
  onError(error: Error): void;
}

export interface WatchedPool {
  pool: pg.Pool;
  watch: SessionWatch;
}

/** A pool in which no connection stays silent for long. */
export function openPool(url: string, options: PoolOptions): WatchedPool {
  const { size, task = "a command", prepare, types, onError } = options;
  const settings = {
    connectionString: url,
    application_name: connectionName(SCHEMA_VERSION, task),
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
  };
  const watch = new SessionWatch(settings, onError);
  const pool = new pg.Pool({
    ...settings,
    types,
    max: size,
    Client: watch.Session,
    async onConnect(session) {
      if (!(session instanceof Session)) throw new TypeError("The pool has made no session.");
      await session.setUp();
      await prepare(session);
    },
  });
  // The watch has reported its own cuts, once for all of them.
  pool.on("error", (error) => error instanceof SilentConnectionError || onError(error));
  return { pool, watch };
}
