import { batched } from "@weibel/ledger/database/batched";
import { OperatorError } from "./errors.js";
import { freshStats } from "./folder-names.js";

export function succeedsWithin(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    void work
      .then(
        () => resolve(true),
        () => resolve(false),
      )
      .finally(() => clearTimeout(timer));
  });
}

const ANSWER_SECONDS = 10;

/** For each folder with a look under way: whether that look ends in time. */
const looks = new Map<string, Promise<boolean>>();

/**
 * For callers that must answer although a volume hangs. A call to a hung volume cannot be cancelled,
 * and keeps one of the four threads that Node also needs to open connections. So a folder gets one
 * look at a time, and no further one while that is overdue. `look` must make one call at a time.
 */
export async function lookInto<T>(folder: string, look: () => Promise<T>): Promise<T> {
  const silent = () =>
    new OperatorError(
      `The folder ${folder} has not answered for ${ANSWER_SECONDS} seconds. Check its volume.`,
    );
  while (looks.has(folder)) if (!(await looks.get(folder))) throw silent();
  const result = look().finally(() => looks.delete(folder));
  const inTime = succeedsWithin(ANSWER_SECONDS * 1000, Promise.allSettled([result]));
  looks.set(folder, inTime);
  if (!(await inTime)) throw silent();
  return result;
}

const askOnce = batched<string, undefined, void>(async (folder) => {
  await lookInto(folder, () => freshStats(folder));
  return () => {};
});

/** Goes before a download or an upload, so that requests do not pile up on a volume that hangs. */
export function requireAnswerFrom(folder: string): Promise<void> {
  return askOnce(folder, undefined);
}
