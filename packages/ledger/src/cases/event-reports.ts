import { type Insertable, sql } from "kysely";
import type { Db } from "../database/db.js";
import type { EventReportTable } from "./tables.js";

export async function insertEventReport(db: Db, report: Insertable<EventReportTable>) {
  await db.insertInto("eventReport").values(report).execute();
  // A report names nobody itself, and a clerk looks for it by the person.
  await sql`update message set (vn, name) = (about.vn, about.name) from message as about
    where message.id = ${report.messageRow} and about.id = ${report.aboutRow} and message.vn is null`.execute(
    db,
  );
}

/** The reports on a message of ours, or the one that a received message is. Oldest first. */
export function eventReportsOf(db: Db, messageRow: string) {
  return db
    .selectFrom("eventReport")
    .innerJoin("message", "message.id", "messageRow")
    .select(["messageRow", "aboutRow", "negative", "dismissed", "retracted"])
    .select(["packageId", "body", "createdAt"])
    .where(({ or, eb }) => or([eb("aboutRow", "=", messageRow), eb("messageRow", "=", messageRow)]))
    .orderBy("messageRow")
    .execute();
}

export async function retractEventReports(db: Db, messageRows: string[]): Promise<void> {
  await sql`update event_report set retracted = true, dismissed = true
    where message_row = any(${messageRows}::bigint[])`.execute(db);
}

/**
 * Takes negative reports off the list, or puts them back: those in a package, or those about a
 * message. Gives the package of the message that each is about.
 */
export async function markEventReports(
  db: Db,
  which: { packageId: string } | { aboutRow: string },
  change: "dismissed" | "reopened",
  at: Date,
) {
  const dismissed = change === "dismissed";
  const { rows } = await sql<{ sendingId: string | null }>`
    with marked as (
      update event_report set dismissed = ${dismissed} from message
      where id = message_row and negative and not retracted and dismissed <> ${dismissed}
        and ${"aboutRow" in which ? sql`about_row = ${which.aboutRow}` : sql`package_id = ${which.packageId}`}
      returning id, participant_id, package_id, about_row
    ), history as (
      insert into event (at, type, participant_id, package_id, message_row)
      select ${at}, ${`message.${change}`}, participant_id, package_id, id from marked)
    select (select package_id from message where id = about_row) as sending_id from marked`.execute(
    db,
  );
  return rows.map(({ sendingId }) => sendingId);
}
