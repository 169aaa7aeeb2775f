import { describeError, errorCode } from "../errors.js";

const explanations: [RegExp, string][] = [
  [
    /sentinels are unreachable.*(WRONGPASS|NOAUTH)/,
    "The Sentinels refuse the login. Check sentinelPassword in REDIS_URL.",
  ],
  [/WRONGPASS|NOAUTH/, "Redis refuses the login. Check the user and the password in REDIS_URL."],
  [/NOPERM/, "The Redis user lacks a right. Allow it the keys and channels {weibel-*."],
  [/certificate required/i, "Redis asks for a client certificate. Add cert and key to REDIS_URL."],
  [
    /certificate|altnames/i,
    "The certificate of Redis is not trusted. Check ca and servername in REDIS_URL.",
  ],
  [
    /sentinels are unreachable/,
    "No Sentinel names a master. Check the hosts and the master's name in REDIS_URL.",
  ],
  [/\bMOVED\b/, "This Redis is a Cluster. Begin REDIS_URL with redis+cluster."],
  [/cluster support disabled/, "This Redis is no Cluster. Take +cluster out of REDIS_URL."],
  [/CLUSTERDOWN|slots cache|startup nodes/, "The Redis Cluster does not serve all its slots."],
  [/READONLY|UNBLOCKED/, "Redis is a replica. Name the master, or its Sentinels, in REDIS_URL."],
  [/^Socket timeout/, "Redis does not answer on an open connection. Check the network to it."],
  [/\bOOM\b/, "Redis is out of memory. Raise its maxmemory."],
  [
    /^(Missing (key|lock)|Lock mismatch|could not renew lock) for job/,
    "A running job lost its lock, as after a pause or when Redis was emptied. The ledger has its work.",
  ],
];

/** Like `describeError`, in our own words: a reply from Redis may quote the command. */
export function describeRedisError(error: unknown): string {
  const text = error instanceof Error ? `${error.message} ${lastNodeError(error)}` : "";
  const explained = explanations.find(([pattern]) => pattern.test(text))?.[1];
  if (explained) return explained;
  if (!errorCode(error)) return describeError(error);
  return `Cannot reach Redis (${describeError(error)}). Check the host and the port in REDIS_URL, and whether it needs rediss.`;
}

function lastNodeError(error: Error): string {
  return "lastNodeError" in error ? String(error.lastNodeError) : "";
}
