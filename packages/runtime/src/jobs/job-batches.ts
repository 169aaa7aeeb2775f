import { AsyncResource } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import type { Package } from "@weibel/ledger";
import { batched } from "@weibel/ledger/database/batched";

// Packages that begin together reach each statement, commit and sync together, and can share it.
// Begun one by one, they never meet.

export const JOB_BATCH_SIZE = 48;

/** Up to this size, a payload costs less than the bookkeeping around it. */
export const SMALL_BYTES = 512 * 1024;

/** What comes in is unpacked, and a zip of a few KB may hold many MB. What goes out is only copied. */
export function isSmall(record: Package | undefined): boolean {
  if (!record) return true;
  const size = record.direction === "in" ? record.unpackedSize : record.dataSize;
  return size !== null && Number(size) <= SMALL_BYTES;
}

/** A slow member holds up the next job batch for no longer. */
const PATIENCE = 750;

/** Whoever has just been served may have more, and gets this long to join the next job batch. */
const REGROUP = 10;

/** Gives a function that starts work at once, or, while earlier work runs, with all that waits for it. */
export function jobBatches(): <T>(work: () => Promise<T>) => Promise<T> {
  const start = batched<undefined, () => Promise<void>, void>(async (_, members) => {
    const began = performance.now();
    await Promise.all(members.map((member) => member()));
    // First looks at a folder's items are over so soon that waiting would take most of the time.
    const wasQuick = performance.now() - began < 2 * REGROUP;
    if (members.length > 1 && !wasQuick) await sleep(REGROUP);
    return () => {};
  }, PATIENCE);
  return (work) =>
    new Promise((resolve, reject) => {
      // Bound, so that it stays in its caller's trace.
      const member = AsyncResource.bind(() => work().then(resolve, reject));
      void start(undefined, member);
    });
}
