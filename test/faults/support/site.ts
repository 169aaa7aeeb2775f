import { randomBytes } from "node:crypto";
import { mkdir, symlink } from "node:fs/promises";
import { join } from "node:path";
import { createLogger, loadConfig, openGateway } from "@weibel/runtime";
import { onTestFinished } from "vitest";
import { writeConfig } from "../../support/office.js";
import { weibel } from "../../support/processes.js";
import { offices } from "../../support/samples.js";
import { scratchFolder } from "../../support/scratch.js";
import { cluster } from "./cluster.js";
import { proxyTo } from "./proxy.js";
import { ownRedis } from "./servers.js";
import { mountSmallDisk } from "./small-disk.js";

export const FORWARDED_FORM = "2504-003700";
export const HELD_FORM = "2500-001002";

const participant = offices.fund;
const settings = {
  dataDir: "disk/data",
  http: { port: 0, requestsPerMinute: 100_000 },
  // A writer in the busy test process must never seem to have finished.
  ingest: { poll: "200ms", settle: "2s", grace: "3s" },
  sending: { folder: "drops", resendAfter: "100ms" },
  jobs: { offerAgain: "2s" },
  rp: { batch: { weekdays: [], maxMessages: 8 } },
  forwarding: {
    rules: [
      { name: "away", participant, when: { form: FORWARDED_FORM }, forward: offices.otherFund },
      { name: "wait", participant, when: { form: HELD_FORM }, hold: true },
    ],
  },
};

/**
 * One installation for all the sample offices, with servers of its own. Weibel reaches the outbox
 * and the delivery folder through links, so that they can be taken from it and not from their readers.
 */
export async function faultSite() {
  const folder = await scratchFolder();
  await mkdir(join(folder, "disk"));
  const disk = await mountSmallDisk(join(folder, "disk"));
  // With a disk mounted, deliveries are staged under dataDir, and pairs inside the outbox.
  const volumes = { outbox: join(folder, "adapter/out"), delivered: join(folder, "disk/out") };
  for (const [name, volume] of Object.entries(volumes)) {
    await mkdir(volume, { recursive: true });
    await symlink(volume, join(folder, name));
  }
  const [postgres, redis] = [await cluster(), await ownRedis()];
  const proxies = { postgres: await postgres.address(), redis: await proxyTo(redis.url) };
  const configFile = await writeConfig(folder, settings);
  const config = await loadConfig(configFile);
  const log = createLogger({ write() {} });
  const gateway = await openGateway({ config, databaseUrl: (await postgres.address()).url, log });
  onTestFinished(() => gateway.ledger.close());
  const env = {
    DATABASE_URL: proxies.postgres.url,
    REDIS_URL: proxies.redis.url,
    FAULT_ROOT: folder,
    TMPDIR: await scratchFolder(),
    WEIBEL_CONFIG: configFile,
    WEIBEL_API_TOKEN: randomBytes(24).toString("hex"),
  };
  const cli = (...args) => weibel([...args, "--json"], { env });
  return { folder, volumes, disk, postgres, redis, proxies, config, gateway, env, cli };
}
