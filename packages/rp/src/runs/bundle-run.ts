import {
  advanceRun,
  announce,
  areQueued,
  failedBundleIds,
  findRun,
  lockQueue,
  outgoingGroups,
  outgoingIds,
  type RunFailure,
} from "@weibel/ledger";
import {
  annotate,
  currentTraceparent,
  type Explanation,
  explainError,
  type Gateway,
  inSedexSpan,
} from "@weibel/runtime";
import { worded, words } from "@weibel/words";
import { booksOfRun, isLastingFailure, planBundles } from "./runs.js";
import { type Frozen, writeBundle } from "./write-bundle.js";

// Partners take messages in zips, of one message type and a limited size each. A run packs only
// what was queued when its first half ended, so it has an end even while clerks go on working.
// Nothing is sent past a bundle that has failed, since the partner would get the numbers out of
// sequence.

/** The second half of a run: each frozen message ends in a bundle, or in a failure that names why. */
export async function bundleRun(gateway: Gateway, runId: string): Promise<void> {
  const { ledger, clock, log } = gateway;
  const run = await findRun(ledger.db, runId);
  if (run?.state !== "bundling" || run.frozenThrough === null) return;
  const through = run.frozenThrough;
  const failures: RunFailure[] = [];
  for (const book of await booksOfRun(gateway, run)) {
    for (const group of await outgoingGroups(ledger.db, book, through)) {
      const why = await bundleOrExplain(gateway, { runId, book, group, through });
      if (!why) continue;
      const { partnerId: recipientId, messageType } = group;
      const left = (await outgoingGroups(ledger.db, book, through)).find(
        (other) => other.partnerId === recipientId && other.messageType === messageType,
      );
      if (!left) continue;
      const failure = { recipientId, messageType, messages: left.messages, error: why.message };
      failures.push({ participantId: book.participantId, ...failure, text: why.text });
      log.error({ runId, ...failure }, "bundle failed; its messages wait for the next run");
    }
  }
  await ledger.transaction(async (tx) => {
    const at = clock.now();
    const end = {
      state: "done",
      finishedAt: at,
      failures: JSON.stringify([...run.failures, ...failures]),
    } as const;
    if (!(await advanceRun(tx, runId, "bundling", end))) return;
    for (const { participantId, messages, text: _, ...failure } of failures) {
      const detail = { runId, ...failure, messages: String(messages) };
      await announce(
        tx,
        { at, type: "rp.bundle-failed", participantId, detail },
        currentTraceparent(),
      );
    }
  });
  log.info({ runId, failures: failures.length }, "run finished");
}

/** Gives why some of the group's messages may be left. */
async function bundleOrExplain(gateway: Gateway, frozen: Frozen): Promise<Explanation | undefined> {
  const failed = await failedBundleIds(gateway.ledger.db, frozen.book, frozen.group);
  try {
    while (!(await bundleGroup(gateway, frozen)));
  } catch (cause) {
    if (!isLastingFailure(cause)) throw cause;
    return explainError(cause);
  }
  if (failed.length === 0) return undefined;
  return worded(words.rpFailures.behindFailed({ packageIds: failed }));
}

/**
 * What an earlier run left is older, and goes first. Gives false if another worker has taken
 * messages out of the plan, which must then be made anew.
 */
async function bundleGroup(gateway: Gateway, frozen: Frozen): Promise<boolean> {
  const { book, group, through } = frozen;
  for (const { people } of await planBundles(gateway, gateway.ledger.db, book, group, through)) {
    const ids = outgoingIds(people);
    const written = await gateway.ledger.transaction(async (tx) => {
      await lockQueue(tx, book);
      if (!(await areQueued(tx, ids))) return false;
      await inSedexSpan("queue outbox", { parent: null }, () => {
        annotate({ "weibel.run.id": frozen.runId });
        return writeBundle(gateway, tx, frozen, ids);
      });
      return true;
    });
    if (!written) return false;
  }
  return true;
}
