import pg from "pg";
import { Session } from "./session.js";
import { SessionWatch, SilentConnectionError } from "./session-watch.js";

export interface PoolOptions {
  size: number;
  /** Runs on each new connection before it is used. */
  prelude: string;
  types?: pg.CustomTypesConfig;
  onError(error: Error): void;
}

export interface WatchedPool {
  pool: pg.Pool;
  watch: SessionWatch;
}

/** A pool in which no connection stays silent for long. */
export function openPool(url: string, options: PoolOptions): WatchedPool {
  const { size, prelude, types, onError } = options;
  const settings = {
    connectionString: url,
    application_name: "weibel",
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
      if (session instanceof Session) await session.setUp();
      await session.query(prelude);
    },
  });
  // The watch has reported its own cuts, once for all of them.
  pool.on("error", (error) => error instanceof SilentConnectionError || onError(error));
  return { pool, watch };
}
