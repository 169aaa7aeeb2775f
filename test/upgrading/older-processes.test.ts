import { SCHEMA_VERSION } from "@weibel/ledger";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "../../packages/cli/src/embedded/service.js";
import { install } from "../support/office.js";
import { launch, WEIBEL } from "../support/processes.js";

/** A ledger that lacks every migration, with processes connected under these names. */
async function olderLedger(...names) {
  const site = await install();
  await site.gateway.ledger.close();
  await site.sql("drop schema public cascade; create schema public");
  const clients = names.map(
    (application_name) =>
      new pg.Client({ connectionString: site.env.DATABASE_URL, application_name }),
  );
  for (const client of clients) await client.on("error", () => {}).connect();
  const stopOlder = () => Promise.all(clients.splice(0).map((client) => client.end()));
  onTestFinished(stopOlder);
  const isMigrated = async () =>
    (await site.sql("select where to_regclass('package') is not null")).length > 0;
  return { site, stopOlder, isMigrated };
}

test("no command migrates under an older process, and each says which that is", async () => {
  const older = `weibel schema ${SCHEMA_VERSION - 1}: ingest on pod-7`;
  const { site, stopOlder, isMigrated } = await olderLedger("weibel", older, "psql");
  for (const command of ["status", "migrate"]) {
    const { code, stderr } = await site.cli(command);
    expect(code).toBe(1);
    expect(stderr).toMatch(/release 0\.1 at [\d.]+ \(pid \d+ .*ingest on pod-7/);
    expect(stderr).not.toContain("psql");
  }
  expect(await isMigrated()).toBe(false);
  await stopOlder();
  expect([(await site.cli("status")).code, await isMigrated()]).toEqual([0, true]);
});

test("workers wait for it to go, also where DATABASE_URL names the application", async () => {
  const { site, stopOlder, isMigrated } = await olderLedger("ours");
  const env = { ...site.env, DATABASE_URL: `${site.env.DATABASE_URL}?application_name=ours` };
  const port = await freePort();
  const [worker, job] = [
    ["run", "validate", "--port", `${port}`],
    ["migrate", "--wait"],
  ].map((args) => launch(process.execPath, [WEIBEL, ...args], { env }));
  const statusOf = (path) => fetch(`http://127.0.0.1:${port}${path}`).then(({ status }) => status);
  await expect
    .poll(() => [worker.stdout, job.stderr])
    .toEqual(Array(2).fill(expect.stringContaining("release 0.1")));
  expect(await Promise.all(["/healthz", "/readyz", "/readyz?waiting=ok"].map(statusOf))).toEqual([
    200, 503, 200,
  ]);
  expect(await isMigrated()).toBe(false);

  await stopOlder();
  expect(await job.ended).toBe(0);
  await expect.poll(() => statusOf("/readyz")).toBe(200);
});

test("a worker that was away during a migration stops", async () => {
  const site = await install();
  const worker = await site.serve(["run", "validate"]);
  await site.sql("insert into migration (version) values ($1)", [SCHEMA_VERSION + 1]);
  await site.sql(`select pg_terminate_backend(pid) from pg_stat_activity
    where datname = current_database() and application_name like '%validate%'`);
  expect([await worker.ended, worker.stderr]).toEqual([
    1,
    expect.stringContaining("Upgrade Weibel"),
  ]);
});
