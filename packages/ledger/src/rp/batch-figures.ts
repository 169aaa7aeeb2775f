import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { mayStaySilent } from "./kinds.js";

export interface BatchFigures {
  toProcess: number;
  toSend: number;
  reactions: number;
  lastSuccessAt: Date | null;
  /** Since when a run that was asked for has not finished. */
  runningSince: Date | null;
}

const booksOf = (participantIds: string[]) =>
  sql`book_id in (select id from rp_book where participant_id = any(${participantIds}::text[]))`;

/** Where premium reduction stands for these participants. */
export function batchFigures(db: Db, participantIds: string[]): Promise<BatchFigures> {
  const ours = booksOf(participantIds);
  const runs = sql`rp_run
    where (participant_id is null or participant_id = any(${participantIds}::text[]))`;
  return db
    .selectNoFrom([
      sql<number>`(select count(*)::integer from rp_inbox where ${ours})`.as("toProcess"),
      sql<number>`(select count(*)::integer from rp_outgoing where ${ours})`.as("toSend"),
      sql<number>`(select count(*)::integer from rp_reaction
        where ${ours} and closed_at is null)`.as("reactions"),
      sql<Date | null>`(select max(finished_at) from ${runs}
        and json_array_length(failures) = 0)`.as("lastSuccessAt"),
      sql<Date | null>`(select min(requested_at) from ${runs}
        and state <> 'done')`.as("runningSince"),
    ])
    .executeTakeFirstOrThrow();
}

/** By the calendar and not by the timer's flags, so that a timer that has stopped hides nothing. */
export async function deadlineFigures(db: Db, participantIds: string[], today: string) {
  const { rows } = await sql<{ direction: string; overdue: boolean; count: number }>`
    select direction, due_date < ${today}::date as overdue, count(*)::integer
    from rp_deadline
    where ${booksOf(participantIds)} and state <> 'answered' and due_date is not null
      and not (${mayStaySilent} and due_date < ${today}::date)
    group by 1, 2`.execute(db);
  return rows;
}
