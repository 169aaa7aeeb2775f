import type { Db, Reading } from "@weibel/ledger";
import { answersWithin } from "@weibel/runtime";

const PATIENCE = 2000;

/**
 * Reads on other connections, while that of `tx` is busy writing. It is for what `tx` does not
 * change. Such a read may queue behind someone who waits for `tx`, as `vacuum full` does, and
 * PostgreSQL would not see that deadlock. So once a read is late, all go through `tx` after all.
 */
export function readingBeside(pool: Db, tx: Db): Reading {
  let isBeside = true;
  return async (read) => {
    if (isBeside) {
      const result = read(pool);
      if (await answersWithin(PATIENCE, result)) return result;
      isBeside = false;
    }
    return read(tx);
  };
}
