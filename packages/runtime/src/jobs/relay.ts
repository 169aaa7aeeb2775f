import { setTimeout as sleep } from "node:timers/promises";
import { QUEUES, type QueueName, takeDueWork, type Work } from "@weibel/ledger";
import type { Gateway } from "../gateway.js";
import type { Loop } from "../loop.js";
import { JOB_BATCH_SIZE } from "./job-batches.js";
import type { Queues } from "./queues.js";

const BATCH = 500;
/** While work trickles in, the relay lets it gather for a larger job batch: so long for each piece that it has just offered. */
const GATHER_EACH = 30;
const GATHER_LONGEST = 300;

/** Puts the ledger's work on BullMQ, and offers again what stays unfinished. */
export function relay({ ledger, config }: Gateway, queues: Queues): Loop {
  const { offerAgain } = config.jobs;
  let nextSweep = 0;

  async function offerDue(offered: boolean, names: readonly QueueName[]): Promise<number> {
    if (names.length === 0) return 0;
    const due = await takeDueWork(ledger.db, {
      offered,
      queues: names,
      limit: BATCH,
      again: offerAgain,
    });
    due.sort((a, b) => (BigInt(a.id) < BigInt(b.id) ? -1 : 1));
    for (const name of names) {
      const jobs = due.filter((work) => work.queue === name).map(jobOf);
      if (jobs.length > 0) await queues.get(name).addBulk(jobs);
    }
    return due.length;
  }

  return {
    name: "relay",
    pause: 200,
    async turn(stopping) {
      if (!queues.connected) return;
      let offered: number;
      do offered = await offerDue(false, QUEUES);
      while (offered === BATCH && !stopping.aborted);
      if (offered > 2 && offered < JOB_BATCH_SIZE / 2)
        await sleep(Math.min(offered * GATHER_EACH, GATHER_LONGEST));
      if (performance.now() < nextSweep) return;
      nextSweep = performance.now() + Math.min(offerAgain, 1000);
      // A long queue has not been emptied, and needs no second copy of itself.
      const lengths = await Promise.all(QUEUES.map((name) => queues.get(name).getWaitingCount()));
      await offerDue(
        true,
        QUEUES.filter((_, index) => (lengths[index] ?? 0) < BATCH),
      );
    },
  };
}

function jobOf({ id, queue, failures }: Work) {
  // The same id makes a second offer a no-op. BullMQ refuses integers and colons.
  return { name: queue, data: { workId: id }, opts: { jobId: `work-${id}-${failures}` } };
}
