import { type Insertable, sql } from "kysely";
import type { Db } from "../database/db.js";
import type { EventReportTable } from "./tables.js";

export async function insertEventReport(db: Db, report: Insertable<EventReportTable>) {
  await db.insertInto("eventReport").values(report).execute();
}

/** The reports on a message of ours, or the one that a received message is. Oldest first. */
export function eventReportsOf(db: Db, messageRow: string) {
  return db
    .selectFrom("eventReport")
    .innerJoin("message", "message.id", "messageRow")
    .select(["messageRow", "aboutRow", "negative", "dismissed", "packageId", "body", "createdAt"])
    .where(({ or, eb }) => or([eb("aboutRow", "=", messageRow), eb("messageRow", "=", messageRow)]))
    .orderBy("messageRow")
    .execute();
}

/** Takes a package's negative reports off the list. Gives how many they were. */
export async function dismissEventReports(db: Db, packageId: string, at: Date): Promise<number> {
  const { numAffectedRows } = await sql`
    with dismissed as (
      update event_report set dismissed = true from message
      where id = message_row and package_id = ${packageId} and negative and not dismissed
      returning id, participant_id)
    insert into event (at, type, participant_id, package_id, message_row)
    select ${at}, 'message.dismissed', participant_id, ${packageId}, id from dismissed`.execute(db);
  return Number(numAffectedRows);
}
