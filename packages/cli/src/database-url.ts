import { existsSync } from "node:fs";
import { sharesSessions } from "@weibel/ledger";
import {
  explainLedgerError,
  OperatorError,
  putSecretInEnvironment,
  readSecret,
} from "@weibel/runtime";

/** Where Debian and Alpine, Red Hat, and SUSE keep the authorities that the system trusts. */
const SYSTEM_AUTHORITIES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
];

/** The URL that the environment names, as the driver is to get it. */
export function namedDatabaseUrl(env: NodeJS.ProcessEnv = process.env): string | undefined {
  // A secret made from a file often ends with a line break.
  const url = readSecret("DATABASE_URL", env)?.trim();
  if (!url) return undefined;
  // The driver reads any text as some URL, and would try the host `base`, or this machine.
  if (!/^postgres(ql)?:\/\//.test(url))
    throw new OperatorError("DATABASE_URL must look like postgres://user:password@host/database.");
  putSecretInEnvironment("PGPASSWORD");
  return withExplicitTls(url, env);
}

/**
 * The driver verifies the server under `prefer`, `require` and `verify-ca`, where psql does less. It
 * prints a warning about that, and means to stop. A URL that verifies must go on doing so, and is
 * therefore spelt out. The driver also takes psql's `sslrootcert=system` for the name of a file.
 */
function withExplicitTls(url: string, env: NodeJS.ProcessEnv): string {
  const [, address, query] = /^([^?]*)\?(.*)$/s.exec(url) ?? [];
  const options = new URLSearchParams(query);
  const mode = options.get("sslmode") ?? "";
  const trustsSystem = options.get("sslrootcert") === "system";
  const isLikePsql = options.get("uselibpqcompat") === "true";
  if (!trustsSystem && (isLikePsql || !["prefer", "require", "verify-ca"].includes(mode)))
    return url;
  const file =
    trustsSystem && (env.SSL_CERT_FILE || SYSTEM_AUTHORITIES.find((one) => existsSync(one)));
  // The other options stay as they were written.
  const replaced = trustsSystem ? /^(sslmode|sslrootcert)=/ : /^sslmode=/;
  const kept = query?.split("&").filter((option) => !replaced.test(option)) ?? [];
  const added = ["sslmode=verify-full", ...(file ? [`sslrootcert=${file}`] : [])];
  return `${address}?${[...kept, ...added].join("&")}`;
}

/** Locks and prepared statements belong to a session. Behind such a pooler, work would stand still. */
export async function refuseTransactionPooler(url: string): Promise<void> {
  const isPooled = await sharesSessions(url).catch((error: unknown) => {
    throw explainLedgerError(error);
  });
  if (!isPooled) return;
  throw new OperatorError(
    "DATABASE_URL leads to a pooler in transaction mode, such as PgBouncer, and Weibel needs sessions of its own. Name PostgreSQL itself, or set pool_mode = session.",
  );
}
