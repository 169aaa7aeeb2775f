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

/** A package's own events and, if a message is named, that message's too. */
export function historyOf(
  db: Db,
  { packageId, messageRow }: { packageId: string | null; messageRow?: string },
): Promise<HistoryEvent[]> {
  return db
    .selectFrom("event")
    .selectAll()
    .where(({ or, and, eb }) =>
      or([
        ...(packageId
          ? [and([eb("packageId", "=", packageId), eb("messageRow", "is", null)])]
          : []),
        ...(messageRow ? [eb("messageRow", "=", messageRow)] : []),
      ]),
    )
    .orderBy("id")
    .execute();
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
  return { id, at: at.toISOString(), type, participantId, packageId, ...detail };
}
