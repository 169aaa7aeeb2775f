import { addVolumes } from "@weibel/codec";
import {
  connectLedger,
  type Db,
  type Ledger,
  migrate,
  NewerSchemaError,
  requireOwnSchema,
  SilentConnectionError,
} from "@weibel/ledger";
import { Archive } from "./archive.js";
import { type Clock, systemClock } from "./clock.js";
import { foldersOf, makeFolders } from "./config/load.js";
import type { Participant } from "./config/participants.js";
import type { Config } from "./config/schema.js";
import { describeError, isExplained, OperatorError } from "./errors.js";
import { Logbook } from "./logbook/logbook.js";
import { logbooksIn } from "./logbook/logbook-files.js";
import type { Logger } from "./logger.js";

/** One installation, as every worker and command sees it. */
export interface Gateway {
  config: Config;
  ledger: Ledger;
  archive: Archive;
  logbook: Logbook;
  clock: Clock;
  log: Logger;
}

export interface GatewayOptions {
  config: Config;
  databaseUrl: string;
  log: Logger;
  clock?: Clock | undefined;
  /** What the process is for, such as `ingest`. */
  task?: string | undefined;
  /** A newer Weibel has migrated the ledger, and this one can no longer use it. */
  onOutdated?(error: Error): void;
}

/** Makes missing folders and brings the schema up to date. Close `ledger` when done. */
export async function openGateway(options: GatewayOptions): Promise<Gateway> {
  const { config, databaseUrl, log, clock = systemClock, task, onOutdated } = options;
  await makeFolders(config);
  // The logbook does not queue behind the archive.
  addVolumes([...Object.values(foldersOf(config)), logbooksIn(config.dataDir)]);
  function onError(cause: Error) {
    const silent = cause instanceof SilentConnectionError;
    const what = silent
      ? "PostgreSQL has gone silent; reconnecting"
      : "lost a connection to PostgreSQL";
    log.warn({ error: describeError(cause) }, what);
  }
  let isOpen = false;
  async function checkSchema(db: Db) {
    if (!isOpen) return migrate(db);
    return requireOwnSchema(db).catch((error: unknown) => {
      if (error instanceof NewerSchemaError) onOutdated?.(error);
      throw error;
    });
  }
  const archive = new Archive(config.dataDir);
  const logbook = new Logbook({ config, archive, clock, log, ledger: () => ledger });
  const checks = { connection: checkSchema, server: logbook.meet.bind(logbook) };
  const ledger: Ledger = connectLedger(databaseUrl, onError, { task, checks });
  try {
    await ledger.server();
    isOpen = true;
  } catch (error) {
    await ledger.close();
    throw explainLedgerError(error);
  }
  return { config, ledger, archive, logbook, clock, log };
}

const ledgerAdvice: [RegExp, string][] = [
  [/password|role .* does not exist/i, "Check the user and the password in DATABASE_URL."],
  [/^E[A-Z]+: .*, open /, "Check the files that sslrootcert, sslcert and sslkey name."],
  [/client certificate/, "Check sslcert and sslkey in DATABASE_URL."],
  [
    /altnames|is not cert's CN/i,
    "Check the host name and sslrootcert in DATABASE_URL. Unlike psql, Weibel verifies the name under every sslmode. To verify only the authority, write sslmode=verify-ca&uselibpqcompat=true.",
  ],
  [
    /certificate/i,
    "Check the host name and sslrootcert in DATABASE_URL. Unlike psql, Weibel verifies the server under every sslmode. To encrypt without verifying, leave sslrootcert out and write sslmode=require&uselibpqcompat=true.",
  ],
  [
    /does not support SSL/,
    "Unlike psql, Weibel never falls back to plain text. Turn ssl on in PostgreSQL, or write sslmode=disable in DATABASE_URL.",
  ],
  [/no encryption|SSL off/, "Add sslmode=verify-full to DATABASE_URL, or check pg_hba.conf."],
  [/database .* does not exist/, "Create it, owned by the user in DATABASE_URL."],
  [/permission denied/, "Make the user in DATABASE_URL the owner of the database."],
  [/Invalid URL|URI malformed/, "In DATABASE_URL's password, write / ? # % as %2F %3F %23 %25."],
];

/** For failures on connecting, whose messages are about the connection and quote no rows. */
export function explainLedgerError(error: unknown): Error {
  if (isExplained(error)) return error;
  const cause = (error instanceof Error && error.message) || describeError(error);
  const advice = ledgerAdvice.find(([pattern]) => pattern.test(cause))?.[1];
  return new OperatorError(`Cannot open the ledger (${cause}). ${advice ?? "Check DATABASE_URL."}`);
}

export function findParticipant(config: Config, id: string | null): Participant | undefined {
  return config.participants.find((participant) => participant.id === id);
}
