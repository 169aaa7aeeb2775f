import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { addWork } from "../jobs/work.js";

export interface TaskKey {
  /** A pending change's id, or a list's message row. */
  subject: string;
  step: "check" | "carry-out" | "read" | "reconcile";
}

/** What a clerk has asked for, how far its work has come, and what came of it. */
export interface StoredTask extends TaskKey {
  id: string;
  participantId: string;
  /** Who has asked. Absent if an earlier release has stored it. */
  actor: string | null;
  attempt: number;
  state: "working" | "done" | "refused" | "failed";
  rows: number;
  /** From 0 to 1, where it is known. */
  share: number | null;
  result: unknown;
  /** When it was asked for, or has ended. */
  heardAt: Date;
}

export type NewTask = Omit<StoredTask, "state" | "rows" | "share" | "result">;

/** Records the task with its work, unless somebody has asked for this attempt already. */
export async function insertTask(tx: Db, task: NewTask, traceparent: string | null): Promise<void> {
  const { id, participantId, subject, step, attempt, actor, heardAt } = task;
  const { rows } = await sql`
    insert into rp_task (id, participant_id, subject, step, attempt, actor, heard_at)
    values (${id}, ${participantId}, ${subject}, ${step}, ${attempt}, ${actor}, ${heardAt})
    on conflict do nothing returning id`.execute(tx);
  if (rows.length > 0) await addWork(tx, { queue: "api", subject: id, traceparent });
}

export async function noteProgress(
  db: Db,
  id: string,
  { rows, share }: Pick<StoredTask, "rows" | "share">,
): Promise<void> {
  await sql`update rp_task set rows = ${rows}, share = ${share}
    where id = ${id} and state = 'working'`.execute(db);
}

/** A task ends once. Gives false if it has ended before. */
export async function endTask(
  db: Db,
  id: string,
  { state, result, heardAt }: Pick<StoredTask, "state" | "result" | "heardAt">,
): Promise<boolean> {
  const { rows } = await sql`
    update rp_task set state = ${state}, result = ${JSON.stringify(result)}, heard_at = ${heardAt}
    where id = ${id} and state = 'working' returning id`.execute(db);
  return rows.length > 0;
}

/** For work that begins anew after a crash. */
export async function clearTaskRows(db: Db, id: string): Promise<void> {
  await sql`delete from rp_task_row where task_id = ${id}`.execute(db);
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
