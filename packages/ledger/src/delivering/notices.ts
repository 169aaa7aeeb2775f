import type { Db } from "../database/db.js";
import { newId } from "../database/ids.js";
import { type NewEvent, recordEvent } from "../events/history.js";
import { planDelivery } from "./deliveries.js";

export const EVENTS_FOLDER = "events";

/** Plans a delivery of events. Those recorded with the id that it gives are its contents. */
export async function planNotice(
  db: Db,
  participantId: string,
  at: Date,
  traceparent: string | null = null,
  id = newId(),
) {
  await planDelivery(
    db,
    { id, participantId, folder: EVENTS_FOLDER, packageId: null, createdAt: at },
    traceparent,
  );
  return id;
}

/** Records an event in the history, and tells the business application of it. */
export async function announce(
  db: Db,
  event: NewEvent,
  traceparent: string | null = null,
  to = event.participantId,
): Promise<void> {
  const deliveryId = to && (await planNotice(db, to, event.at, traceparent));
  await recordEvent(db, { ...event, deliveryId });
}
