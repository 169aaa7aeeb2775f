import { sql } from "kysely";
import type { Db } from "./connection.js";
import type { QueueName } from "./work.js";

// A package's way through the workers. It is the part of its trace that needs no tracing service.

export interface Timing {
  startedAt: Date;
  milliseconds: number;
}

export interface Step extends Timing {
  worker: QueueName | "ingest";
  /** Attempts that failed before this one. */
  failures: number;
}

/** For `ingest`, which has no queue. `finishWork` records the steps of the other workers. */
export async function recordIngestStep(db: Db, packageId: string, timing: Timing): Promise<void> {
  await sql`insert into step (package_id, worker, started_at, milliseconds)
    values (${packageId}, 'ingest', ${timing.startedAt}, ${timing.milliseconds})`.execute(db);
}

/** The packages that a `work` row is for: its subject is one, a delivery of one, or the run that bundled some. */
export const packagesOfWork = sql`lateral (
  select concerned.id
  from (select case when subject ~ '^[0-9a-f-]{36}$' then subject::uuid end as id) as given, lateral (
    select id from package where id = given.id
    union select package_id from delivery where id = given.id and package_id is not null
    union select package_id from rp_bundle where run_id = given.id) as concerned)`;

/** In the order in which they began. */
export async function stepsOf(db: Db, packageId: string): Promise<Step[]> {
  const { rows } = await sql<Step>`
    select worker, started_at, milliseconds, failures from step
    where package_id = ${packageId} order by started_at, id`.execute(db);
  return rows;
}

/** The work that is yet to be done for a package. */
export async function stepsAhead(db: Db, packageId: string) {
  const { rows } = await sql<{ worker: QueueName; failures: number; lastError: string | null }>`
    select queue as worker, failures, last_error from work
    where subject = any(array(
      select ${packageId}::text union select id::text from delivery where package_id = ${packageId}))
    order by id`.execute(db);
  return rows;
}
