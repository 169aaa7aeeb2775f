import { type Generated, type JSONColumnType, type Selectable, sql } from "kysely";
import type { Db } from "./connection.js";
import type { EventKind, EventType } from "./event-types.js";
import { given } from "./given.js";
import { PREPARED } from "./prepared.js";
import { sharedWrite } from "./sharing.js";

/** Ids, codes and dates only: the history is never pruned, so it holds no personal data. */
export type EventDetail = Record<string, string | boolean | string[] | null | undefined>;

export interface EventTable {
  id: Generated<string>;
  xid: Generated<string>;
  at: Date;
  type: EventType;
  participantId: string | null;
  packageId: string | null;
  messageRow: string | null;
  /** The delivery that tells the business application of this event. */
  deliveryId: string | null;
  detail: JSONColumnType<EventDetail | null, string | null>;
}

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
  const rows = given(events, {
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
