import { once } from "node:events";
import {
  createLogger,
  startHost,
  startTracing,
  succeedsWithin,
  type WorkerDefinition,
  waitingToMigrate,
} from "@weibel/runtime";
import { type Command, InvalidArgumentError, Option } from "commander";
import { Invocation, UsageError } from "../invocation.js";
import { loginLink, standInToken } from "../login-link.js";
import { NO_REDIS, Services } from "../services.js";
import { stopSignal } from "../stop-signal.js";

export function portOption(): Option {
  return new Option("--port <number>", "listen here, not on http.port")
    .env("WEIBEL_HTTP_PORT")
    .argParser((text) => {
      if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
      throw new InvalidArgumentError("It must be a number from 0 to 65535.");
    });
}

export function defineUp(definition: Command): void {
  definition
    .addOption(portOption())
    .action(async ({ port }: { port?: number }, command: Command) => {
      const { workers } = await import("../workers.js");
      await serve(new Invocation(command), "weibel", workers, port);
    });
}

export function defineRun(definition: Command): void {
  definition
    .addOption(portOption())
    .action(async (name: string, { port }: { port?: number }, command: Command) => {
      const { workers } = await import("../workers.js");
      const worker = workers.find((candidate) => candidate.name === name);
      if (!worker) {
        const names = workers.map((candidate) => candidate.name).join(", ");
        throw new UsageError(`There is no worker ${name}. The workers are ${names}.`);
      }
      await serve(new Invocation(command), `weibel-${name}`, [worker], port);
    });
}

async function serve(
  invocation: Invocation,
  serviceName: string,
  workers: readonly WorkerDefinition[],
  port: number | undefined,
): Promise<void> {
  const stop = stopSignal();
  const loaded = await invocation.config();
  const config = { ...loaded, http: { ...loaded.http, port: port ?? loaded.http.port } };
  const log = createLogger();
  const stopTracing = await startTracing(serviceName, log);
  const services = new Services(config);
  try {
    const outdated = new AbortController();
    const task = serviceName.replace(/^weibel-?/, "") || "up";
    // Only the API has the key.
    const http = {
      ...config.http,
      tls: workers.some(({ name }) => name === "api") ? config.http.tls : undefined,
    };
    const gateway = await waitingToMigrate(
      () => services.gateway(log, { task, onOutdated: (error) => outdated.abort(error) }),
      { tell: (why) => log.warn({ why }, "waiting"), http, stopping: stop.signal },
    );
    if (!gateway) return;
    const backend = await services.queueBackend();
    if (backend.kind === "postgres") log.warn(NO_REDIS);
    const token = workers.length > 1 ? await standInToken(config) : undefined;
    const host = await startHost(gateway, backend, workers);
    // Not through the log, which is shipped to people who should not be operators.
    if (token) process.stderr.write(`Open the console: ${loginLink(host.url, token)}\n`);
    if (!outdated.signal.aborted)
      await Promise.race([stop.received, once(outdated.signal, "abort")]);
    await host.stop();
    outdated.signal.throwIfAborted();
    log.info("stopped");
  } finally {
    // Work that was left unfinished still holds its connection; the exit ends it.
    await Promise.all([
      succeedsWithin(5000, services.close()),
      succeedsWithin(5000, stopTracing()),
    ]);
  }
}
