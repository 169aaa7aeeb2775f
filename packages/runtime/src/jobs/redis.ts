import { isIP } from "node:net";
import { Cluster, Redis } from "ioredis";
import { parseRedisUrl } from "./redis-url.js";

export type RedisClient = Redis | Cluster;

/** A connection that owes an answer for this long is replaced. BullMQ blocks for 10 s at most. */
const SILENCE = 12_000;

const HEARTBEAT = 4000;

/** One server, the master that Sentinels name, or a Cluster. It reconnects without end. */
export function connectRedis(url: string): RedisClient {
  return withHeartbeat(clientFor(url));
}

/**
 * ioredis notices silence only through a command that it has timed, and it times none for a while
 * after a reconnect. Without a further command, whoever sent the last would wait for ever.
 */
function withHeartbeat(client: RedisClient): RedisClient {
  let timer: NodeJS.Timeout | undefined;
  client.on("close", () => clearInterval(timer));
  client.on("ready", () => {
    clearInterval(timer);
    timer = setInterval(() => client.ping().catch(() => {}), HEARTBEAT).unref();
  });
  // BullMQ waits for jobs on a copy of the connection.
  const { duplicate } = client;
  return Object.assign(client, {
    duplicate: (...options: unknown[]) => withHeartbeat(Reflect.apply(duplicate, client, options)),
  });
}

function clientFor(url: string): RedisClient {
  const { mode, hosts, master, tls: trust, ...login } = parseRedisUrl(url);
  const [first] = hosts;
  // Node sends no server name unasked, and hosted servers choose their certificate by it.
  const ownName = mode === "single" && first && !isIP(first.host) ? first.host : undefined;
  const tls = trust && { ...trust, servername: trust.servername ?? ownName };
  const options = {
    ...login,
    tls,
    // BullMQ's blocking commands must wait through a reconnect.
    maxRetriesPerRequest: null,
    socketTimeout: SILENCE,
    // After a failover the old master may live on as a replica.
    reconnectOnError: ({ message }: Error) => /\b(READONLY|UNBLOCKED)\b/.test(message),
  };
  if (mode === "single") return new Redis({ ...options, ...first });
  if (mode === "sentinel") {
    return new Redis({
      ...options,
      sentinels: hosts,
      name: master,
      sentinelTLS: tls,
      enableTLSForSentinelMode: tls !== undefined,
      // A master that has vanished closes no connection, so listen to what the Sentinels say.
      failoverDetector: true,
      sentinelCommandTimeout: 5000,
    });
  }
  const cluster = new Cluster(hosts, {
    redisOptions: options,
    // Keeps the names, which is what certificates are made out to.
    dnsLookup: (host, done) => done(null, host),
    slotsRefreshInterval: 5000,
  });
  // The Cluster's own errors say only that no node could be used, and not why.
  return cluster.on("node error", (error: Error) => cluster.emit("error", error));
}
