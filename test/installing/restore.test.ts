import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { addWork, createDatabase } from "@weibel/ledger";
import { readFeed, viewOf } from "@weibel/operations";
import { startHost } from "@weibel/runtime";
import { describe, expect, onTestFinished, test } from "vitest";
import { postgresService } from "../../packages/cli/src/embedded/postgres.js";
import { stopChild } from "../../packages/cli/src/embedded/service.js";
import { proxyTo } from "../faults/support/proxy.js";
import { draft, sendFrom } from "../support/network.js";
import { install, participants, readDeliveries, writeConfig } from "../support/office.js";
import { serve, weibel } from "../support/processes.js";
import { reference } from "../support/reference.js";
import { dropPair, offices, pairOf, sample } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";
import { systemPostgres } from "../support/system-postgres.js";
import { has, run } from "./support/programs.js";

const bin = systemPostgres();
const idsOf = (messages) => messages.map(({ header }) => header.messageId).sort();

/** Not the embedded server, which is newer than most machines' pg_dump. */
async function newServer() {
  const service = await postgresService(await scratchFolder(), bin);
  const child = await service.launch();
  onTestFinished(() => stopChild(child, service.stopSignal));
  return service.url;
}

const newOffice = async () =>
  install({ participants: [participants.fund] }, { postgresUrl: await newServer() });

function sendRequest(site, idempotencyKey) {
  const request = draft(
    "2021-000101",
    { recipientId: offices.otherFund },
    sample("2021-000101").content,
  );
  return sendFrom(site, request, { idempotencyKey });
}

/** The commands of docs/backup.md: the ledger first, then the archive. */
async function backUp(site) {
  const folder = await scratchFolder();
  const dump = ["--format=custom", "--file=ledger.dump", site.env.DATABASE_URL];
  await run(join(bin, "pg_dump"), dump, { cwd: folder });
  await run("tar", ["-cf", "archive.tar", "-C", site.config.dataDir, "logbook", "archive"], {
    cwd: folder,
  });
  return folder;
}

/** Into a new installation: another server, other folders. */
async function restore(backup) {
  const site = await newOffice();
  await site.sql("drop schema public cascade; create schema public");
  const load = ["--no-owner", "--single-transaction", "--dbname", site.env.DATABASE_URL];
  await run(join(bin, "pg_restore"), [...load, "ledger.dump"], { cwd: backup });
  await run("tar", ["-xf", "archive.tar", "-C", site.config.dataDir], { cwd: backup });
  expect((await site.cli("status")).code).toBe(0);
  return site;
}

const outboxOf = async (site) => (await readdir(site.config.sedex.outbox)).sort();

describe.runIf(reference || (bin && has("tar")))("a dump and a copy of the archive", () => {
  test("taken with the workers stopped, finish what was open and repeat nothing", async () => {
    const [done, open, later] = [1, 2, 3].map(() => sample("2021-000101"));
    const old = await newOffice();
    // A server that has been in use is ahead of a new one in its transaction ids.
    await old.sql(`do $$ begin for n in 1..5000 loop
      set local synchronous_commit = off; perform pg_current_xact_id(); commit; end loop; end $$`);
    await old.start();
    await sendRequest(old, "done");
    const donePair = await old.receive(done);
    await old.stop();
    await old.start("ingest");
    await old.drop(await pairOf([open]));
    await expect.poll(old.inbox).toEqual([]);
    await old.stop();
    await sendRequest(old, "open");
    const backup = await backUp(old);

    const site = await restore(backup);
    expect((await site.cli("doctor")).code).toBe(0);
    await site.start();
    // The same pair again, the same message in a new envelope, and the same calls again.
    await site.drop(donePair);
    await site.receive(done);
    await site.receive(later);
    for (const key of ["done", "open"]) await sendRequest(site, key);
    await site.idle();

    expect(idsOf(await old.delivered())).toEqual(idsOf([done]));
    expect(idsOf(await site.delivered())).toEqual(idsOf([open, later]));
    const outboxes = [await outboxOf(old), await outboxOf(site)];
    expect(outboxes.map(({ length }) => length)).toEqual([2, 2]);
    expect(new Set(outboxes.flat()).size).toBe(4);
    expect(await site.status()).toMatchObject({
      packages: { duplicate: 1 },
      messages: { accepted: 3, duplicate: 1 },
      sendings: { sent: 2 },
    });
    const feed = await readFeed(viewOf(site.gateway, undefined), { limit: 1000, wait: 0 });
    expect(feed.items).toHaveLength((await site.sql("select from event")).length);
    await expect(site.sql("update event set type = 'x'")).rejects.toThrow("append-only");
  });

  test("take over under running workers, and the feed skips no event", async () => {
    const proxy = await proxyTo(await newServer());
    const site = await install({ participants: [participants.fund] }, { postgresUrl: proxy.url });
    // The old server has been in use for longer, so its transaction ids are higher.
    await site.sql(
      "do $$ begin for n in 1..20000 loop perform pg_current_xact_id(); commit; end loop; end $$",
    );
    await site.start();
    await site.receive(sample("2021-000101"));
    const seen = [];
    let cursor = "0-0";
    async function follow() {
      const page = await readFeed(viewOf(site.gateway, undefined), {
        cursor,
        limit: 1000,
        wait: 0,
      });
      cursor = page.nextCursor;
      seen.push(...page.items.map(({ id }) => id));
      return seen;
    }
    const all = async () =>
      (await site.sql("select id from event order by id")).map(({ id }) => id);
    await expect.poll(follow).toEqual(await all());

    const cwd = await backUp(site);
    const [old, next] = [new URL(site.env.DATABASE_URL), new URL(await newServer())];
    const copy = await createDatabase(next.href, old.pathname.slice(1));
    await run(join(bin, "pg_restore"), ["--no-owner", "--dbname", copy, "ledger.dump"], { cwd });
    await run(join(bin, "psql"), ["-c", `alter role weibel password '${old.password}'`, copy]);
    proxy.switchTo(next.href);

    await site.drop(await pairOf([sample("2021-000101")]));
    await expect.poll(() => site.delivered()).toHaveLength(2);
    await site.idle();
    await expect.poll(follow).toEqual(await all());
  });

  test("that the workers have overtaken, repeat just what the guide says", async () => {
    const [done, open, later] = [1, 2, 3].map(() => sample("2021-000101"));
    const old = await newOffice();
    await old.start();
    await old.receive(done);
    await old.stop();
    await old.start("ingest");
    await old.drop(await pairOf([open]));
    await expect.poll(old.inbox).toEqual([]);
    await sendRequest(old, "open");
    const backup = await backUp(old);
    await old.start();
    await old.receive(later);
    await old.stop();

    const site = await restore(backup);
    await site.start();
    await site.idle();
    // Under the same names, by which the application and sedex can tell.
    const [again, ...more] = await site.deliveries();
    expect([idsOf(again.messages), more]).toEqual([idsOf([open]), []]);
    expect((await old.deliveries()).map(({ packageId }) => packageId)).toContain(again.packageId);
    expect(await outboxOf(site)).toEqual(await outboxOf(old));

    // What came after the dump is in the old archive alone. Replaying all of it brings just that.
    const replay = ["-name", "data_*", "-o", "-name", "envl_*"];
    const copy = ["-exec", "cp", "{}", site.config.sedex.inbox, ";"];
    await run("find", [old.gateway.archive.root, "(", ...replay, ")", ...copy]);
    await site.idle();
    expect(idsOf(await site.delivered())).toEqual(idsOf([open, later]));
  });
});

