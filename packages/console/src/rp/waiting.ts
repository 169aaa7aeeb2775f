import { setTimeout as sleep } from "node:timers/promises";
import type { WorkerTools } from "@weibel/runtime";

/** Work that ends within this time needs no page that shows its progress. */
const PATIENCE = 1500;
const LOOK_AGAIN = 40;

/** Hurries the work that a request has asked for, and gives what `read` finds once it is over or takes long. */
export async function afterShortWork<Read>(
  tools: WorkerTools,
  read: () => Promise<Read>,
  taskOf: (read: Read) => { state: string } | undefined,
): Promise<Read> {
  tools.relayNow();
  for (let waited = 0; ; waited += LOOK_AGAIN) {
    const found = await read();
    if (taskOf(found)?.state !== "working" || waited >= PATIENCE) return found;
    await sleep(LOOK_AGAIN);
  }
}
