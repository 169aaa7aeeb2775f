import type { QueueName } from "@weibel/ledger";
import type { FastifyInstance } from "fastify";
import type { Gateway } from "./gateway.js";
import type { Queues } from "./jobs/queues.js";
import type { Loop } from "./loop.js";
import type { Metrics } from "./metrics.js";

export interface JobHandler {
  queue: QueueName;
  /** May run more than once for a subject. After a throw it is tried again, with growing pauses. */
  handle(subject: string): Promise<void>;
  /** Small jobs run in job batches, and `jobs.concurrency` limits only the others. Without it, none is small. */
  isSmall?(subject: string): Promise<boolean>;
  /** Settles a subject that has killed its worker again and again. Without it, the work is set aside. */
  giveUp?(subject: string): Promise<void>;
}

export interface WorkerTools {
  queues: Queues;
  metrics: Metrics;
  /** Puts new work on its queue now, and not at the relay's next turn. */
  relayNow(): void;
}

export interface WorkerParts {
  jobs?: JobHandler[];
  loops?: Loop[];
  routes?(server: FastifyInstance): Promise<void>;
}

export interface WorkerDefinition {
  name: string;
  create(gateway: Gateway, tools: WorkerTools): WorkerParts | Promise<WorkerParts>;
}
