import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { sharedWrite } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";
import type { EventKind } from "./event-types.js";
import type { EventTable } from "./tables.js";

export type HistoryEvent = Selectable<EventTable>;

export type NewEvent = EventKind & {
  at: Date;
  participantId: string | null;
  packageId?: string | null;
  messageRow?: string | null;
  deliveryId?: string | null;
};

/** The default of `xid`, worked out once for a statement and not for each of its rows. */
export const feedXid = sql`(select feed_xid(pg_current_xact_id()))`;

export const recordEvent = sharedWrite<NewEvent>((db, events) => {
  const rows = unnestRows(events, {
    ...{ at: "timestamptz", type: "text", participantId: "text", packageId: "uuid" },
    ...{ messageRow: "bigint", deliveryId: "uuid", detail: "jsonb" },
  });
  return sql`
    insert into event (xid, at, type, participant_id, package_id, message_row, delivery_id, detail)
    select ${feedXid}, * from ${rows} ${PREPARED}`.execute(db);
});

/** What something's history is made of. */
export interface Subject {
  /** Their own events, and not those of their messages. */
  packageIds?: (string | null | undefined)[];
  messageRows?: string[];
  /** The keys of lines of the work list. A webhook call goes by the id of its delivery. */
  lines?: string[];
}

/** Selects the ids of its events. An index answers each part. */
export function eventsOf({ packageIds = [], messageRows = [], lines = [] }: Subject) {
  return sql`
    select id from event where package_id = any(${packageIds}::uuid[]) and message_row is null
    union all select id from event where message_row = any(${messageRows}::bigint[])
    union all select id from event
    where coalesce(detail ->> 'line', detail ->> 'deliveryId') = any(${lines}::text[])
      and (type like 'line.%' or type in ('webhook.failed', 'webhook.queued', 'webhook.dismissed'))`;
}

/** Oldest first, each with the note that a person has left with it. */
export async function historyOf(db: Db, subject: Subject) {
  const { rows } = await sql<HistoryEvent & { note: string | null }>`
    select *, (select note from line_note where id = (detail ->> 'noteId')::uuid) from event
    where id = any(array(${eventsOf(subject)})) order by id`.execute(db);
  return rows;
}

export function eventsOfDelivery(db: Db, deliveryId: string, after: string, limit: number) {
  return db
    .selectFrom("event")
    .selectAll()
    .where("deliveryId", "=", deliveryId)
    .where("id", ">", after)
    .orderBy("id")
    .limit(limit)
    .execute();
}

/** An event as the business application and the API see it. */
export function eventJson({ id, at, type, participantId, packageId, detail }: HistoryEvent) {
  return {
    id,
    at: at.toISOString(),
    type,
    participantId,
    packageId,
    ...detail,
  };
}
