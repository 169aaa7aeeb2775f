import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { rm, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { foldTally } from "@weibel/ledger";
import { DAY, HOUR } from "@weibel/runtime";
import { expect, test } from "vitest";
import { dashboardQueries, plainAlerts } from "../installing/support/monitoring.js";
import { install, office, testClock } from "../support/office.js";
import { ROOT } from "../support/processes.js";
import { decree, issue, run, unscheduled } from "../support/rp.js";
import { offices, pairOf, sample } from "../support/samples.js";
import { call, clientOf } from "./client.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const expressions = [...plainAlerts(), ...dashboardQueries()].flatMap(({ expr }) => expr ?? []);

/** `{ 'weibel_attention{kind="held"}': 0, … }` */
async function scrape(url) {
  const lines = (await call(`${url}/metrics`)).text.split("\n").filter((line) => /^\w/.test(line));
  return Object.fromEntries(
    lines.map((line) => /^(.+) (\S+)$/.exec(line).slice(1)).map(([k, v]) => [k, Number(v)]),
  );
}

test("every metric and label in a dashboard, an alert or the manual is exported", async () => {
  const sedex = { inbox: "inbox", outbox: "outbox", receipts: "receipts", monitoring: "state.txt" };
  const site = await office(
    { sedex, sending: { folder: "to-send" } },
    { clock: testClock("2026-03-02T09:00:00Z") },
  );
  await writeFile(
    site.config.sedex.monitoring,
    "adapter-moveToWorkingFolder=OK\nadapter-organisationCertificateExpirationDate=2027-01-01",
  );
  await site.drop(await pairOf([sample("2021-000101", { recipientId: "6-099000-1" })]));
  await site.receive(
    sample("5202-000401"),
    sample("5202-000401", { messageDate: "never" }, { number: 2 }),
  );
  await site.receive(sample("2021-000101", { recipientId: "6-099000-1" }));
  await issue(site, [decree(1, "V1", "2026-03", "2026-12")], { as: offices.agency });
  await run(site);
  await (await clientOf(site)).get("/status");
  // Prometheus adds the namespace. Without Redis, its gauge is absent.
  const series = [
    ...Object.keys(await scrape(site.url)),
    ...(site.env.REDIS_URL ? [] : ["weibel_redis_up"]),
  ].map((one) => one.replace(/\{|$/, '{namespace="chosen",'));

  const selectors = [...expressions, read("docs/runbook.md")].flatMap((text) => [
    ...text.matchAll(/\b(weibel_\w+)(?:\{([^}]*)\})?/g),
  ]);
  expect(selectors.length).toBeGreaterThan(50);
  for (const [selector, name, matchers = ""] of selectors) {
    const wanted = [...matchers.replace("$namespace", "chosen").matchAll(/(\w+)=~?"([^"]*)"/g)].map(
      ([, key, value]) => new RegExp(`[{,]${key}="(${value})"`),
    );
    const fitting = series.filter((one) => new RegExp(`^${name}(_bucket)?($|\\{)`).test(one));
    expect
      .soft(
        fitting.some((one) => wanted.every((label) => label.test(one))),
        selector,
      )
      .toBe(true);
  }
  for (const expr of expressions) {
    const own = series.filter((one) => expr.includes(/^\w+/.exec(one)[0])).join();
    for (const label of expr.match(/(?<=by \()[^)]+/g)?.flatMap((list) => list.split(", ")) ?? []) {
      expect.soft(own, expr).toContain(`${label}="`);
    }
  }
  expect(series.filter((one) => !one.startsWith("weibel_"))).toEqual([]);
});

