import { createWriteStream } from "node:fs";
import { join, resolve } from "node:path";
import { createLogger, loadConfig, startHost, startTracing } from "@weibel/runtime";
import type { Command } from "commander";
import { prepareDemoFolder } from "../demo/demo-config.js";
import { dropSamples } from "../demo/inbound-samples.js";
import { newOutcomes, type Outcome } from "../demo/report.js";
import { dropPair } from "../demo/samples.js";
import { DemoClock, type Stage, setStage } from "../demo/stage.js";
import { tellStories } from "../demo/stories.js";
import { freePort } from "../embedded/service.js";
import { Invocation } from "../invocation.js";
import { loginLink, standInToken } from "../login-link.js";
import { NO_REDIS, Services } from "../services.js";
import { stopSignal } from "../stop-signal.js";
import { table } from "../text.js";
import { portOption } from "./run.js";

interface DemoOptions {
  once?: boolean;
  dir: string;
  port?: number;
}

export function defineDemo(definition: Command): void {
  definition
    .option("--once", "exit when the samples are done")
    .option("--dir <folder>", "the demo's own folder, emptied at each start", "demo")
    .addOption(portOption())
    .action((options: DemoOptions, command: Command) => demo(new Invocation(command), options));
}

async function demo(invocation: Invocation, options: DemoOptions): Promise<void> {
  const { signal } = stopSignal();
  const folder = resolve(options.dir);
  const config = await loadConfig(
    await prepareDemoFolder(folder, options.port ?? (await freePort(8080))),
  );
  const say = (line: string) => !invocation.options.json && console.log(line);
  say(`Starting the workers in ${folder}`);
  const stopTracing = await startTracing("weibel-demo");
  // Never DATABASE_URL or REDIS_URL: samples must not reach a real ledger.
  const services = new Services(config, {});
  try {
    const clock = new DemoClock();
    const log = createLogger(createWriteStream(join(folder, "weibel.log")));
    const gateway = await services.gateway(log, { clock });
    const stage = await setStage(gateway, clock, folder, signal);
    const backend = await services.queueBackend();
    if (backend.kind === "postgres") say(NO_REDIS);
    const token = await standInToken(config);
    const host = await startHost(gateway, backend, (await import("../workers.js")).workers);
    const consoleUrl = loginLink(host.url, token);
    await play(invocation, stage, { ...options, consoleUrl }, signal).finally(() =>
      Promise.all([host.stop(), stage.close()]),
    );
  } finally {
    await Promise.all([services.close(), stopTracing()]);
  }
}

async function play(
  invocation: Invocation,
  stage: Stage,
  options: DemoOptions & { consoleUrl: string },
  stop: AbortSignal,
) {
  const { gateway, settle } = stage;
  const { sedex, delivery } = gateway.config;
  const stories = await tellStories(stage).catch((error: unknown) => {
    // Ctrl-C cuts a story off wherever it is.
    if (!stop.aborted) throw error;
  });
  if (!stories) return;
  const reported = new Set<string>();
  await newOutcomes(gateway, reported);

  const [repeat] = await dropSamples(sedex.inbox, gateway.clock.now());
  await settle();
  if (repeat) await dropPair(sedex.inbox, repeat, "repeat");
  await settle();
  if (stop.aborted) return;

  invocation.print(
    { folder: resolve(options.dir), stories, packages: await newOutcomes(gateway, reported) },
    ({ packages }) => [
      "",
      "Between the offices, over a simulated sedex:",
      ...table(
        stories.map(({ what, outcome }) => [what, outcome]),
        "  ",
      ),
      "",
      "Samples in the inbox:",
      ...outcomeLines(packages),
      "",
      `Delivered messages are in ${delivery.folder}`,
      options.once
        ? `Without --once it keeps running, and takes your own files from ${sedex.inbox}`
        : `Drop your own envl_X.xml and data_X.zip into ${sedex.inbox}`,
      ...(options.once
        ? []
        : [
            "They must be addressed to an id in the demo's weibel.yaml. Ctrl-C stops.",
            "",
            `Open the console: ${options.consoleUrl}`,
          ]),
    ],
  );
  while (!options.once && !stop.aborted) {
    await settle();
    const packages = await newOutcomes(gateway, reported);
    if (packages.length > 0) invocation.print({ packages }, () => outcomeLines(packages));
  }
}

function outcomeLines(outcomes: Outcome[]): string[] {
  return table(
    outcomes.map(({ pair, what, outcome }) => [
      pair,
      what.length > 46 ? `${what.slice(0, 45)}…` : what,
      outcome,
    ]),
    "  ",
  );
}
