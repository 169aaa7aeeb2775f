import { randomUUID } from "node:crypto";
import { chmod, chown, copyFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { freePort, leaseService } from "@weibel/cli";
import { createDatabase, SCHEMA_VERSION } from "@weibel/ledger";
import { CompiledQuery } from "kysely";
import pg from "pg";
import { expect, inject, onTestFinished, test } from "vitest";
import { install } from "../support/office.js";
import { launch, weibel } from "../support/processes.js";
import { sample } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";
import { makeCertificates } from "./support/certificates.js";
import { has } from "./support/programs.js";

async function connect(url) {
  const client = new pg.Client(url).on("error", () => {});
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

/** A server that takes only TLS, and a user who may make databases and nothing more. */
async function serverWithTls(tls) {
  const folder = await scratchFolder();
  const lease = await leaseService("postgres", folder);
  onTestFinished(lease.release);
  const admin = await connect(lease.url);
  const data = join(folder, "data");
  const { uid, gid } = await stat(data);
  for (const [from, name] of [
    [tls.cert, "server.crt"],
    [tls.key, "server.key"],
  ]) {
    await copyFile(from, join(data, name));
    await chown(join(data, name), uid, gid);
    await chmod(join(data, name), 0o600);
  }
  await writeFile(join(data, "pg_hba.conf"), "hostssl all all 127.0.0.1/32 scram-sha-256\n");
  await admin.query("create role office login createdb password 's3cret/#'");
  await admin.query("alter system set ssl = on");
  await admin.query("select pg_reload_conf()");
  await expect.poll(async () => (await admin.query("show ssl")).rows[0].ssl).toBe("on");
  return `postgres://office:s3cret%2F%23@127.0.0.1:${new URL(lease.url).port}/postgres`;
}

test.runIf(has("openssl"))("the ledger works over TLS, and each mistake is named", async () => {
  const tls = await makeCertificates();
  const postgresUrl = `${await serverWithTls(tls)}?sslmode=verify-full&sslrootcert=${tls.ca}`;
  const site = await install({}, { postgresUrl });
  await site.start();
  await site.receive(sample("2021-000101"));
  expect(await site.delivered()).toHaveLength(1);
  expect((await site.cli("doctor")).stdout).toMatch(/ok +PostgreSQL +Version \d+, with TLS/);

  for (const [right, wrong, advice] of [
    ["s3cret", "s3cret2", "Check the user and the password"],
    ["%2F%23", "/#", "%2F"],
    [/&sslrootcert.*/, "", "Check the host name and sslrootcert"],
    [/verify-full.*/, "require", "write sslmode=require&uselibpqcompat=true"],
    [/sslrootcert.*/, "sslrootcert=missing.pem", "Check the files that sslrootcert"],
    [/\?.*/, "", "Add sslmode=verify-full"],
    ["postgres://", "", "must look like postgres://"],
  ]) {
    const env = { DATABASE_URL: site.env.DATABASE_URL.replace(right, wrong) };
    const { code, stderr } = await weibel(["migrate"], { env });
    expect([code, stderr]).toEqual([1, expect.stringContaining(advice)]);
    expect(stderr).not.toContain("s3cret");
  }

  const address = site.env.DATABASE_URL.replace(/\?.*/, "");
  const PGPASSWORD_FILE = join(site.folder, "password");
  await writeFile(PGPASSWORD_FILE, "s3cret/#\n");
  for (const env of [
    { DATABASE_URL: `${address}?sslmode=require&uselibpqcompat=true` },
    { DATABASE_URL: `${address}?sslrootcert=${tls.ca}&sslmode=require` },
    {
      DATABASE_URL: `${address.replace(":s3cret%2F%23", "")}?sslrootcert=system`,
      ...{ PGPASSWORD_FILE, SSL_CERT_FILE: tls.ca },
    },
  ]) {
    expect(await weibel(["migrate"], { env })).toMatchObject({ code: 0, stderr: "" });
  }
});

test.runIf(has("openssl"))(
  "a certificate for another name is refused, unless the URL allows it",
  async () => {
    const tls = await makeCertificates("DNS:db.example");
    const DATABASE_URL = `${await serverWithTls(tls)}?sslmode=verify-ca&sslrootcert=${tls.ca}`;
    const { stderr } = await weibel(["migrate"], { env: { DATABASE_URL } });
    expect(stderr).toContain("write sslmode=verify-ca&uselibpqcompat=true");
    const env = {
      DATABASE_URL: `${DATABASE_URL}&uselibpqcompat=true`.replace("/postgres?", "/own?"),
    };
    expect((await weibel(["migrate"], { env })).stderr).toContain('database "own" does not exist');
  },
);

/** Gives the URL of the same database behind PgBouncer, for each of these pool settings. */
async function pgBouncer(url, pools) {
  const { hostname, port, username, password, pathname } = new URL(url);
  const target = `host=${hostname} port=${port} dbname=${pathname.slice(1)} user=${username}`;
  const login = password && `password=${decodeURIComponent(password)}`;
  const [own, file] = [await freePort(), join(await scratchFolder(), "pgbouncer.ini")];
  const lines = [
    "[databases]",
    ...pools.map((pool, index) => `pool${index} = ${target} ${login} ${pool}`),
    "[pgbouncer]",
    ...["listen_addr = 127.0.0.1", `listen_port = ${own}`, "unix_socket_dir =", "auth_type = any"],
    // It does not run as root.
    process.getuid?.() === 0 ? "user = nobody" : "",
  ];
  await writeFile(file, `${lines.join("\n")}\n`);
  const bouncer = launch("pgbouncer", [file]);
  await expect.poll(() => bouncer.stderr).toContain("process up");
  return pools.map((_, index) => `postgres://anyone@127.0.0.1:${own}/pool${index}`);
}

test.runIf(has("pgbouncer"))(
  "PgBouncer is refused in transaction mode, and works in session mode",
  async () => {
    const site = await install();
    const pools = ["pool_mode=transaction", "pool_mode=session pool_size=40"];
    const [shared, own] = await pgBouncer(site.env.DATABASE_URL, pools);
    for (const command of [["doctor"], ["run", "validate"], ["migrate"]]) {
      const env = { ...site.env, DATABASE_URL: shared };
      const { code, stdout, stderr } = await weibel(command, { env });
      expect([code, stdout + stderr]).toEqual([1, expect.stringContaining("in transaction mode")]);
    }
    await site.serve(["up"], { DATABASE_URL: own });
    await site.receive(sample("2021-000101"));
    expect(await site.delivered()).toHaveLength(1);
  },
);

test("of several processes that migrate at once, one does it and all succeed", async () => {
  const url = await createDatabase(inject("postgresUrl"), `test_${randomUUID().slice(0, 8)}`);
  // Holding the lock makes sure that all have seen the empty database before one goes on.
  const [holder, watcher] = [await connect(url), await connect(url)];
  await holder.query("select pg_advisory_lock(hashtextextended('migrate', 1))");
  const env = { DATABASE_URL: url };
  const runs = [1, 2, 3, 4].map(() => weibel(["migrate", "--json"], { env }));
  const waiting =
    "select from pg_stat_activity where datname = current_database() and wait_event = 'advisory'";
  await expect.poll(async () => (await watcher.query(waiting)).rowCount).toBe(4);
  await holder.query("select pg_advisory_unlock_all()");

  const results = await Promise.all(runs);
  expect(results.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
  expect(results.filter(({ json }) => json.from === 0)).toHaveLength(1);
  expect(results.every(({ json }) => json.to === SCHEMA_VERSION)).toBe(true);
  expect((await watcher.query("select from installation")).rowCount).toBe(1);
});

test("a worker refuses a newer schema, and the doctor says so too", async () => {
  const site = await install();
  await site.sql("insert into migration (version) values ($1)", [SCHEMA_VERSION + 1]);
  for (const command of [["run", "validate"], ["doctor"]]) {
    const { code, stdout, stderr } = await site.cli(...command);
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining("Upgrade Weibel")]);
  }
});

test("the server is told to drop a session whose machine has vanished", async () => {
  const site = await install();
  const shown = await site.gateway.ledger.db.executeQuery(
    CompiledQuery.raw("select current_setting('tcp_keepalives_idle') as idle"),
  );
  expect(shown.rows).toEqual([{ idle: "30" }]);
});
