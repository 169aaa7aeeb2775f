import { mkdir, readdir, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { applyRemedies, listAttention, readFeed, verify } from "@weibel/operations";
import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { draft, sendFrom } from "../support/network.js";
import { install, participants } from "../support/office.js";
import { reference } from "../support/reference.js";
import { offices, pairOf, sample } from "../support/samples.js";
import { canFailOver, cluster } from "./support/cluster.js";

const request = () =>
  draft("2021-000101", { recipientId: offices.otherFund }, sample("2021-000101").content);
const idsOf = (messages) => messages.map(({ header }) => header.messageId).sort();
const failing = async ({ gateway }) =>
  (await verify(gateway)).checks.filter((one) => one.violations).map(({ id }) => id);
const envelopes = async ({ config }) =>
  (await readdir(config.sedex.outbox)).filter((name) => name.startsWith("envl_"));

async function withStandby(isSynchronous) {
  const postgres = await cluster();
  const settings = {
    participants: [participants.fund],
    sending: { folder: "drops" },
    ingest: { settle: "1ms" },
    jobs: { offerAgain: "1s" },
  };
  const site = await install(settings, {
    postgresUrl: (await postgres.address()).url,
    clock: { now: () => new Date() },
  });
  return { postgres, site, standby: await postgres.addStandby({ isSynchronous }) };
}

async function dropFolder({ config }) {
  const hidden = join(config.sending.folder, "_letter");
  await mkdir(hidden);
  await writeFile(join(hidden, "message.json"), JSON.stringify(request()));
  await rename(hidden, join(config.sending.folder, "letter"));
}

describe.runIf(reference || canFailOver)("with a real standby", () => {
  test("nothing is given up for rows that only a demoted primary has", async () => {
    const { postgres, site, standby } = await withStandby(true);
    await site.start();
    await standby.cutOff();
    const count = async (text) => (await postgres.sql(text)).length;
    const hanging = () =>
      count("select from pg_stat_activity where wait_event = 'SyncRep' and query = 'commit'");
    const dossier = sample("2021-000102");
    await site.drop(await pairOf([dossier]));
    await expect.poll(hanging).toBe(1);
    await dropFolder(site);
    await expect.poll(hanging).toBe(2);

    await postgres.restart({ isReadOnly: true });
    await expect
      .poll(() => site.sql("select direction from package order by 1"))
      .toEqual([{ direction: "in" }, { direction: "out" }]);
    const refused = (what) =>
      site.logs.some(({ msg, error }) => msg.includes(what) && error?.includes("25006"));
    await expect
      .poll(() => [refused("take a pair"), refused("dropped folder")])
      .toEqual([true, true]);
    expect(await site.inbox()).toHaveLength(2);
    expect(await readdir(site.config.sending.folder)).toEqual([".taken"]);
    await expect(readFeed(site.gateway, { limit: 10, wait: 0 })).rejects.toThrow();
    await expect.poll(async () => (await site.cli("status")).code).toBe(0);

    await standby.promote();
    await site.idle();
    expect(idsOf(await site.delivered())).toEqual(idsOf([dossier]));
    expect(await envelopes(site)).toHaveLength(1);
    expect(await failing(site)).toEqual([]);
  });

  test("a commit whose wait for the standby is cancelled is no success, and neither is its repeat", async () => {
    const { postgres, site, standby } = await withStandby(true);
    await standby.cutOff();
    const json = request();
    const attempt = () =>
      sendFrom(site, json, { idempotencyKey: "once" }).then(
        ({ state }) => state,
        () => "unknown",
      );
    for (const _ of ["the call", "its repeat"]) {
      const answer = attempt();
      await expect.poll(postgres.isCommitHanging).toBe(true);
      await postgres.sql(
        "select pg_cancel_backend(pid) from pg_stat_activity where wait_event = 'SyncRep'",
      );
      expect(await answer).toBe("unknown");
      expect((await sql`select from idempotency`.execute(site.gateway.ledger.db)).rows).not.toEqual(
        [],
      );
    }
    await standby.promote();
    await expect.poll(attempt).toBe("queued");
    expect(await failing(site)).toEqual([]);
  });

  test("running workers notice that a lagging one has forgotten mail", async () => {
    const { site, standby } = await withStandby(false);
    await site.start();
    await standby.cutOff();
    const [forgotten, later] = [sample("2021-000102"), sample("2021-000102")];
    await site.receive(forgotten);
    await dropFolder(site);
    await expect.poll(() => envelopes(site)).toHaveLength(1);
    await site.idle();

    await standby.promote();
    await site.receive(later);
    const { items } = await listAttention(site.gateway, { kind: "doubtful", limit: 10 });
    expect(items.map(({ reasons }) => reasons[0]).sort()).toEqual([
      "delivered-before",
      "sent-before",
      "went-back",
    ]);
    expect(await failing(site)).toEqual(["ledger.settled"]);

    await applyRemedies(site.gateway, "dismiss", { kind: "doubtful" });
    await site.idle();
    expect(idsOf(await site.delivered())).toEqual(idsOf([forgotten, later]));
    expect(await envelopes(site)).toHaveLength(1);
    expect(await failing(site)).toEqual([]);
  });
});
