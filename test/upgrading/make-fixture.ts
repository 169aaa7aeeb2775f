// Stores an installation in mid-work, as a release leaves it. To make the fixture of a release, copy
// this folder into a built checkout of it, rename this file to make-fixture.test.ts, and run:
//   FIXTURE=/path/to/COMMIT.tar.gz npx vitest run --project system make-fixture
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { sendStatement } from "@weibel/rp";
import { Redis } from "ioredis";
import { expect, inject, onTestFinished, test } from "vitest";
import { LoopbackNetwork } from "../../packages/cli/src/demo/loopback.js";
import { postgresService } from "../../packages/cli/src/embedded/postgres.js";
import { stopChild } from "../../packages/cli/src/embedded/service.js";
import { run as execute } from "../installing/support/programs.js";
import { draft, sendFrom } from "../support/network.js";
import { install, testClock } from "../support/office.js";
import { decree, insure, insured, issue, noon, replace, run } from "../support/rp.js";
import { inventedInsuredPerson, offices, pairOf, sample } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";
import { systemPostgres } from "../support/system-postgres.js";
import { lookAround, settings, TODAY } from "./scene.js";

const transfer = (site, messageId) =>
  sendFrom(
    site,
    draft(
      "2021-000101",
      { messageId, recipientId: offices.otherFund },
      { insuredPerson: inventedInsuredPerson(2) },
    ),
    { as: offices.fund, idempotencyKey: messageId },
  );

async function finishedWork(site) {
  const sedex = new LoopbackNetwork(await scratchFolder(), site.clock);
  sedex.connect(site.config);
  async function settle() {
    for (let turn = 0; turn < 3; turn++) await site.idle().then(() => sedex.turn());
    await site.idle();
  }
  const pair = await site.receive(sample("2021-000101", { messageId: "delivered" }));
  await site.drop(pair, "again");
  await site.receive(sample("2021-000102", { messageId: "rejected", messageDate: "never" }));
  await site.receive(sample("2504-003700", { messageId: "held" }));
  await site.drop(
    await pairOf([sample("2021-000101")], [{ path: "a.txt", content: "no message" }]),
  );
  const foreign = [
    { header: { senderId: offices.suva, recipientId: offices.fund, messageType: "2053" } },
  ];
  await site.drop(await pairOf(foreign, [{ path: "message.xml", content: "<message/>" }]));
  await transfer(site, "arrived");

  await insure(site, [insured(1), insured(2)]);
  await issue(
    site,
    [1, 2, 3].map((n) => decree(n, `D${n}`, "2025-01", "2026-12")),
  );
  for (let round = 0; round < 3; round++) await run(site).then(settle);
  site.clock.set(noon("2026-01-10"));
  await sendStatement(site.gateway, { year: "2025" });
  await settle();
  await replace(site, [decree(1, "D4", "2025-07", "2026-12", { amount: "150.00" })]);
  for (let round = 0; round < 3; round++) await run(site).then(settle);
  return pair;
}

/** One piece of work waits at each stage, and one of them has its job in Redis. */
async function openWork(site) {
  await site.start("ingest", "validate");
  await site.drop(await pairOf([sample("2021-000102", { messageId: "to deliver" })]));
  await expect.poll(() => site.sql("select from work where queue = 'deliver'")).toHaveLength(1);
  await site.stop();
  await site.start("ingest");
  await site.drop(await pairOf([sample("2021-000102", { messageId: "to check" })]));
  await expect
    .poll(() => site.sql("select from work where queue = 'validate' and offered"))
    .toHaveLength(1);
  await site.stop();
  await transfer(site, "to write");
  await issue(site, [decree(2, "D5", "2027-01", "2027-12")]);
}

async function redisKeys() {
  const redis = new Redis(inject("redisUrl"));
  const keys = {};
  for (const key of await redis.keys("*")) {
    if ((await redis.pttl(key)) === -1)
      keys[key] = (await redis.dumpBuffer(key)).toString("base64");
  }
  await redis.quit();
  return keys;
}

test("the fixture is made", async () => {
  const bin = systemPostgres();
  const service = await postgresService(await scratchFolder(), bin);
  const child = await service.launch();
  onTestFinished(() => stopChild(child, service.stopSignal));
  const site = await install(settings, {
    postgresUrl: service.url,
    clock: testClock(noon("2025-01-10")),
  });
  await site.start();
  const { envelope, data } = await finishedWork(site);
  await site.stop();
  site.clock.set(TODAY);
  await openWork(site);
  const seen = await lookAround(site, (await site.start("api")).url);
  await site.stop();

  const first = { envelope, data: data.toString("base64") };
  await writeFile(
    join(site.folder, "facts.json"),
    JSON.stringify({ seen, first, redis: await redisKeys() }),
  );
  const dump = [
    "--no-owner",
    "--no-privileges",
    "--inserts",
    "--file=ledger.sql",
    site.env.DATABASE_URL,
  ];
  await execute(join(bin, "pg_dump"), dump, { cwd: site.folder });
  const members = ["ledger.sql", "facts.json", "data/archive"];
  await execute("tar", ["-czf", process.env.FIXTURE, ...members], { cwd: site.folder });
});
