import { setTimeout as sleep } from "node:timers/promises";
import { findRedisServer } from "@weibel/cli";
import { addWork, connectLedger, lockUntilCommit, ping } from "@weibel/ledger";
import { startHost } from "@weibel/runtime";
import { sql } from "kysely";
import { expect, inject, onTestFinished, test } from "vitest";
import { connectRedis } from "../../packages/runtime/src/jobs/redis.js";
import { install } from "../support/office.js";
import { weibel } from "../support/processes.js";
import { pairOf, sample } from "../support/samples.js";
import { proxyTo } from "./support/proxy.js";
import { ownRedis } from "./support/servers.js";

const RESUMES = { timeout: 45_000, interval: 250 };

async function behindProxy(options = {}) {
  const proxy = await proxyTo(inject("postgresUrl"));
  return { proxy, site: await install({}, { postgresUrl: proxy.url, ...options }) };
}

/** `weibel up` is watched only from outside, since the test's own connections go silent too. */
async function resumes(site, proxy, reason, logged) {
  const token = "t".repeat(48);
  const up = await site.serve(["up"], {
    WEIBEL_API_TOKEN: token,
    ...(site.backend.kind === "postgres" && { PATH: "" }),
  });
  const headers = { authorization: `Bearer ${token}` };
  const get = (path) => fetch(up.url + path, { headers });
  const readiness = async () => (await get("/readyz")).json();
  await site.receive(sample("2021-000101"));

  proxy.silence();
  const request = get("/api/v1/status");
  await site.drop(await pairOf([sample("2021-000101")]));
  await Promise.all([
    expect.poll(() => site.delivered(), RESUMES).toHaveLength(2),
    expect.poll(readiness, { timeout: 10_000 }).toEqual({ status: "not ready", reason }),
  ]);
  expect((await get("/healthz")).status).toBe(200);
  await expect.poll(readiness).toEqual({ status: "ready" });
  expect([200, 500, 503]).toContain((await request).status);
  expect((await get("/api/v1/status")).status).toBe(200);
  await expect.poll(() => up.stdout).toContain(logged);
  expect(await up.stop()).toBe(0);
}

const ofPostgres = ["PostgreSQL does not answer", "PostgreSQL has gone silent"];

