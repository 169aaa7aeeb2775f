import {
  clearTaskRows,
  type Db,
  endTask,
  findTask,
  noteProgress,
  type StoredTask,
  type TaskKey,
} from "@weibel/ledger";
import { actingAs, RuleRefusal } from "@weibel/operations";
import type { JobHandler } from "@weibel/runtime";
import {
  describeError,
  errorCode,
  explainError,
  type Gateway,
  OperatorError,
} from "@weibel/runtime";
import { worded, words } from "@weibel/words";
import { InputRefusal } from "../actions/action.js";
import { isLastingFailure } from "../runs/runs.js";
import type { AtWork } from "./asking.js";
import { readRecords, reconcileList } from "./list-tasks.js";
import { carryOutChange, checkChange } from "./pending-changes.js";

const STEPS = {
  check: checkChange,
  "carry-out": carryOutChange,
  read: readRecords,
  reconcile: reconcileList,
} satisfies Record<TaskKey["step"], (gateway: Gateway, work: AtWork) => Promise<object>>;

/** Does what the console's pages have asked for. A passing fault is thrown, and so tried again. */
export function consoleWork(gateway: Gateway): JobHandler {
  const { ledger, clock, log } = gateway;
  const end = (db: Db, id: string, state: StoredTask["state"], result: unknown) =>
    endTask(db, id, { state, result, heardAt: clock.now() });

  async function handle(id: string): Promise<void> {
    const task = await findTask(ledger.db, id);
    if (task?.state !== "working") return;
    await clearTaskRows(ledger.db, id);
    try {
      const result = await STEPS[task.step](actingAs(gateway, task.actor ?? ""), {
        task,
        // Nothing depends on it, and the next page brings another.
        onProgress: (progress) => void noteProgress(ledger.db, id, progress).catch(() => {}),
        async finish(tx, result) {
          if (!(await end(tx, id, "done", result)))
            throw new OperatorError("This was done already.");
        },
      });
      await end(ledger.db, id, "done", result);
    } catch (cause) {
      if (cause instanceof RuleRefusal || cause instanceof InputRefusal) {
        return void (await end(ledger.db, id, "refused", cause.findings));
      }
      if (!isLastingFailure(cause) && errorCode(cause) !== "ENOENT") throw cause;
      log.error({ task: id, error: describeError(cause) }, "a task of the console failed");
      await end(ledger.db, id, "failed", explainError(cause));
    }
  }

  const giveUp = async (id: string) =>
    void (await end(ledger.db, id, "failed", worded(words.rpFailures.interrupted)));
  return { queue: "api", handle, giveUp };
}
