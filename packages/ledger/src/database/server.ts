import { sql } from "kysely";
import type { Db } from "./db.js";

/** What the server says about itself and about this session. */
export interface ServerFacts {
  major: number;
  encoding: string;
  tls: boolean;
  readOnly: boolean;
  /** A commit is on the disk when it returns. */
  durable: boolean;
  mayCreateTables: boolean;
  maxConnections: number;
}

export async function describeServer(db: Db): Promise<ServerFacts> {
  const setting = (name: string) => sql`current_setting(${name})`;
  return db
    .selectNoFrom([
      sql<number>`${setting("server_version_num")}::int / 10000`.as("major"),
      sql<string>`${setting("server_encoding")}`.as("encoding"),
      sql<boolean>`exists (select from pg_stat_ssl where ssl and pid = pg_backend_pid())`.as("tls"),
      sql<boolean>`${setting("transaction_read_only")} = 'on'`.as("readOnly"),
      sql<boolean>`'off' not in (${setting("fsync")}, ${setting("synchronous_commit")})`.as(
        "durable",
      ),
      sql<boolean>`has_schema_privilege(current_schema(), 'create') is true`.as("mayCreateTables"),
      sql<number>`${setting("max_connections")}::int`.as("maxConnections"),
    ])
    .executeTakeFirstOrThrow();
}

/** The newest packages with a copy in the archive: the first that an old archive would lack. */
export function newestArchived(db: Db, limit: number) {
  return db
    .selectFrom("package")
    .select(["id", "archiveKey", "dataFile"])
    .where("archiveKey", "is not", null)
    .where("dataFile", "is not", null)
    .where("prunedAt", "is", null)
    .orderBy("id", "desc")
    .limit(limit)
    .execute();
}

/** For a transaction that may be lost in a failover. */
export async function withoutWaitingForStandby(tx: Db): Promise<void> {
  await sql`set local synchronous_commit = local`.execute(tx);
}
