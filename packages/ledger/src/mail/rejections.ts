import { sql } from "kysely";
import type { Db } from "../database/db.js";
import type { Resolving } from "../events/event-types.js";
import { replacementOf } from "../sending/fate.js";
import type { StoredMessage } from "./messages.js";

type Resolution = StoredMessage["resolution"];

export interface RejectionChange {
  from: Resolution;
  to: Resolution;
  /** Recorded as `message.<event>` in the history of each. */
  event: Resolving;
  at: Date;
  /** By default, all of the package. */
  rows?: string[];
  /** Leaves out the messages that were rejected for this rule. */
  exceptRule?: string;
}

/** Changes what is being done about a package's rejected messages. Gives how many they were. */
export async function resolveRejections(db: Db, packageId: string, change: RejectionChange) {
  const { from, to, event, at, rows, exceptRule = "" } = change;
  const { numAffectedRows } = await sql`
    with resolved as (
      update message set resolution = ${to}
      where package_id = ${packageId} and state = 'rejected'
        and resolution is not distinct from ${from}::text and not ${exceptRule} = any(rules)
        and ${rows ? sql`id = any(${rows}::bigint[])` : sql`true`}
      returning id, participant_id)
    insert into event (at, type, participant_id, package_id, message_row)
    select ${at}, ${`message.${event}`}, participant_id, ${packageId}, id from resolved`.execute(
    db,
  );
  return Number(numAffectedRows);
}

export function rejectionsToReprocess(db: Db, packageId: string) {
  return db
    .selectFrom("message")
    .select(["id", "entry", "rules"])
    .where("packageId", "=", packageId)
    .where("resolution", "=", "reprocessing")
    .execute();
}

/** Makes a released message one that is delivered and can be answered. Its findings stay. */
export async function acceptForInformation(db: Db, id: string): Promise<void> {
  await db
    .updateTable("message")
    .set({ state: "accepted", forInformation: true })
    .where("id", "=", id)
    .execute();
}

/** What the last check of a package has made of the messages that it recorded after `afterRow`. */
export async function recheckedMessages(db: Db, packageId: string, afterRow: string) {
  const { rows } = await sql<{ state: StoredMessage["state"]; count: number }>`
    select state, count(*)::integer from message
    where package_id = ${packageId} and id > ${afterRow} and state <> 'rejected' group by state`.execute(
    db,
  );
  return (state: StoredMessage["state"]) => rows.find((row) => row.state === state)?.count ?? 0;
}

export async function lastMessageRow(db: Db): Promise<string> {
  const last = await db
    .selectFrom("message")
    .select("id")
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  return last?.id ?? "0";
}

/** Those that nobody has dealt with, and with `rule` only those that have a finding of it. */
export async function openRejectionRows(
  db: Db,
  packageId: string,
  rule?: string,
): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    select id from message where package_id = ${packageId} and state = 'rejected' and resolution is null
      and ${rule ? sql`${rule} = any(rules)` : sql`true`} order by id`.execute(db);
  return rows.map(({ id }) => id);
}

/** A rejected message that is passed on claims its id if that is free, until a sound copy comes. */
export async function lendClaim(tx: Db, messageRow: string, claim: string): Promise<void> {
  await sql`update message set claim = ${claim}
    where id = ${messageRow} and not exists (select from message where claim = ${claim})`.execute(
    tx,
  );
}

export async function takeBackClaims(tx: Db, messageRows: string[]): Promise<void> {
  await sql`update message set claim = null where id = any(${messageRows}::bigint[])`.execute(tx);
}

/** The rejected messages with these ids that a person has released or forwarded. */
export function findPassedOn(db: Db, participantId: string, messageIds: string[]) {
  return db
    .selectFrom("message")
    .select(["id", "partnerId", "digest"])
    .where("messageId", "=", sql<string>`any(${messageIds}::text[])`)
    .where("participantId", "=", participantId)
    .where("resolution", "in", ["released", "forwarded"])
    .execute();
}

/** Whether a person has dismissed a rejected message or a negative report of this package. */
export async function hasDismissedMessages(db: Db, packageId: string): Promise<boolean> {
  const { rows } = await sql`
    select from message left join event_report on message_row = id
    where package_id = ${packageId} and (resolution = 'dismissed' or dismissed and not retracted
      and (select ${replacementOf("about")} from message as about where id = about_row) is null)
    limit 1`.execute(db);
  return rows.length > 0;
}