const cases = {
  async "work resumes after PostgreSQL went silent"() {
    const { site, proxy } = await behindProxy();
    await resumes(site, proxy, ...ofPostgres);
  },

  async "work resumes when the queues are on that PostgreSQL too"() {
    const { site, proxy } = await behindProxy({ redisUrl: undefined });
    await resumes(site, proxy, ...ofPostgres);
  },

  async "work resumes after Redis went silent"() {
    if (!findRedisServer()) return;
    const proxy = await proxyTo((await ownRedis()).url);
    const site = await install({}, { redisUrl: proxy.url });
    await resumes(site, proxy, "Redis does not answer", "Redis does not answer on an open");
  },

  async "the locks of a silent session are freed for the next attempt"() {
    const { site, proxy } = await behindProxy();
    const { ledger } = site.gateway;
    let [runs, ended] = [0, 0];
    const handle = () =>
      ledger.transaction(async (tx) => {
        await lockUntilCommit(tx, "subject");
        if (++runs === 1) proxy.silence();
        await ping(tx);
        ended += 1;
      });
    const worker = { name: "test", create: () => ({ jobs: [{ queue: "validate", handle }] }) };
    onTestFinished((await startHost(site.gateway, site.backend, [worker])).stop);
    await addWork(ledger.db, { queue: "validate", subject: "x", traceparent: null });
    await expect.poll(() => ended, RESUMES).toBe(1);
  },

  async "the locks of a process that is cut off for good are freed in time"() {
    const { site, proxy } = await behindProxy();
    const direct = new URL(site.env.DATABASE_URL);
    direct.host = new URL(inject("postgresUrl")).host;
    const survivor = connectLedger(direct.href);
    onTestFinished(survivor.close);
    let hasLock = false;
    const cutOff = site.gateway.ledger.transaction(async (tx) => {
      await lockUntilCommit(tx, "book");
      proxy.deafen(true);
      proxy.silence();
      void survivor
        .transaction((other) => lockUntilCommit(other, "book"))
        .then(() => {
          hasLock = true;
        });
      await ping(tx);
    });
    await Promise.all([
      expect(cutOff).rejects.toThrow(),
      expect.poll(() => hasLock, RESUMES).toBe(true),
    ]);
    proxy.deafen(false);
  },

  async "a command ends with an error, and does not hang"() {
    const { site, proxy } = await behindProxy();
    const direct = new URL(site.env.DATABASE_URL);
    direct.host = new URL(inject("postgresUrl")).host;
    const { db, transaction, close } = connectLedger(direct.href);
    onTestFinished(close);
    const { command } = await transaction(async (tx) => {
      await sql`lock table work`.execute(tx);
      const command = weibel(["status"], { env: site.env });
      const waiting = sql`select from pg_stat_activity
        where datname = current_database() and wait_event = 'relation'`;
      await expect.poll(async () => (await waiting.execute(db)).rows).not.toEqual([]);
      proxy.silence();
      return { command };
    });
    const { code, stderr } = await command;
    expect([code, stderr]).toEqual([1, expect.stringContaining("PostgreSQL")]);
  },

  async "a statement fails when no new connection is answered either"() {
    const { site, proxy } = await behindProxy();
    const { db } = site.gateway.ledger;
    await ping(db);
    proxy.deafen(true);
    proxy.silence();
    await expect(ping(db)).rejects.toThrow("gone silent");
    proxy.deafen(false);
  },

  async "a long statement, a long wait for a lock and a long pause in a transaction all finish"() {
    const site = await install();
    const { url } = await site.start("api");
    const { db, transaction } = site.gateway.ledger;
    const probes = [];
    const probing = setInterval(() => probes.push(fetch(`${url}/readyz`)), 1000);
    const { waiter } = await transaction(async (paused) => {
      await lockUntilCommit(paused, "turn");
      const waiter = transaction((tx) => lockUntilCommit(tx, "turn"));
      // Longer than every limit that the watch has.
      await sql`select pg_sleep(32)`.execute(db);
      return { waiter };
    }).finally(() => clearInterval(probing));
    await waiter;
    expect((await Promise.all(probes)).at(-1).status).toBe(200);
    expect(site.logs.filter(({ error }) => error)).toEqual([]);
  },
};

// Each case waits for real time-outs, so they run side by side.
test("connections that go silent are replaced, and slow ones are not", async () => {
  const hangs = sleep(100_000, undefined, { ref: false }).then(() => Promise.reject("it hangs"));
  const runs = Object.values(cases).map((run) => Promise.race([run(), hangs]));
  const outcomes = await Promise.allSettled(runs);
  for (const [index, name] of Object.keys(cases).entries()) {
    expect.soft(outcomes[index].reason, name).toBeUndefined();
  }
});

test.runIf(findRedisServer())(
  "a connection to Redis that goes silent just after a reconnect is replaced, and so is an idle copy",
  async () => {
    const { url } = await ownRedis();
    const proxy = await proxyTo(url);
    const redis = connectRedis(proxy.url).on("error", () => {});
    const copy = redis.duplicate().on("error", () => {});
    onTestFinished(() => {
      for (const client of [redis, copy]) client.disconnect();
    });
    await Promise.all([redis.set("key", "value"), copy.ping()]);
    proxy.silence();
    const underWay = redis.get("key");
    proxy.switchTo(url);
    await underWay;
    await expect.poll(() => copy.status).toBe("ready");

    const silence = proxy.silence();
    const answer = redis.get("key");
    await expect.poll(silence.isAbandoned, RESUMES).toBe(true);
    expect(await answer).toBe("value");
  },
);
