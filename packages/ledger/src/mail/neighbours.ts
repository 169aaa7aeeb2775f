import { sql } from "kysely";
import type { Db } from "../database/db.js";
import type { StoredMessage } from "./messages.js";

export type Neighbour = StoredMessage & {
  /** For a decree or a stop, the answer that has confirmed or declined it. */
  answerRow: string | null;
};

const NEAREST = 200;

/** A message with those that may be its request or its answer: its case's, and its person's. Oldest first. */
export async function neighboursOf(
  db: Db,
  { id, caseId, vn, participantId, test }: StoredMessage,
  referenceMessageId: string | undefined,
): Promise<Neighbour[]> {
  const { rows } = await sql<Neighbour>`
    select * from (
      select message.*, answer_row from message left join verdict on request_row = id
      where id = any(array(
          select ${id}::bigint
          union select answer_row from verdict where request_row = ${id}
          union select id from message where message_id = ${referenceMessageId ?? null}
          union select id from message where ${caseId ? sql`case_id = ${caseId}` : sql`vn = ${vn}`}))
        and participant_id = ${participantId} and test = ${test} and state in ('accepted', 'outgoing')
      order by abs(id - ${id}) limit ${NEAREST}) as nearest
    order by id`.execute(db);
  return rows;
}
