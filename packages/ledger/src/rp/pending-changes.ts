import { sql } from "kysely";
import type { Db } from "../database/db.js";

/** What a clerk has entered for one action. It never changes, so what was checked is what is confirmed. */
export interface StoredPendingChange {
  id: string;
  participantId: string;
  test: boolean;
  action: string;
  fields: Record<string, string>;
  /** The name under which its table was uploaded. */
  fileName: string | null;
  createdAt: Date;
}

const COLUMNS = sql`id, participant_id, test, act as action, fields, file_name, created_at`;

/** Does nothing if the change is there already. */
export async function insertPendingChange(db: Db, change: StoredPendingChange): Promise<void> {
  const { id, participantId, test, action, fields, fileName, createdAt } = change;
  await sql`insert into rp_order values (${id}, ${participantId}, ${test}, ${action},
    ${JSON.stringify(fields)}, ${fileName}, ${createdAt}) on conflict do nothing`.execute(db);
}

export async function findPendingChange(
  db: Db,
  id: string,
): Promise<StoredPendingChange | undefined> {
  return (
    await sql<StoredPendingChange>`select ${COLUMNS} from rp_order where id = ${id}`.execute(db)
  ).rows[0];
}

/** Those that came with a table, newest first. */
export async function latestUploads(db: Db, participantId: string, limit: number) {
  const { rows } = await sql<StoredPendingChange>`select ${COLUMNS} from rp_order
    where participant_id = ${participantId} and file_name is not null
    order by created_at desc limit ${limit}`.execute(db);
  return rows;
}

/** Those on which nothing has happened since `time`. */
export async function pendingChangesIdleSince(db: Db, time: Date): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`select id from rp_order where created_at < ${time}
    and not exists (select from rp_task where subject = rp_order.id::text 
      and (heard_at >= ${time} or state = 'working'))
  `.execute(db);
  return rows.map(({ id }) => id);
}

export async function deletePendingChange(db: Db, id: string): Promise<void> {
  await sql`with tasks as (delete from rp_task where subject = ${id} returning id),
    plans as (delete from rp_task_row where task_id in (select id from tasks))
    delete from rp_order where id = ${id}`.execute(db);
}
