import { hostname } from "node:os";
import { sql } from "kysely";
import type { Db } from "./db.js";

// A process that went on working under a schema it does not know would write rows that the new code
// cannot read, and say nothing. So each connection carries its schema version in its name.

/** What release 0.1 calls every connection. */
const UNVERSIONED = "weibel";

/** `task` is what the process is for, such as `ingest`. PostgreSQL keeps 63 characters. */
export function connectionName(schemaVersion: number, task: string): string {
  return `${UNVERSIONED} schema ${schemaVersion}: ${task} on ${hostname()}`.slice(0, 63);
}

/**
 * Names the processes that are connected, and know only an older schema. Where DATABASE_URL sets an
 * `application_name`, release 0.1 goes by that.
 */
export async function findOlderProcesses(db: Db, schemaVersion: number): Promise<string[]> {
  const { rows } = await sql<{ name: string; address: string | null; pids: number[] }>`
    select case when version is null then 'release 0.1' else application_name end as name,
      host(client_addr) as address, array_agg(pid order by pid) as pids
    from pg_stat_activity, substring(application_name from 'weibel schema (\\d+):') as version
    where datname = current_database() and coalesce(version::integer < ${schemaVersion},
      application_name in (${UNVERSIONED}, (select reset_val from pg_settings where name = 'application_name')))
    group by 1, 2 order by 1, 2`.execute(db);
  return rows.map(
    ({ name, address, pids }) =>
      `${name}${address ? ` at ${address}` : ""} (pid ${pids.join(", ")} in pg_stat_activity)`,
  );
}
