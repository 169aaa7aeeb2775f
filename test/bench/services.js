import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { findRedisServer } from "../../packages/cli/dist/embedded/redis.js";
import { freePort, stopChild, whenItSays } from "../../packages/cli/dist/embedded/service.js";
import { startPostgres } from "../support/system-postgres.js";

export async function query(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

// After Ctrl-C, a scenario may still be writing.
const remove = (folder) => rm(folder, { recursive: true, force: true, maxRetries: 5 });

/** A PostgreSQL and a Redis of the benchmark's own, both writing to disk. */
export async function startServices() {
  const program = findRedisServer();
  if (!program) throw new Error("The benchmark needs redis-server or valkey-server on the PATH.");
  const root = await mkdtemp(join(tmpdir(), "weibel-bench-"));
  const postgres = await startPostgres(join(root, "postgres"));
  const port = await freePort();
  const durable = ["--appendonly", "yes", "--appendfsync", "everysec", "--save", ""];
  const redis = spawn(program, ["--bind", "127.0.0.1", "--port", port, "--dir", root, ...durable]);
  await whenItSays(redis, /Ready to accept connections/i);
  const [{ version, fsync, commit }] = await query(
    postgres.url,
    `select current_setting('server_version') as version, current_setting('fsync') as fsync,
      current_setting('synchronous_commit') as commit`,
  );
  const leftovers = [];
  let stopping = false;
  const clear = async (kept = 0) => {
    for (const undo of leftovers.splice(kept).reverse()) await undo();
  };
  return {
    description: `PostgreSQL ${version} (fsync ${fsync}, synchronous_commit ${commit}), Redis with AOF`,
    root,
    redisUrl: `redis://127.0.0.1:${port}`,
    /** Runs at the next `clear`. */
    later: (undo) => leftovers.push(undo),
    async folder() {
      const folder = join(root, randomUUID());
      await mkdir(folder);
      leftovers.push(() => remove(folder));
      return folder;
    },
    async database(template = "template1") {
      const name = `bench_${randomUUID().replaceAll("-", "")}`;
      // Ctrl-C stops the server as well, and its folder is removed anyway.
      leftovers.push(() => stopping || query(postgres.url, `drop database ${name} with (force)`));
      await query(postgres.url, `create database ${name} template ${template}`);
      return Object.assign(new URL(postgres.url), { pathname: `/${name}` }).href;
    },
    clear,
    /** Clears away what `work` has left, and no more. */
    async tidily(work) {
      const kept = leftovers.length;
      return work().finally(() => clear(kept));
    },
    async stop() {
      stopping = true;
      await clear();
      await Promise.all([stopChild(redis, "SIGTERM"), postgres.release()]);
      await remove(root);
    },
  };
}
