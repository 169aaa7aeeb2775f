import { kindsWhere, rpTypes } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import type { StoredMessage } from "../mail/messages.js";

export interface ListQuery {
  /** A message's row. */
  before?: string | undefined;
  limit: number;
}

/** The inventories, statements and other big lists that came and went, newest first. */
export async function latestLists(db: Db, participantId: string, { before, limit }: ListQuery) {
  const types = kindsWhere((_, type) => type.list).map((kind) => rpTypes[kind].messageType);
  // `offset 0` keeps PostgreSQL from walking all messages by id, among which lists are rare.
  const { rows } = await sql<StoredMessage>`
    select * from message where id in (
      select id from (
        select id from message where participant_id = ${participantId}
          and state in ('accepted', 'outgoing') and message_type = any(${types}::text[])
          and body is not null and ${before ? sql`id < ${before}` : sql`true`} offset 0
      ) as lists order by id desc limit ${limit})
    order by id desc`.execute(db);
  return rows;
}

/** Numbers them on from `after`. */
export async function insertListRows(
  db: Db,
  taskId: string,
  after: number,
  rows: { vn: string }[],
) {
  await sql`insert into rp_task_row
    select ${taskId}, ${after}::integer + position, cells ->> 'vn', cells
    from json_array_elements(${JSON.stringify(rows)}) with ordinality as given(cells, position)
  `.execute(db);
}

export interface ListRowQuery {
  after: number;
  limit: number;
  vn?: string | undefined;
}

export async function listRowsOf<Row>(db: Db, taskId: string, { after, limit, vn }: ListRowQuery) {
  const { rows } = await sql<{ position: number; cells: Row }>`
    select position, cells from rp_task_row
    where task_id = ${taskId} and position > ${after} and ${vn ? sql`vn = ${vn}` : sql`true`}
    order by position limit ${limit}`.execute(db);
  return rows;
}

export async function countPeopleIn(db: Db, taskId: string): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(distinct vn)::integer from rp_task_row where task_id = ${taskId}`.execute(db);
  return rows[0]?.count ?? 0;
}

/**
 * Removes what was worked out for lists: all that is older than `expired` or whose list has been
 * pruned, and attempts that a later one had replaced by `replaced`.
 */
export async function deleteListTasks(db: Db, times: { expired: Date; replaced: Date }) {
  await sql`
    with gone as (
      delete from rp_task where step in ('read', 'reconcile') and (
        heard_at < ${times.expired}
        or subject in (select id::text from message where body is null and id = any(array(
          select subject::bigint from rp_task where step in ('read', 'reconcile'))))
        or exists (select from rp_task as later
          where (later.subject, later.step) = (rp_task.subject, rp_task.step)
            and later.attempt > rp_task.attempt and later.heard_at < ${times.replaced}))
      -- A task at work would go on writing rows, which nothing would then remove.
      and state <> 'working'
      returning id)
    delete from rp_task_row where task_id in (select id from gone)`.execute(db);
}