test.runIf(has("tar"))("a copy of a stopped dataDir restores the embedded ledger", async () => {
  const [old, moved] = [await scratchFolder(), await scratchFolder()];
  const pair = await pairOf([sample("2021-000101")]);
  async function receiveIn(folder) {
    const options = { env: { WEIBEL_CONFIG: await writeConfig(folder) } };
    const up = await serve(["up"], options);
    await dropPair(join(folder, "inbox"), pair);
    const status = async () => (await weibel(["status", "--json"], options)).json;
    await expect.poll(async () => (await status()).pending).toBe(0);
    const { packages } = await status();
    await up.stop();
    return [packages.duplicate, (await readDeliveries(join(folder, "delivered"))).length];
  }
  expect(await receiveIn(old)).toEqual([0, 1]);
  await run("tar", ["-cf", "data.tar", "data"], { cwd: old });
  await run("tar", ["-xpf", join(old, "data.tar")], { cwd: moved });
  expect(await receiveIn(moved)).toEqual([1, 0]);
});

test.each([
  ["had arrived", 0, (_site, staging) => mkdir(staging, { recursive: true })],
  ["had not", 1, (site) => site.sql("update delivery set staging = null")],
])("staged files that are gone, and %s, are settled as the guide says", async (_, count, mend) => {
  const site = await install();
  const obstacle = join(site.config.delivery.folder, offices.fund);
  await writeFile(obstacle, "");
  await site.start();
  await site.drop(await pairOf([sample("2021-000101")]));
  const failure = async () => (await site.status()).failing[0]?.error;
  await expect.poll(failure).toContain("ENOTDIR");
  const [{ staging }] = await site.sql("select staging from delivery");
  await rm(staging, { recursive: true });
  await rm(obstacle);
  await expect.poll(failure).toContain(`${staging} is gone`);

  await mend(site, staging);
  await site.idle();
  expect(await site.delivered()).toHaveLength(count);
  expect(await site.sql("select state from package")).toEqual([{ state: "delivered" }]);
});

test("a job left from before a restore does not use up another queue's work", async () => {
  const site = await install();
  const handled = [];
  let queues = null;
  const handle = async (subject) => void handled.push(subject);
  const create = (_gateway, tools) => {
    queues = tools.queues;
    return { jobs: [{ queue: "deliver", handle }] };
  };
  const config = { ...site.config, jobs: { ...site.config.jobs, concurrency: 1 } };
  const host = await startHost({ ...site.gateway, config }, site.backend, [
    { name: "test", create },
  ]);
  onTestFinished(host.stop);
  const add = (queue, subject) =>
    addWork(site.gateway.ledger.db, { queue, subject, traceparent: null });
  await add("validate", "theirs");
  await queues.get("deliver").addBulk([{ name: "deliver", data: { workId: "1" } }]);
  await add("deliver", "ours");
  await expect.poll(() => site.sql("select subject from work")).toEqual([{ subject: "theirs" }]);
  expect(handled).toEqual(["ours"]);
});
