import type { Generated } from "kysely";

/** One folder that appears for the business application. */
export interface DeliveryTable {
  id: string;
  participantId: string;
  /** The message type, or `events`. */
  folder: string;
  packageId: string | null;
  /** Where the folder stands ready. Once this is set, it is never built again. */
  staging: string | null;
  createdAt: Date;
  deliveredAt: Date | null;
}

/** The call that tells the business application of one delivered folder. */
export interface WebhookCallTable {
  id: string;
  deliveryId: string;
  state: "due" | "done" | "failed" | "dismissed";
  attempts: Generated<number>;
  lastError: string | null;
  traceparent: string | null;
  /** Of the next attempt, or of the last one. */
  dueAt: Date;
}
