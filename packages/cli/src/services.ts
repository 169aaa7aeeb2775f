import { join } from "node:path";
import {
  type Config,
  type Gateway,
  type GatewayOptions,
  type Logger,
  makeFolders,
  openGateway,
  type QueueBackend,
  readSecret,
} from "@weibel/runtime";
import { namedDatabaseUrl, refuseTransactionPooler } from "./database-url.js";
import { leaseService } from "./embedded/lease.js";
import { findRedisServer } from "./embedded/redis.js";

export const NO_REDIS =
  "No REDIS_URL is set and no redis-server is on the PATH: the queues run on PostgreSQL, which is slower.";

/** The services of one installation: those that the environment names, else embedded ones. */
export class Services {
  readonly #config: Config;
  readonly #env: NodeJS.ProcessEnv;
  readonly #closers: (() => Promise<unknown>)[] = [];
  #databaseUrl: Promise<string> | undefined;

  constructor(config: Config, env = process.env) {
    this.#config = config;
    this.#env = env;
  }

  databaseUrl(): Promise<string> {
    const named = namedDatabaseUrl(this.#env);
    this.#databaseUrl ??= named
      ? refuseTransactionPooler(named).then(() => named)
      : this.#lease("postgres");
    return this.#databaseUrl;
  }

  async gateway(
    log: Logger,
    options: Pick<GatewayOptions, "clock" | "task" | "onOutdated"> = {},
  ): Promise<Gateway> {
    const databaseUrl = await this.databaseUrl();
    const gateway = await openGateway({ config: this.#config, databaseUrl, log, ...options });
    this.#closers.push(() => gateway.ledger.close());
    return gateway;
  }

  async queueBackend(): Promise<QueueBackend> {
    const url = readSecret("REDIS_URL", this.#env);
    if (url) return { kind: "redis", url };
    if (findRedisServer()) return { kind: "redis", url: await this.#lease("redis") };
    return { kind: "postgres", url: await this.databaseUrl() };
  }

  async close(): Promise<void> {
    for (const close of this.#closers.splice(0).reverse()) await close();
  }

  async #lease(name: "postgres" | "redis"): Promise<string> {
    await makeFolders(this.#config);
    const lease = await leaseService(name, join(this.#config.dataDir, name));
    this.#closers.push(lease.release);
    return lease.url;
  }
}
