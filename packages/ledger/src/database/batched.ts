// Most mail is one small message, which costs less to handle than a round trip, a commit or a sync.
// So the code is written for one package, and the packages that wait share those.

/** Does the work for all the items, and gives what tells each of them its result. */
export type BatchRun<Key, Item, Result> = (
  key: Key,
  items: Item[],
) => Promise<(item: Item, index: number) => Result | Promise<Result>>;

interface Call<Item, Result> {
  item: Item;
  resolve(result: Result | Promise<Result>): void;
  reject(error: unknown): void;
}

/**
 * Makes a function for one item out of one for many. A call goes at once if nothing is under way for
 * its key. Those that come meanwhile go together when that has ended, or has taken `patience`
 * milliseconds. So nobody waits for company, and the batches grow with the load.
 */
export function batched<Key, Item, Result>(
  run: BatchRun<Key, Item, Result>,
  patience?: number,
): (key: Key, item: Item) => Promise<Result> {
  const waiting = new Map<Key, Call<Item, Result>[]>();

  async function runBatch(key: Key, calls: Call<Item, Result>[]): Promise<void> {
    try {
      const items = calls.map(({ item }) => item);
      const resultOf = await run(key, items);
      for (const [index, { item, resolve }] of calls.entries()) resolve(resultOf(item, index));
    } catch (error) {
      for (const { reject } of calls) reject(error);
    }
  }

  function runNext(key: Key, calls: Call<Item, Result>[]): void {
    if (calls.length === 0) return void waiting.delete(key);
    // The callers that one event has woken all get here before the event loop turns.
    setImmediate(() => {
      const ended = atMost(patience, runBatch(key, calls.splice(0)));
      void ended.then(() => runNext(key, calls));
    });
  }

  return (key, item) =>
    new Promise((resolve, reject) => {
      const calls = waiting.get(key);
      if (calls) return void calls.push({ item, resolve, reject });
      const first = [{ item, resolve, reject }];
      waiting.set(key, first);
      runNext(key, first);
    });
}

function atMost(milliseconds: number | undefined, work: Promise<void>): Promise<void> {
  if (milliseconds === undefined) return work;
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    void work.then(resolve).finally(() => clearTimeout(timer));
  });
}