test("the figures tell what is stuck, overdue and missed", async () => {
  const site = await install(
    { ingest: { grace: "30d" } },
    { clock: testClock("2026-03-02T09:00:00Z") },
  );
  await site.start();
  await site.receive(
    sample("5201-000101", {}, { now: site.clock.now() }),
    sample("5201-000101", { messageDate: "never" }, { number: 2 }),
  );
  await site.stop();
  const { url } = await site.start("ingest", "api");
  await site.drop(await pairOf([sample("2021-000101")]));
  await site.drop(await pairOf([sample("2021-000101", { recipientId: "6-099000-1" })]));
  await writeFile(join(site.config.sedex.inbox, "data_alone.zip"), "PK");
  await expect
    .poll(() => scrape(url))
    .toMatchObject({ weibel_inbox_waiting: 1, 'weibel_work_waiting{queue="validate"}': 1 });

  site.clock.advance(15 * DAY);
  const expected = {
    'weibel_messages_total{direction="in",state="accepted",type="5201"}': 1,
    'weibel_findings_total{rule="value.invalid"}': 1,
    'weibel_attention{kind="rejected"}': 1,
    'weibel_packages{direction="in",state="received"}': 1,
    'weibel_rp_deadlines{direction="owed",state="overdue"}': 1,
    weibel_inbox_oldest_age_seconds: (15 * DAY) / 1000,
    weibel_rp_batch_late_seconds: (15 * DAY - 8 * HOUR) / 1000,
  };
  expect(await scrape(url)).toMatchObject(expected);
  await site.gateway.ledger.locks.attempt("tally", () => foldTally(site.gateway.ledger.db));
  expect(await scrape(url)).toMatchObject(expected);

  await rm(site.config.sedex.inbox, { recursive: true });
  expect(await scrape(url)).toMatchObject({
    'weibel_source_up{source="inbox"}': 0,
    'weibel_source_up{source="ledger"}': 1,
  });
});

test("a worker on its own has the ledger's metrics, and no API", async () => {
  const site = await install(unscheduled());
  const { url } = await site.start("validate");
  expect(await scrape(url)).toMatchObject({ 'weibel_work_waiting{queue="deliver"}': 0 });
  expect((await call(`${url}/api/v1/status`)).status).toBe(404);
  expect((await call(`${url}/%6Detrics`)).status, "past a proxy's rule").toBe(404);
});

test("counters exist before their first message, and do not fall on a release", async () => {
  const site = await office({ receiving: { reject: ["value.invalid"] } });
  async function counts() {
    const now = await scrape(site.url);
    const ofState = (state) => [
      now[`weibel_messages_total{direction="in",state="${state}",type="2021"}`],
      now[`weibel_traffic_total{direction="in",state="${state}"}`],
    ];
    const findings = now['weibel_findings_total{rule="value.invalid"}'];
    return { accepted: ofState("accepted"), rejected: ofState("rejected"), findings };
  }
  expect(await counts()).toEqual({ accepted: [0, 0], rejected: [0, 0], findings: 0 });
  await site.receive(sample("2021-000101", { messageId: "M", messageDate: "never" }));
  expect(await counts()).toEqual({ accepted: [0, 0], rejected: [1, 1], findings: 1 });
  expect((await (await clientOf(site)).post("/messages/M/release")).status).toBe(200);
  expect(await counts()).toEqual({ accepted: [1, 1], rejected: [1, 1], findings: 1 });
});

test("ingest tells of the adapter and the volumes, also when one of them is away", async () => {
  const sedex = { inbox: "inbox", outbox: "outbox", receipts: "receipts", monitoring: "state.txt" };
  const site = await install({ sedex }, { clock: testClock("2026-03-02T09:00:00Z") });
  const { url } = await site.start("ingest");
  expect(await scrape(url)).toMatchObject({ 'weibel_source_up{source="adapter"}': 0 });
  const lines = [
    "adapter-connectionToSedexServer=FAIL",
    "adapter-moveToWorkingFolder=OK",
    "adapter-organisationCertificateExpirationDate=2026-03-14T21:00:00Z",
  ];
  const { monitoring, outbox } = site.config.sedex;
  await writeFile(monitoring, lines.join("\r\n"));
  await utimes(monitoring, new Date(), new Date("2026-03-02T08:58:00Z"));
  await rm(outbox, { recursive: true });

  const now = await scrape(url);
  expect(now).toMatchObject({
    'weibel_adapter_check_ok{check="connectionToSedexServer"}': 0,
    'weibel_adapter_check_ok{check="moveToWorkingFolder"}': 1,
    weibel_adapter_certificate_days: 12.5,
    weibel_adapter_report_age_seconds: 120,
    'weibel_source_up{source="disk"}': 0,
  });
  const df = spawnSync("df", ["-kP", site.folder], { encoding: "utf8" }).stdout;
  const size = Number(df.split("\n")[1].split(/\s+/)[1]) * 1024;
  expect(now['weibel_disk_size_bytes{folder="dataDir"}']).toBe(size);
  expect(now['weibel_disk_free_bytes{folder="dataDir"}']).toBeGreaterThan(0);
  expect(now['weibel_disk_free_bytes{folder="dataDir"}']).toBeLessThan(size);
  expect(now['weibel_disk_free_bytes{folder="sedex.outbox"}']).toBeUndefined();
  expect(now.weibel_redis_up).toBe(site.backend.kind === "redis" ? 1 : undefined);
});
