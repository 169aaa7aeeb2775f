import { inspectRedis, type RedisServer, readSecret } from "@weibel/runtime";
import { findRedisServer } from "../embedded/redis.js";
import { NO_REDIS } from "../services.js";
import { about, type Diagnosis } from "./diagnosis.js";

const { ok, warning, error } = about("Redis");

export async function checkRedis(): Promise<Diagnosis[]> {
  const url = readSecret("REDIS_URL");
  if (!url) {
    const program = findRedisServer();
    if (program) return [ok(`No REDIS_URL is set. Weibel will start ${program} itself.`)];
    return [warning(NO_REDIS, "Set REDIS_URL, or install Redis or Valkey.")];
  }
  const { mode, tls, masters } = await inspectRedis(url);
  return masters.map((master) => judge(master, mode, tls));
}

function judge({ address, info }: RedisServer, mode: string, tls: boolean): Diagnosis {
  const actual = info.get("redis_mode") ?? info.get("server_mode");
  if ((actual === "cluster" || actual === "sentinel") && actual !== mode) {
    return error(`${address} runs in ${actual} mode.`, `Begin REDIS_URL with redis+${actual}.`);
  }
  if (info.get("role") === "slave") {
    return error(`${address} is a replica.`, "Name the master, or its Sentinels, in REDIS_URL.");
  }
  const policy = info.get("maxmemory_policy");
  if (policy !== "noeviction") {
    const mend = "Set maxmemory-policy to noeviction.";
    return policy
      ? error(`${address} may drop jobs: its policy is ${policy}.`, mend)
      : warning(`${address} does not tell its eviction policy.`, mend);
  }
  const version = info.get("valkey_version") ?? info.get("redis_version");
  return ok(`Version ${version} at ${address}, ${tls ? "with" : "without"} TLS, noeviction.`);
}
