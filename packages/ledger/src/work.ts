import { type Generated, type Selectable, sql } from "kysely";
import type { Db } from "./connection.js";
import { packagesOfWork, type Timing } from "./steps.js";

// Work is written in the transaction that causes it and deleted when it is done. The queue only
// ever carries copies. These times are the database's: they pace retries and decide nothing.

export const QUEUES = [
  "validate",
  "deliver",
  "route-misaddressed",
  "process-rp",
  "batch-rp-daily",
  "respond-within-14-days",
  "dispatch",
] as const;
export type QueueName = (typeof QUEUES)[number];

export interface WorkTable {
  id: Generated<string>;
  queue: QueueName;
  /** The id of what is to be worked on. */
  subject: string;
  traceparent: string | null;
  createdAt: Generated<Date>;
  offerAt: Generated<Date>;
  offered: Generated<boolean>;
  /** Runs that began and never ended, in success or failure. */
  starts: Generated<number>;
  failures: Generated<number>;
  lastError: string | null;
}

export type Work = Selectable<WorkTable>;

const after = (milliseconds: number) => sql<Date>`now() + ${milliseconds} * interval '1 ms'`;

export async function addWork(
  db: Db,
  work: Pick<Work, "queue" | "subject" | "traceparent">,
  delay = 0,
): Promise<void> {
  await db
    .insertInto("work")
    .values({ ...work, offerAt: after(delay) })
    .execute();
}

/** Takes work that is due, new or offered before, and sets when to offer it once more. */
export function takeDueWork(
  db: Db,
  options: { offered: boolean; queues: readonly QueueName[]; limit: number; again: number },
): Promise<Work[]> {
  const due = db
    .selectFrom("work")
    .select("id")
    .where("offered", "=", options.offered)
    .where("offerAt", "<=", after(0))
    .where("queue", "in", options.queues)
    .orderBy("offerAt")
    .limit(options.limit)
    .forUpdate()
    .skipLocked();
  return db
    .updateTable("work")
    .set({ offered: true, offerAt: after(options.again) })
    .where("id", "=", sql<string>`any(array(${due}))`)
    .returningAll()
    .execute();
}

export function findWork(db: Db, id: string): Promise<Work | undefined> {
  return db.selectFrom("work").selectAll().where("id", "=", id).executeTakeFirst();
}

/** Gives nothing for work that is done already. */
export function startWork(db: Db, id: string): Promise<Work | undefined> {
  return db
    .updateTable("work")
    .set({ starts: sql`starts + 1` })
    .where("id", "=", id)
    .returningAll()
    .executeTakeFirst();
}

/** What remains of the work is a step on the way of its package. */
export async function finishWork(db: Db, id: string, timing: Timing): Promise<void> {
  await sql`
    with done as (delete from work where id = ${id} returning *)
    insert into step (package_id, worker, started_at, milliseconds, failures)
    select package.id, queue, ${timing.startedAt}, ${timing.milliseconds}, failures
    from done, ${packagesOfWork} as package`.execute(db);
}

/** With an `error` it counts as a failure, and the count of unended runs is set to `starts`. */
export async function postponeWork(db: Db, id: string, delay: number, error?: string, starts = 0) {
  const failure = error && { starts, failures: sql<number>`failures + 1`, lastError: error };
  await db
    .updateTable("work")
    .set({ offered: false, offerAt: after(delay), ...failure })
    .where("id", "=", id)
    .execute();
}

/** Work that may be done now, whether or not it is on a queue. */
export function dueWork(db: Db, queues: readonly QueueName[]): Promise<Work[]> {
  return db
    .selectFrom("work")
    .selectAll()
    .where("queue", "in", queues)
    .where(({ or, eb }) => or([eb("offered", "=", true), eb("offerAt", "<=", after(0))]))
    .orderBy("id")
    .limit(20)
    .execute();
}

/** Those of the subjects that still have work on the queue. */
export async function subjectsWithWork(db: Db, queue: QueueName, subjects: string[]) {
  const rows = await db
    .selectFrom("work")
    .select("subject")
    .where("queue", "=", queue)
    .where("subject", "=", sql<string>`any(${subjects}::text[])`)
    .execute();
  return new Set(rows.map(({ subject }) => subject));
}
