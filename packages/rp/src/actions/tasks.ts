import {
  claimTask,
  findTask,
  isInScope,
  latestTask,
  newId,
  reportTask,
  type StoredTask,
  type TaskKey,
  type TaskReport,
} from "@weibel/ledger";
import { isUuid, notFound, RuleRefusal, type View } from "@weibel/operations";
import { type Finding, findingSchema } from "@weibel/rules";
import {
  describeError,
  type Explanation,
  explainError,
  type Gateway,
  MINUTE,
  OperatorError,
  SECOND,
  succeedsWithin,
} from "@weibel/runtime";
import { worded, words } from "@weibel/words";
import { z } from "zod";
import { storedFindings } from "./stored-findings.js";

// Checking a table or reconciling a list can take minutes, which is longer than a browser or a
// proxy waits. So the process that was asked goes on alone, and reports to the ledger.

/** Each may hold two of the pool's twelve connections, and pages need the rest. */
const AT_ONCE = 3;
/** Work that ends within this time needs no page that shows its progress. */
const PATIENCE = 1.5 * SECOND;
/** A task that has not reported for this long has lost its process. */
const SILENCE = MINUTE;

export interface TaskProgress {
  rows: number;
  share: number | null;
}

export type Task<Result> = { id: string; attempt: number; at: string } & (
  | ({ state: "working" } & TaskProgress)
  | { state: "done"; result: Result }
  | { state: "refused"; findings: Finding[] }
  | { state: "failed"; error: Explanation }
);

/** `onProgress` throws when the process is stopping, which takes a transaction back. */
export type TaskWork = (task: {
  id: string;
  onProgress(progress: TaskProgress): void;
}) => Promise<object>;

/** Earlier releases stored the message alone. */
const failureSchema = z.union([
  findingSchema.pick({ message: true, text: true }),
  z.string().transform((message) => ({ message })),
]);

/** The tasks of one process. */
export class TaskRunner {
  readonly #unfinished = new Set<Promise<void>>();
  readonly #atWork = new Set<Promise<unknown>>();
  #stopping = false;

  /** An attempt is begun once, however often and of whichever replica it is asked. */
  async start(
    gateway: Gateway,
    task: TaskKey & { participantId: string; attempt: number },
    work: TaskWork,
  ): Promise<void> {
    const id = newId();
    if (!(await claimTask(gateway.ledger.db, { ...task, id, heardAt: gateway.clock.now() })))
      return;
    const run = this.#run(gateway, id, work).finally(() => this.#unfinished.delete(run));
    this.#unfinished.add(run);
    await succeedsWithin(PATIENCE, run);
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    await Promise.all(this.#unfinished);
  }

  async #run({ ledger, clock, log }: Gateway, id: string, work: TaskWork): Promise<void> {
    let progress: TaskProgress = { rows: 0, share: null };
    const onProgress = (latest: TaskProgress) => {
      if (this.#stopping) throw new OperatorError(words.rpFailures.interrupted);
      progress = latest;
    };
    const report = (state: TaskReport["state"], result: unknown = null) =>
      reportTask(ledger.db, id, { ...progress, state, result, heardAt: clock.now() }).catch(
        (error: unknown) => log.warn({ task: id, error: describeError(error) }, "could not report"),
      );
    const pulse = setInterval(() => report("working"), SECOND);
    try {
      const result = await this.#inTurn(async () => {
        onProgress(progress);
        return work({ id, onProgress });
      });
      await report("done", result);
    } catch (cause) {
      if (cause instanceof RuleRefusal) return await report("refused", cause.findings);
      log.error({ task: id, error: describeError(cause) }, "a task of the console failed");
      await report("failed", explainError(cause));
    } finally {
      clearInterval(pulse);
    }
  }

  async #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    while (this.#atWork.size >= AT_ONCE) await Promise.race(this.#atWork);
    const result = work();
    const turn: Promise<unknown> = Promise.allSettled([result]).then(() =>
      this.#atWork.delete(turn),
    );
    this.#atWork.add(turn);
    return result;
  }
}

/** The latest attempt, if there has been one. */
export async function readTask<Result>(gateway: Gateway, key: TaskKey, schema: z.ZodType<Result>) {
  const stored = await latestTask(gateway.ledger.db, key);
  return stored && taskOf(gateway, stored, schema);
}

/** Nothing once the task has ended. It names no person. */
export async function taskProgress(view: View, id: string): Promise<TaskProgress | undefined> {
  const stored = isUuid(id) ? await findTask(view.ledger.db, id) : undefined;
  if (!stored || !isInScope(view.scope, stored.participantId)) throw notFound("task");
  const task = taskOf(view, stored, z.unknown());
  return task.state === "working" ? { rows: task.rows, share: task.share } : undefined;
}

function taskOf<Result>(
  { clock }: Gateway,
  { id, attempt, state, rows, share, result, heardAt }: StoredTask,
  schema: z.ZodType<Result>,
): Task<Result> {
  const task = { id, attempt, at: heardAt.toISOString() };
  if (state === "done") return { ...task, state, result: schema.parse(result) };
  if (state === "refused") return { ...task, state, findings: storedFindings.parse(result) };
  if (state === "failed") return { ...task, state, error: failureSchema.parse(result) };
  const isSilent = clock.now().getTime() - heardAt.getTime() > SILENCE;
  return isSilent
    ? { ...task, state: "failed", error: worded(words.rpFailures.interrupted) }
    : { ...task, state, rows, share };
}
