import type { Generated } from "kysely";

export const QUEUES = [
  "validate",
  "deliver",
  "route-misaddressed",
  "process-rp",
  "batch-rp-daily",
  "respond-within-14-days",
  "dispatch",
  "api",
] as const;

export type QueueName = (typeof QUEUES)[number];

export interface WorkTable {
  id: Generated<string>;
  queue: QueueName;
  /** The id of what is to be worked on. */
  subject: string;
  traceparent: string | null;
  createdAt: Generated<Date>;
  offerAt: Generated<Date>;
  offered: Generated<boolean>;
  /** Runs that began and never ended, in success or failure. */
  starts: Generated<number>;
  failures: Generated<number>;
  lastError: string | null;
}
