import { findRedisServer, leaseService } from "@weibel/cli";
import { addWork, connectLedger } from "@weibel/ledger";
import { startHost } from "@weibel/runtime";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { install, office, rulesOf } from "../support/office.js";
import { pairOf, sample } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

/** A Redis of the test's own, which it may empty or stop. */
async function ownRedis() {
  const lease = await leaseService("redis", await scratchFolder());
  const redis = new Redis(lease.url).on("error", () => {});
  onTestFinished(() => {
    redis.disconnect();
    return lease.release();
  });
  return { redis, redisUrl: lease.url, release: lease.release };
}

const jobKeys = (redis) => redis.keys("*:work-*");

function hostWith(site, handle) {
  const worker = { name: "test", create: () => ({ jobs: [{ queue: "validate", handle }] }) };
  return startHost(site.gateway, site.backend, [worker]);
}

const offer = (site) =>
  addWork(site.gateway.ledger.db, { queue: "validate", subject: "x", traceparent: null });

describe.runIf(findRedisServer())("on Redis", () => {
  test("an emptied Redis costs time and no message, and finished jobs do not stay", async () => {
    const { redis, redisUrl } = await ownRedis();
    const site = await install({ jobs: { offerAgain: "300ms" } }, { redisUrl });
    await site.start("ingest");
    await site.drop(await pairOf([sample("2021-000101")]));
    await expect.poll(() => jobKeys(redis)).toHaveLength(1);
    await site.stop();
    await redis.flushall();

    await site.start();
    await site.idle();
    expect(await site.delivered()).toHaveLength(1);
    await expect.poll(() => jobKeys(redis)).toEqual([]);
  });

  test("a job that is running when Redis is emptied ends once, and the log says why it lost its lock", async () => {
    const { redis, redisUrl } = await ownRedis();
    const site = await install({}, { redisUrl });
    let runs = 0;
    const host = await hostWith(site, async () => {
      runs += 1;
      await redis.flushall();
    });
    onTestFinished(host.stop);
    await offer(site);
    await expect.poll(() => site.logs.map(({ error }) => error).join()).toContain("lost its lock");
    await site.idle();
    expect(runs).toBe(1);
  });

  test("a job that BullMQ hands out twice runs once", async () => {
    const { redis, redisUrl } = await ownRedis();
    // The relay must not be the one that offers it again.
    const site = await install({ jobs: { offerAgain: "1h" } }, { redisUrl });
    const runs = [];
    const handle = () => new Promise((resolve) => runs.push(resolve));
    onTestFinished((await hostWith(site, handle)).stop);
    // With a ledger connection of its own, as in another process.
    const ledger = connectLedger(site.env.DATABASE_URL);
    onTestFinished(ledger.close);
    const replica = { ...site, gateway: { ...site.gateway, ledger } };
    onTestFinished((await hostWith(replica, handle)).stop);
    await offer(site);
    await expect.poll(() => runs).toHaveLength(1);

    const [lock] = await redis.keys("*:work-*:lock");
    await redis.del(lock);
    async function history() {
      const events = await redis.xrange(lock.replace(/work-.*/, "events"), "-", "+");
      return events.map(([, fields]) => fields[1]).join(" ");
    }
    await expect.poll(history).toMatch(/active .*stalled .*active .*completed/);
    expect(runs).toHaveLength(1);
    runs[0]();
    await site.idle();
    expect(runs).toHaveLength(1);
  });

  test("without Redis a worker is alive but not ready, still takes mail, and still stops", async () => {
    const { redisUrl, release } = await ownRedis();
    const site = await install({}, { redisUrl });
    const up = await site.serve(["up"]);
    await release();
    await expect.poll(async () => (await fetch(`${up.url}/readyz`)).status).toBe(503);
    expect((await fetch(`${up.url}/healthz`)).status).toBe(200);
    await site.drop(await pairOf([sample("2021-000101")]));
    await expect.poll(site.inbox).toEqual([]);
    expect(await up.stop()).toBe(0);
  });
});

