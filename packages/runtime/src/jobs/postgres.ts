import { openPool, type WatchedPool } from "@weibel/ledger";
import { DEFAULT_SCHEMA, runMigrations } from "bullmq";

/** For commands. Each consumer also keeps a connection, on which it listens for jobs. */
const SHARED_CONNECTIONS = 6;

/** BullMQ's tables, through a pool of ours: its own would wait on a silent connection for ever. */
export async function connectPostgres(
  url: string,
  consumers: number,
  onError: (error: Error) => void,
): Promise<WatchedPool> {
  const size = consumers + SHARED_CONNECTIONS;
  const opened = openPool(url, {
    ...{ size, task: "queues", onError },
    prepare: (session) => session.query(`set search_path = ${DEFAULT_SCHEMA}`),
  });
  try {
    const session = await opened.pool.connect();
    await runMigrations(session).finally(() => session.release());
    return opened;
  } catch (error) {
    await opened.pool.end();
    throw error;
  }
}
