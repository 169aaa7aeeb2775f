import { sql } from "kysely";
import type { Db } from "../database/db.js";

export interface TaskKey {
  /** A pending change's id, or a list's message row. */
  subject: string;
  step: "check" | "carry-out" | "read" | "reconcile";
}

/** Work that outlasts the request that asked for it. Every replica can tell how far it is. */
export interface StoredTask extends TaskKey {
  id: string;
  participantId: string;
  attempt: number;
  state: "working" | "done" | "refused" | "failed";
  rows: number;
  /** From 0 to 1, where it is known. */
  share: number | null;
  result: unknown;
  /** When its process last gave a sign of life. */
  heardAt: Date;
}

export type NewTask = TaskKey & Pick<StoredTask, "id" | "participantId" | "attempt" | "heardAt">;

/** Gives false if somebody has begun this attempt already. */
export async function claimTask(db: Db, task: NewTask): Promise<boolean> {
  const { id, participantId, subject, step, attempt, heardAt } = task;
  const { rows } = await sql`
    insert into rp_task (id, participant_id, subject, step, attempt, heard_at)
    values (${id}, ${participantId}, ${subject}, ${step}, ${attempt}, ${heardAt})
    on conflict do nothing returning id`.execute(db);
  return rows.length > 0;
}

export type TaskReport = Pick<StoredTask, "state" | "rows" | "share" | "result" | "heardAt">;

/** A report that is overtaken by the last one changes nothing. */
export async function reportTask(db: Db, id: string, report: TaskReport): Promise<void> {
  const { state, rows, share, result, heardAt } = report;
  await sql`update rp_task set state = ${state}, rows = ${rows}, share = ${share},
      result = ${JSON.stringify(result)}, heard_at = ${heardAt}
    where id = ${id} and state = 'working'`.execute(db);
}

export async function findTask(db: Db, id: string): Promise<StoredTask | undefined> {
  return (await sql<StoredTask>`select * from rp_task where id = ${id}`.execute(db)).rows[0];
}

export async function latestTask(db: Db, key: TaskKey): Promise<StoredTask | undefined> {
  const { rows } = await sql<StoredTask>`select * from rp_task
    where subject = ${key.subject} and step = ${key.step} order by attempt desc limit 1`.execute(
    db,
  );
  return rows[0];
}
