import { setTimeout as sleep } from "node:timers/promises";
import { type Db, hasMoreWorkThan } from "@weibel/ledger";

const PAIRS_BETWEEN_CHECKS = 50;
/** Enough to keep the other workers busy until the next check. */
const ENOUGH_WORK = 300;
const CHECK_AGAIN = 100;
/** The inbox empties even while the other workers are down, if more slowly. */
const LONGEST_WAIT = 2500;

/**
 * Keeps ingest from running ahead of validate and deliver. It would only take the processor and the
 * disk from them, and the first pair of a backlog would be delivered as late as the last.
 */
export class Pace {
  readonly #db: Db;
  #taken = 0;

  constructor(db: Db) {
    this.#db = db;
  }

  countPair(): void {
    this.#taken += 1;
  }

  async giveWay(stopping: AbortSignal): Promise<void> {
    if (this.#taken < PAIRS_BETWEEN_CHECKS) return;
    this.#taken = 0;
    for (let waited = 0; waited < LONGEST_WAIT && !stopping.aborted; waited += CHECK_AGAIN) {
      if (!(await hasMoreWorkThan(this.#db, ["validate", "deliver"], ENOUGH_WORK))) return;
      await sleep(CHECK_AGAIN);
    }
  }
}
