import { setTimeout as sleep } from "node:timers/promises";
import { dueWork } from "@weibel/ledger";
import { OperatorError } from "./errors.js";
import type { Gateway } from "./gateway.js";
import { Gate } from "./jobs/gate.js";
import { jobRunner } from "./jobs/runner.js";
import type { JobHandler } from "./worker.js";

/**
 * Does the ledger's work in this process, without a queue, until `isDone`. Workers that are
 * running share in it under the same locks. A job that fails here is left to be tried again, and its error is thrown.
 */
export async function workOff(
  gateway: Gateway,
  handlers: JobHandler[],
  isDone: () => Promise<boolean>,
) {
  const gate = new Gate();
  const runners = new Map(
    handlers.map((handler) => [handler.queue, jobRunner(gateway, handler, gate)]),
  );
  let tried = new Set<string>();
  while (!(await isDone())) {
    const due = await dueWork(gateway.ledger.db, [...runners.keys()]);
    // Nothing new is due, so the rest is in another process's hands, or waits for its time.
    if (due.every(({ id }) => tried.has(id))) await sleep(50);
    tried = new Set(due.map(({ id }) => id));
    for (const { id, queue } of due) {
      await runners
        .get(queue)?.({ workId: id })
        .catch((error: Error) => {
          throw new OperatorError(
            `${queue} failed (${error.message}). The workers will try again.`,
          );
        });
    }
  }
}
