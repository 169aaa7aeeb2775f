import { succeedsWithin } from "../timeout.js";

// The packages of a job batch leave a shared statement together, but their files take different
// times. If each went on as soon as it could, they would need a dozen statements for the next one.

/** A large file, or a volume that hangs, holds up the others for no longer. */
const PATIENCE = 250;

let forming: { works: Promise<unknown>[]; ended: Promise<unknown> } | undefined;

/** For work on files. It ends together with all other such work that the same event has begun. */
export async function inStep<T>(work: Promise<T>): Promise<T> {
  forming ??= newGroup();
  // Its failure is handled below, but perhaps not in time for Node to see that.
  forming.works.push(work.catch(() => {}));
  await forming.ended;
  return work;
}

function newGroup() {
  const works: Promise<unknown>[] = [];
  // A tick comes when all the promises that one event has settled have run their callbacks.
  const ended = new Promise((resolve) => process.nextTick(resolve)).then(() => {
    forming = undefined;
    return works.length > 1 && succeedsWithin(PATIENCE, Promise.all(works));
  });
  return { works, ended };
}
