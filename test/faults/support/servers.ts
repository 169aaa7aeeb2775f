import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { redisService } from "../../../packages/cli/src/embedded/redis.js";
import { stopChild } from "../../../packages/cli/src/embedded/service.js";
import { scratchFolder } from "../../support/scratch.js";
import { until } from "./waiting.js";

async function ownServer(setUp, crashSignal) {
  const folder = join(await scratchFolder(), "server");
  await mkdir(folder);
  const service = await setUp(folder);
  let running = service.launch();
  let ended = false;
  onTestFinished(async () => {
    ended = true;
    await stopChild(await running, crashSignal);
  });
  await running;
  async function relaunch(child) {
    await stopChild(child, crashSignal);
    // While the port is free, a client's outgoing connection may hold it for a moment.
    await until("the server starts again", async () => {
      child = await service.launch().catch(() => undefined);
      return child;
    });
    return child;
  }
  return {
    url: service.url,
    crashAndRestart() {
      if (!ended) running = running.then(relaunch);
      return running;
    },
  };
}

/** It keeps nothing on disk, so a restart empties it too. */
export async function ownRedis() {
  const server = await ownServer(redisService, "SIGKILL");
  const client = new Redis(server.url, { maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => client.disconnect());
  return { ...server, empty: () => client.flushall() };
}
