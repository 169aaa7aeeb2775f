import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  CONNECTIONS_PER_PROCESS,
  connectLedger,
  type Db,
  describeServer,
  newestArchived,
  SCHEMA_VERSION,
  type ServerFacts,
  schemaVersion,
} from "@weibel/ledger";
import { Archive, type Config, explainLedgerError } from "@weibel/runtime";
import { namedDatabaseUrl, refuseTransactionPooler } from "../database-url.js";
import { leaseService } from "../embedded/lease.js";
import { postgresPrograms } from "../embedded/postgres-programs.js";
import { about, type Diagnosis } from "./diagnosis.js";

const OLDEST_MAJOR = 15;
const SAMPLED_PACKAGES = 200;

const { ok, error } = about("PostgreSQL");

/** Reads only: it makes no database and runs no migration. */
export async function checkPostgres(config: Config): Promise<Diagnosis[]> {
  const named = namedDatabaseUrl();
  if (named) {
    await refuseTransactionPooler(named);
    return checkLedger(named, config);
  }
  const folder = join(config.dataDir, "postgres");
  if (!existsSync(join(folder, "data"))) {
    return postgresPrograms(undefined).then(
      () => [ok(`No DATABASE_URL is set. Weibel will start an embedded one in ${folder}.`)],
      () => [error("This installation has no embedded PostgreSQL.", "Set DATABASE_URL.")],
    );
  }
  const lease = await leaseService("postgres", folder);
  return checkLedger(lease.url, config).finally(lease.release);
}

async function checkLedger(url: string, config: Config): Promise<Diagnosis[]> {
  const { db, close } = connectLedger(url);
  try {
    const server = await describeServer(db);
    const version = await schemaVersion(db);
    return [
      ...judgeServer(server),
      judgeSchema(version, server),
      ...(version === SCHEMA_VERSION ? [await checkArchive(db, new Archive(config.dataDir))] : []),
    ];
  } catch (cause) {
    throw explainLedgerError(cause);
  } finally {
    await close();
  }
}

function judgeServer(server: ServerFacts): Diagnosis[] {
  const { major, encoding, tls, readOnly, durable, maxConnections } = server;
  const problems = [
    major < OLDEST_MAJOR && error(`Version ${major} is too old.`, `Use ${OLDEST_MAJOR} or later.`),
    readOnly && error("The server takes no writes.", "Point DATABASE_URL at the primary."),
    encoding !== "UTF8" &&
      error(`The database's encoding is ${encoding}.`, "Create it with ENCODING 'UTF8'."),
    !durable &&
      error(
        "A crash can undo commits, and messages would then be lost or doubled.",
        "Turn fsync and synchronous_commit on.",
      ),
  ].filter((problem) => problem !== false);
  if (problems.length > 0) return problems;
  const processes = Math.floor(maxConnections / CONNECTIONS_PER_PROCESS);
  return [
    ok(
      `Version ${major}, ${tls ? "with" : "without"} TLS. Its ${maxConnections} connections are enough for ${processes} busy processes.`,
    ),
  ];
}

function judgeSchema(version: number, { mayCreateTables }: ServerFacts): Diagnosis {
  const { ok, warning, error } = about("schema");
  if (version === SCHEMA_VERSION) return ok(`Version ${version}, which is up to date.`);
  const found = `The ledger has version ${version}, and this Weibel has ${SCHEMA_VERSION}.`;
  if (version > SCHEMA_VERSION) return error(found, "Upgrade Weibel. Its workers will not start.");
  return mayCreateTables
    ? warning(found, 'Run "weibel migrate", or start a worker, which does the same.')
    : error(
        `${found} The user may not create tables.`,
        "Make the user in DATABASE_URL the owner of the database.",
      );
}

async function checkArchive(db: Db, archive: Archive): Promise<Diagnosis> {
  const { ok, error } = about("archive");
  const newest = await newestArchived(db, SAMPLED_PACKAGES);
  const missing = newest.filter((record) => !existsSync(archive.dataPathOf(record)));
  if (newest.length === 0) return ok("Nothing is archived yet.");
  if (missing.length === 0)
    return ok(`It has the payloads of the newest packages (${newest.length}).`);
  return error(
    `${archive.root} lacks the payloads of ${missing.length} of the newest packages (${newest.length}), among them ${missing[0]?.id}.`,
    "Mount the volume that the workers use, or restore a copy that is no older than the ledger's.",
  );
}
