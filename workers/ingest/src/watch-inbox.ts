import {
  countLeft,
  describeError,
  type Gateway,
  type LeftMail,
  type Loop,
  listPairs,
  lookAt,
  type PairNames,
  SECOND,
  type WorkerTools,
} from "@weibel/runtime";
import { filesOf, judgePair, type Pair, type Verdict } from "./judge-pair.js";
import { removeLeftovers, takePair } from "./take-pair.js";

/** Enough that a few huge payloads leave room for the small ones. */
const AT_ONCE = 8;
const LEAVE_ALONE = 10 * SECOND;
const AFTER_FAILURE = 2 * SECOND;

interface Sighting {
  fingerprints: string;
  unchangedSince: number;
  /** The pair is other people's, or is recorded where it lies. */
  left?: boolean;
  verdict?: Verdict | LeftMail;
  /** Real time, so that a clock that is set does not stall the inbox. */
  skipUntil?: number;
}

/** Polls, because file events do not cross a network volume. */
export function watchInbox(gateway: Gateway, { relayNow, metrics }: WorkerTools): Loop {
  const { config, clock, log } = gateway;
  const sightings = new Map<string, Sighting>();
  const running = new Map<string, Promise<void>>();

  metrics.source("inbox", async (readings) => {
    // Listed afresh, so that a lost volume shows as a source that is down.
    const seen = (await listPairs(config.sedex.inbox)).map(({ name }) => sightings.get(name));
    const waiting = seen.filter((sighting) => !sighting?.left);
    const left = countLeft(
      seen.flatMap((sighting) =>
        sighting?.verdict && "reason" in sighting.verdict
          ? [{ ...sighting.verdict, since: new Date(sighting.unchangedSince) }]
          : [],
      ),
    );
    readings.gauge(
      "inbox_left",
      "Pairs in the inbox for an id that is not ours, or of a type that we do not take",
      left.map(({ recipientId: recipient, reason, count }) => [{ recipient, reason }, count]),
    );
    const now = clock.now().getTime();
    const oldest = waiting.reduce((min, seen) => Math.min(min, seen?.unchangedSince ?? now), now);
    readings.gauge("inbox_waiting", "Pairs in the inbox that are yet to be taken", waiting.length);
    readings.gauge("inbox_oldest_age_seconds", "Age of the oldest of them", (now - oldest) / 1000);
  });

  async function visit(names: PairNames): Promise<void> {
    const pair = await lookAtPair(config.sedex.inbox, names);
    const fingerprints = filesOf(pair)
      .map((file) => file.fingerprint)
      .join();
    const sighting = sightings.get(pair.name);
    const now = clock.now().getTime();
    if (fingerprints === "") return;
    if (sighting?.fingerprints !== fingerprints) {
      sightings.set(pair.name, { fingerprints, unchangedSince: now });
      return;
    }
    if (!sighting.verdict) {
      if (!isComplete(pair) && (await removeLeftovers(gateway, filesOf(pair)))) return;
      sighting.verdict = await judgePair(pair, config);
    }
    const verdict = "faults" in sighting.verdict ? sighting.verdict : undefined;
    if (verdict && now - sighting.unchangedSince < verdict.patience && verdict.patience > 0) return;
    sighting.left = !verdict || verdict.locked;
    if (sighting.left) sighting.skipUntil = performance.now() + LEAVE_ALONE;
    if (!verdict) return;
    await takePair(gateway, pair, verdict);
    relayNow();
  }

  function start(names: PairNames): void {
    const visiting = visit(names).catch((cause: unknown) => {
      const sighting = sightings.get(names.name);
      if (sighting) sighting.skipUntil = performance.now() + AFTER_FAILURE;
      log.error({ error: describeError(cause) }, "could not take a pair; it stays in the inbox");
    });
    running.set(
      names.name,
      visiting.finally(() => running.delete(names.name)),
    );
  }

  return {
    name: "inbox",
    pause: config.ingest.poll,
    async turn(stopping) {
      const pairs = await listPairs(config.sedex.inbox);
      const present = new Set(pairs.map(({ name }) => name));
      for (const name of sightings.keys()) if (!present.has(name)) sightings.delete(name);
      for (const names of pairs) {
        const skipUntil = sightings.get(names.name)?.skipUntil ?? 0;
        if (running.has(names.name) || skipUntil > performance.now()) continue;
        while (running.size >= AT_ONCE) await Promise.race(running.values());
        if (stopping.aborted) return;
        start(names);
      }
    },
    async drain() {
      await Promise.all(running.values());
    },
  };
}

function isComplete({ envelopeFile, dataFiles }: Pair): boolean {
  return envelopeFile !== undefined && dataFiles.length > 0;
}

async function lookAtPair(inbox: string, { name, envelope, data }: PairNames): Promise<Pair> {
  const dataFiles = await Promise.all(data.map((file) => lookAt(inbox, file)));
  return {
    name,
    envelopeFile: envelope ? await lookAt(inbox, envelope) : undefined,
    dataFiles: dataFiles.filter((file) => file !== undefined),
  };
}
