import { execFile, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { chmod, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";
import { freePort, stopChild } from "../../../packages/cli/src/embedded/service.js";
import { query } from "../../support/databases.js";
import { systemPostgres } from "../../support/system-postgres.js";
import { proxyTo } from "./proxy.js";
import { until } from "./waiting.js";

const bin = systemPostgres();

/** The embedded server comes without this program. */
export const canFailOver = Boolean(bin) && existsSync(join(bin, "pg_basebackup"));

/** PostgreSQL refuses to run as root. */
const account = { cwd: "/", ...(process.getuid?.() === 0 && { uid: 65_534, gid: 65_534 }) };
const run = (program, ...args) => promisify(execFile)(join(bin, program), args, account);

const answers = (url, text) =>
  query(url, text).then(
    (rows) => rows.length > 0,
    () => false,
  );

class Server {
  #child;

  constructor(data) {
    this.data = data;
  }

  /** On a new port each time: while one is free, an outgoing connection may take it. */
  async start() {
    const port = await freePort();
    this.url = `postgres://weibel@127.0.0.1:${port}/postgres`;
    const settings = {
      port,
      listen_addresses: "127.0.0.1",
      unix_socket_directories: "",
      max_connections: 300,
    };
    const flags = Object.entries(settings).map(([key, value]) => `--${key}=${value}`);
    const child = spawn(join(bin, "postgres"), ["-D", this.data, ...flags], {
      ...account,
      stdio: "ignore",
    });
    this.#child = child;
    await until(
      "PostgreSQL starts",
      async () => child.exitCode !== null || (await answers(this.url, "select")),
    );
    if (child.exitCode !== null) await this.start();
  }

  /** PostgreSQL's immediate shutdown: no checkpoint, and recovery at the next start. */
  crash() {
    return this.#child && stopChild(this.#child, "SIGQUIT");
  }

  async waitForStandby(isWanted) {
    await query(
      this.url,
      `alter system set synchronous_standby_names = '${isWanted ? "standby" : ""}'`,
    );
    await query(this.url, "select pg_reload_conf()");
  }
}

/**
 * A PostgreSQL that can get a real standby, and hand over to it as a cluster manager does. Every
 * address that it gives out leads to whichever server is in charge.
 */
export async function cluster() {
  const folder = await mkdtemp(join(tmpdir(), "weibel-cluster-"));
  await chmod(folder, 0o777);
  const [servers, addresses] = [[], []];
  const newServer = () => servers[servers.push(new Server(join(folder, `${servers.length}`))) - 1];
  onTestFinished(async () => {
    await Promise.all(servers.map((server) => server.crash()));
    await rm(folder, { recursive: true, force: true });
  });
  let primary = newServer();
  await run(
    "initdb",
    "-D",
    primary.data,
    "-U",
    "weibel",
    "-A",
    "trust",
    "-E",
    "UTF8",
    "--no-locale",
    "-N",
  );
  await primary.start();

  function leadTo(server) {
    primary = server;
    for (const address of addresses) address.switchTo(server.url);
  }
  const holds = (text) => answers(primary.url, text);

  async function addStandby({ isSynchronous }) {
    const [standby, line] = [newServer(), await proxyTo(primary.url)];
    const source = `${line.url}?application_name=standby`;
    await run("pg_basebackup", "-D", standby.data, "-d", source, "-R", "--checkpoint=fast", "-N");
    await standby.start();
    await primary.waitForStandby(isSynchronous);
    const state = isSynchronous ? "sync" : "async";
    await until("the standby follows", () =>
      holds(
        `select from pg_stat_replication where state = 'streaming' and sync_state = '${state}'`,
      ),
    );
    return {
      /** Once it has all that was committed until now. */
      async cutOff() {
        const [{ lsn }] = await query(primary.url, "select pg_current_wal_lsn() as lsn");
        await until("the standby catches up", () =>
          holds(`select from pg_stat_replication where flush_lsn >= '${lsn}'`),
        );
        line.deafen(true);
        line.silence();
      },
      async promote() {
        await primary.crash();
        await rm(primary.data, { recursive: true });
        await query(standby.url, "select pg_promote(false)");
        await until("the standby takes over", () =>
          answers(standby.url, "select where not pg_is_in_recovery()"),
        );
        leadTo(standby);
      },
    };
  }

  async function restart({ isReadOnly = false } = {}) {
    await primary.crash();
    if (isReadOnly) await writeFile(join(primary.data, "standby.signal"), "");
    await primary.start();
    leadTo(primary);
  }

  return {
    addStandby,
    restart,
    /** Past any proxy. */
    sql: (text) => query(primary.url, text),
    isCommitHanging: () => holds("select from pg_stat_activity where wait_event = 'SyncRep'"),
    address: async () => addresses[addresses.push(await proxyTo(primary.url)) - 1],
  };
}