test("with no Redis at all, BullMQ runs on PostgreSQL and says so", async () => {
  const site = await install({}, { redisUrl: undefined });
  const up = await site.serve(["up"], { PATH: "" });
  await site.receive(sample("2021-000101"));
  expect(await site.delivered()).toHaveLength(1);
  expect(up.stdout).toContain("the queues run on PostgreSQL");
  expect(await up.stop()).toBe(0);
});

test("a worker that loses the ledger while it starts says so", async () => {
  const { gateway, backend, env } = await install();
  const ledger = connectLedger(`${env.DATABASE_URL}_gone`);
  onTestFinished(ledger.close);
  await expect(startHost({ ...gateway, ledger }, backend, [])).rejects.toThrow(
    /^Cannot open the ledger .*does not exist/,
  );
});

test("a failed job is not in the way of its next attempt", async () => {
  const site = await install();
  let attempts = 0;
  const host = await hostWith(site, async () => {
    attempts += 1;
    if (attempts < 2) throw new Error("passing");
  });
  onTestFinished(host.stop);
  await offer(site);
  await site.idle();
  expect(attempts).toBe(2);
});

test("stopping waits for a running job, but only for the grace period", async () => {
  const site = await install({ jobs: { shutdownGrace: "200ms" } });
  let finish = null;
  const host = await hostWith(
    site,
    () =>
      new Promise((resolve) => {
        finish = resolve;
      }),
  );
  await offer(site);
  await expect.poll(() => finish).not.toBeNull();
  expect(await host.stop()).toBe(false);
  expect((await site.status()).pending).toBe(1);
  finish();
  await site.idle();
});

test("two pieces of work for one subject do not run at once", async () => {
  const site = await install();
  const runs = [];
  const host = await hostWith(site, () => new Promise((resolve) => runs.push(resolve)));
  onTestFinished(host.stop);
  await offer(site);
  await expect.poll(() => runs).toHaveLength(1);
  await offer(site);
  const waiting = () =>
    site.sql("select from work where starts = 0 and not offered and offer_at > created_at");
  await expect.poll(waiting).toHaveLength(1);
  expect(runs).toHaveLength(1);
  await site.sql("delete from work where starts = 0");
  runs[0]();
});

test("package.crashes-worker: work that never ends in success or failure is given up", async () => {
  const site = await install();
  await site.start("ingest");
  await site.drop(await pairOf([sample("2021-000101")]));
  await expect.poll(() => site.sql("update work set starts = 5 returning id")).toHaveLength(1);
  await site.start("validate", "deliver");
  await site.idle();
  expect((await site.status()).quarantine.flatMap(rulesOf)).toEqual(["package.crashes-worker"]);
  expect(await site.notices()).toMatchObject([{ type: "package.quarantined" }]);
});

test("any other job that kills its worker is set aside, shown, and kept for a later run", async () => {
  const site = await install();
  await site.start("ingest", "validate");
  await site.drop(await pairOf([sample("2021-000101")]));
  const crashed = "update work set starts = 5 where queue = 'deliver' returning id";
  await expect.poll(() => site.sql(crashed)).toHaveLength(1);
  await site.start("deliver");
  await expect
    .poll(async () => (await site.status()).failing)
    .toEqual([{ queue: "deliver", count: 1, error: expect.stringContaining("set aside") }]);
  expect(await site.sql("select starts, offer_at > now() + '30 s' as rests from work")).toEqual([
    { starts: 4, rests: true },
  ]);
  const other = sample("2021-000101");
  await site.drop(await pairOf([other]));
  await expect
    .poll(() => site.delivered())
    .toMatchObject([{ header: { messageId: other.header.messageId } }]);

  await site.sql("update work set offer_at = now()");
  await site.idle();
  expect(await site.delivered()).toHaveLength(2);
});

test("two installations on one Redis keep their jobs apart", async () => {
  const sites = [await office(), await office()];
  await Promise.all(sites.map((site) => site.receive(sample("2021-000101"))));
  for (const site of sites) expect(await site.delivered()).toHaveLength(1);
});
