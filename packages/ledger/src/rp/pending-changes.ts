import { sql } from "kysely";
import type { Db } from "../database/db.js";

/** What a clerk has entered for one act. It never changes, so what was checked is what is confirmed. */
export interface StoredOrder {
  id: string;
  participantId: string;
  test: boolean;
  act: string;
  fields: Record<string, string>;
  /** The name under which its table was uploaded. */
  fileName: string | null;
  createdAt: Date;
}

/** Does nothing if the order is there already. */
export async function insertOrder(db: Db, order: StoredOrder): Promise<void> {
  const { id, participantId, test, act, fields, fileName, createdAt } = order;
  await sql`insert into rp_order values (${id}, ${participantId}, ${test}, ${act},
    ${JSON.stringify(fields)}, ${fileName}, ${createdAt}) on conflict do nothing`.execute(db);
}

export async function findOrder(db: Db, id: string): Promise<StoredOrder | undefined> {
  return (await sql<StoredOrder>`select * from rp_order where id = ${id}`.execute(db)).rows[0];
}

/** The orders that came with a table, newest first. */
export async function latestUploads(db: Db, participantId: string, limit: number) {
  const { rows } = await sql<StoredOrder>`select * from rp_order
    where participant_id = ${participantId} and file_name is not null
    order by created_at desc limit ${limit}`.execute(db);
  return rows;
}

/** Those on which nothing has happened since `time`. */
export async function ordersIdleSince(db: Db, time: Date): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`select id from rp_order where created_at < ${time}
    and not exists (select from rp_task where subject = rp_order.id::text and heard_at >= ${time})
  `.execute(db);
  return rows.map(({ id }) => id);
}

export async function deleteOrder(db: Db, id: string): Promise<void> {
  await sql`with tasks as (delete from rp_task where subject = ${id})
    delete from rp_order where id = ${id}`.execute(db);
}
