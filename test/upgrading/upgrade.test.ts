import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { SCHEMA_VERSION } from "@weibel/ledger";
import { searchMessages, verify } from "@weibel/operations";
import { Redis } from "ioredis";
import { describe, expect, test } from "vitest";
import { run as execute } from "../installing/support/programs.js";
import { install, testClock } from "../support/office.js";
import { run } from "../support/rp.js";
import { offices } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";
import { lookAround, settings, TODAY } from "./scene.js";

/** An installation with the ledger, the archive and the Redis keys that a release has left. */
async function leftBy(release) {
  const folder = await scratchFolder();
  await execute("tar", ["-xzf", join(import.meta.dirname, `${release}.tar.gz`)], { cwd: folder });
  const facts = JSON.parse(await readFile(join(folder, "facts.json"), "utf8"));
  // Lines that begin with a backslash are for psql.
  const ledger = (await readFile(join(folder, "ledger.sql"), "utf8")).replace(/^\\.*/gm, "");
  const site = await install(
    { ...settings, dataDir: join(folder, "data") },
    { clock: testClock(TODAY), ledger },
  );
  const redis = new Redis(site.env.REDIS_URL);
  // Every copy of the ledger has the same queues, in which the test before may have left jobs.
  const [prefix] = /^.*\}/.exec(Object.keys(facts.redis)[0]);
  for (const key of await redis.keys(`${prefix}*`)) await redis.del(key);
  for (const [key, dump] of Object.entries(facts.redis)) {
    await redis.restore(key, 0, Buffer.from(dump, "base64"));
  }
  await redis.quit();
  return { site, ...facts };
}

describe.each(["979d802"])("what %s has stored", (release) => {
  test("shows all that it showed then", async () => {
    const { site, seen } = await leftBy(release);
    expect(await site.sql("select from migration")).toHaveLength(SCHEMA_VERSION);
    expect(Object.values(seen).filter(({ status }) => status !== 200)).toEqual([]);
    expect(await lookAround(site, (await site.start("api")).url)).toMatchObject(seen);
    expect((await verify(site.gateway, { hashes: true })).ok).toBe(true);
  });

  test("has the outcome of each message", async () => {
    const { site } = await leftBy(release);
    const query = { participantId: offices.agency, type: "5201", limit: 10 };
    const decrees = (await searchMessages(site.gateway, query)).items.reverse();
    expect(decrees.map(({ outcome, outcomeReason }) => [outcome, outcomeReason])).toEqual([
      ["confirmed", null],
      ["confirmed", null],
      // The third person is not insured.
      ["declined", "5"],
      ["confirmed", null],
      ["confirmed", null],
    ]);
    expect(decrees.filter(({ answerId }) => !answerId)).toEqual([]);
  });

  test("has its open work finished once, and its repeats known", async () => {
    const { site, first } = await leftBy(release);
    await site.start();
    const data = Buffer.from(first.data, "base64");
    await site.drop({ envelope: first.envelope, data });
    await site.drop({ envelope: { ...first.envelope, messageId: "another" }, data });
    await site.idle();
    const deliveredIds = async () =>
      (await site.delivered()).map(({ header }) => header.messageId).sort();
    expect(await deliveredIds()).toEqual(["to check", "to deliver"]);
    expect(await readdir(site.config.sedex.outbox)).toHaveLength(2);

    await run(site);
    expect(await readdir(site.config.sedex.outbox)).toHaveLength(4);
    expect((await site.cli("release", "held")).code).toBe(0);
    expect((await site.cli("reprocess", "--all", "rejected", "--wait", "60")).stdout).toContain(
      "1 message accepted.",
    );
    await site.idle();
    expect(await deliveredIds()).toEqual(["held", "rejected", "to check", "to deliver"]);
    expect((await verify(site.gateway, { hashes: true })).ok).toBe(true);
  });
});
