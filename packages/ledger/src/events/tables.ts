import type { Generated, JSONColumnType } from "kysely";
import type { EventType } from "./event-types.js";

/** Ids, codes and dates only: the history is never pruned, so it holds no personal data. */
export type EventDetail = Record<string, string | boolean | string[] | null | undefined>;

export interface EventTable {
  id: Generated<string>;
  xid: Generated<string>;
  at: Date;
  type: EventType;
  /** Who has asked for it, as the audit trail names them. Absent for what Weibel does by itself. */
  actor: Generated<string | null>;
  participantId: string | null;
  packageId: string | null;
  messageRow: string | null;
  /** The delivery that tells the business application of this event. */
  deliveryId: string | null;
  detail: JSONColumnType<EventDetail | null, string | null>;
}
