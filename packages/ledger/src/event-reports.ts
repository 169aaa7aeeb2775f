import { type Generated, type Insertable, sql } from "kysely";
import type { Db } from "./connection.js";

/** A partner's `eventReport`, and the message of ours that it is about. */
export interface EventReportTable {
  messageRow: string;
  /** Absent if it names no message that we have sent. */
  aboutRow: string | null;
  negative: boolean;
  codes: string[];
  /** A person has dealt with it. Only a negative one waits for that. */
  dismissed: Generated<boolean>;
}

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
