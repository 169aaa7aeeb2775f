import { sql } from "kysely";
import { SERVER_ID, type Server } from "../database/admission.js";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";

// The ledger counts the proofs that it has given for a logbook. An entry whose position is above
// that count was noted on a proof that the ledger no longer knows.

export interface LogbookPosition {
  /** The one that was last compared with the logbook. */
  server: string;
  position: number;
}

export async function findLogbookPosition(
  db: Db,
  id: string,
): Promise<LogbookPosition | undefined> {
  const query = sql<LogbookPosition>`select server, position::float from logbook where id = ${id}`;
  return (await query.execute(db)).rows[0];
}

export async function saveLogbookPosition(
  db: Db,
  id: string,
  { server, position }: LogbookPosition,
) {
  await sql`insert into logbook values (${id}, ${server}, ${position})
    on conflict (id) do update set server = excluded.server, position = excluded.position`.execute(
    db,
  );
}

const isOn = (id: string, server: Server) =>
  sql`id = ${id} and server = ${server.id} and server = ${SERVER_ID}`;

/**
 * Commits a write on `server`, and gives its position, or nothing if another server has answered.
 * A standby gets commits in their order, so all that could be read before is now as safe as this.
 */
export async function giveProof(db: Db, id: string, server: Server): Promise<number | undefined> {
  const { rows } = await sql<{ position: number }>`
    update logbook set position = position + 1 where ${isOn(id, server)}
    returning position::float ${PREPARED}`.execute(db);
  return rows[0]?.position;
}

export async function isStillOn(db: Db, id: string, server: Server): Promise<boolean> {
  const { rows } = await sql`select from logbook where ${isOn(id, server)} ${PREPARED}`.execute(db);
  return rows.length > 0;
}
