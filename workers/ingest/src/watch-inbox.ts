import {
  countLeft,
  type Decision,
  type Gateway,
  JOB_BATCH_SIZE,
  type LeftMail,
  type Loop,
  listPairs,
  lookAtAll,
  type PairNames,
  pairKey,
  type WorkerTools,
  watchFolder,
} from "@weibel/runtime";
import { filesOf, judgePair, type Pair } from "./judge-pair.js";
import { Pace } from "./pace.js";
import { removeLeftovers, takePair } from "./take-pair.js";

/** Takes our pairs from the inbox, and leaves other people's. */
export function watchInbox(gateway: Gateway, { relayNow, metrics }: WorkerTools): Loop {
  const { config } = gateway;
  const folder = config.sedex.inbox;
  const pace = new Pace(gateway.ledger.db);

  async function decide(pair: Pair): Promise<Decision<LeftMail>> {
    const isComplete = pair.envelopeFile !== undefined && pair.dataFiles.length > 0;
    if (!isComplete && (await removeLeftovers(gateway, filesOf(pair)))) return { patience: 0 };
    const verdict = await judgePair(pair, config);
    if ("reason" in verdict) return { patience: 0, stays: true, note: verdict };
    const act = async () => {
      await takePair(gateway, pair, verdict);
      pace.countPair();
      relayNow();
    };
    return { patience: verdict.patience, stays: verdict.locked, act };
  }

  const watcher = watchFolder<PairNames, LeftMail>(gateway, {
    name: "inbox",
    folder,
    quiet: 0,
    atOnce: JOB_BATCH_SIZE,
    giveWay: (stopping) => pace.giveWay(stopping),
    failure: "could not take a pair; it stays in the inbox",
    list: () => listPairs(folder),
    async look({ name, envelope, data }, how) {
      const dataFiles = await lookAtAll(folder, data, how);
      const [envelopeFile] = await lookAtAll(folder, envelope ? [envelope] : [], how);
      const pair = { name, envelopeFile, dataFiles };
      if (filesOf(pair).length === 0) return undefined;
      return { fingerprint: pairKey(filesOf(pair)), decide: () => decide(pair) };
    },
  });

  metrics.source("inbox", async (readings) => {
    const { waiting, oldestSeconds, notes } = await watcher.survey();
    const left = countLeft(notes.map(({ note, since }) => ({ ...note, since })));
    readings.gauge(
      "inbox_left",
      "Pairs in the inbox for an id that is not ours, or of a type that we do not take",
      left.map(({ recipientId: recipient, reason, count }) => [{ recipient, reason }, count]),
    );
    readings.gauge("inbox_waiting", "Pairs in the inbox that are yet to be taken", waiting);
    readings.gauge("inbox_oldest_age_seconds", "Age of the oldest of them", oldestSeconds);
  });
  return watcher;
}
