import { type RawBuilder, sql } from "kysely";
import type { Db } from "../database/db.js";
import type { QueueName } from "../jobs/tables.js";

export interface Facts {
  /** Our participants who answer premium-reduction requests. */
  insurers: string[];
}

/** Something that is true of the ledger after every commit, whatever work is under way. */
export interface Invariant {
  id: string;
  holds: string;
  /** What the ids of its offenders are ids of. */
  names: string;
  /** Selects one `id` for each violation. It must join as sets do, and never scan once a row. */
  offenders(facts: Facts): RawBuilder<unknown>;
}

export interface Offenders {
  violations: number;
  ids: string[];
}

export const hasNoWork = (queue: QueueName, subject: string) =>
  sql`not exists (select from work where queue = ${queue} and subject = ${sql.ref(subject)}::text)`;

/** All in one snapshot, which blocks no worker. Of each invariant's offenders, `shown` are named. */
export function findOffenders(
  db: Db,
  invariants: readonly Invariant[],
  facts: Facts,
  shown: number,
) {
  return db
    .transaction()
    .setIsolationLevel("repeatable read")
    .setAccessMode("read only")
    .execute(async (tx) => {
      // Statistics that lag behind an import would have it scan one big table for each row of another.
      await sql`set local enable_nestloop = off`.execute(tx);
      const results: (Omit<Invariant, "offenders"> & Offenders)[] = [];
      for (const { offenders, ...invariant } of invariants) {
        const { rows } = await sql<{ id: string; total: number }>`
          select id::text, (count(*) over ())::integer as total from (${offenders(facts)}) as found
          order by found.id limit ${shown}`.execute(tx);
        results.push({
          ...invariant,
          violations: rows[0]?.total ?? 0,
          ids: rows.map(({ id }) => id),
        });
      }
      return results;
    });
}
