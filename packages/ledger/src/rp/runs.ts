import { type Selectable, sql, type Updateable } from "kysely";
import type { Db } from "../database/db.js";
import { addWork } from "../jobs/work.js";
import type { BundleTable, RunTable } from "./tables.js";

export type Run = Selectable<RunTable>;

/** Tells a run from a package among the subjects of process-rp. */
export const RUN_SUBJECT = "run ";

export async function insertRun(
  tx: Db,
  run: Pick<Run, "id" | "participantId" | "scheduled" | "requestedAt">,
  traceparent: string | null,
): Promise<void> {
  await tx
    .insertInto("rpRun")
    .values({ ...run, state: "processing" })
    .execute();
  await addWork(tx, { queue: "process-rp", subject: RUN_SUBJECT + run.id, traceparent });
}

export function findRun(db: Db, id: string): Promise<Run | undefined> {
  return db.selectFrom("rpRun").selectAll().where("id", "=", id).executeTakeFirst();
}

/** Newest first. */
export function latestRuns(db: Db, participantIds: string[], limit: number): Promise<Run[]> {
  return db
    .selectFrom("rpRun")
    .selectAll()
    .where(
      sql<boolean>`(participant_id is null or participant_id = any(${participantIds}::text[]))`,
    )
    .orderBy("id", "desc")
    .limit(limit)
    .execute();
}

/** Gives false if the run has left the state `from` already. */
export async function advanceRun(
  tx: Db,
  id: string,
  from: Run["state"],
  change: Updateable<RunTable>,
) {
  const { numUpdatedRows } = await tx
    .updateTable("rpRun")
    .set(change)
    .where("id", "=", id)
    .where("state", "=", from)
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}

/** How many messages were applied, and how many decrees and stops have got each answer. */
export type RunCounts = Record<"processed" | "confirmed" | "declined", number>;

export async function countProcessed(tx: Db, id: string, counts: RunCounts): Promise<void> {
  await sql`update rp_run set processed = processed + ${counts.processed},
    confirmed = confirmed + ${counts.confirmed}, declined = declined + ${counts.declined}
    where id = ${id}`.execute(tx);
}

export async function insertBundle(tx: Db, bundle: BundleTable): Promise<void> {
  await tx.insertInto("rpBundle").values(bundle).execute();
}

/** For a package that was recorded before its zip was written. */
export async function recordPayload(
  tx: Db,
  { id, size, sha256 }: { id: string; size: number; sha256: string },
) {
  await tx
    .updateTable("package")
    .set({ dataSize: String(size), dataSha256: sha256 })
    .where("id", "=", id)
    .execute();
}

export function bundlesOfRun(db: Db, runId: string) {
  return db
    .selectFrom("rpBundle")
    .innerJoin("package", "package.id", "rpBundle.packageId")
    .select([
      "packageId",
      "participantId",
      "partnerId as recipientId",
      "messageType",
      "messages",
      "state",
    ])
    .where("runId", "=", runId)
    .orderBy("packageId")
    .execute();
}

/** The last day whose scheduled run was started. Absent until the schedule has been seen once. */
export async function lastScheduledDay(db: Db): Promise<string | undefined> {
  const { rows } = await sql<{ lastDay: string }>`select last_day from rp_schedule`.execute(db);
  return rows[0]?.lastDay;
}

/** A new installation has missed nothing. */
export async function startSchedule(db: Db, day: string): Promise<void> {
  await sql`insert into rp_schedule (last_day) values (${day}) on conflict do nothing`.execute(db);
}

/** Gives true to one caller, if the run of `dueDay` is still to come. It then counts as today's. */
export async function claimScheduledDay(tx: Db, dueDay: string, today: string): Promise<boolean> {
  const { rows } = await sql`update rp_schedule set last_day = ${today}
    where last_day < ${dueDay}::date returning last_day`.execute(tx);
  return rows.length > 0;
}

/** Whether any of a run's bundles still has a job to come, other than a resending. */
export async function hasWorkForBundles(db: Db, runId: string): Promise<boolean> {
  const { rows } = await sql`select from work join rp_bundle on subject = package_id::text
    where run_id = ${runId} limit 1`.execute(db);
  return rows.length > 0;
}
