import { SECOND } from "./config/values.js";
import { describeError, errorCode } from "./errors.js";
import type { Gateway } from "./gateway.js";
import { inStep } from "./jobs/in-step.js";
import { jobBatches } from "./jobs/job-batches.js";
import type { Loop } from "./loop.js";
import { lookInto } from "./timeout.js";

// Other programs write into our folders without saying when they have finished, and network volumes
// give no notice of changes. So a folder is polled, and an item is handed on once its files have
// stayed the same for long enough.

const LEAVE_ALONE = 10 * SECOND;
const AFTER_FAILURE = 2 * SECOND;

/** What to do about an item. It holds for as long as the item's files stay unchanged. */
export interface Decision<Note> {
  /** How long the files must have been unchanged before `act`. */
  patience: number;
  act?: () => Promise<void>;
  /** The item is meant to stay where it is. It is looked at rarely, and does not count as waiting. */
  stays?: boolean | undefined;
  /** Comes back in `survey`. */
  note?: Note;
}

/** An item as it is now. */
export interface Look<Note> {
  /** Changes with every write to any of its files. */
  fingerprint: string;
  decide(): Promise<Decision<Note>>;
}

export interface Watch<Item extends { name: string }, Note> {
  /** Of the loop, for logs. */
  name: string;
  folder: string;
  list(): Promise<Item[]>;
  /** Gives nothing for an item that has gone. Nothing is decided on a `glance`, so it may be cheap. */
  look(item: Item, how: { glance: boolean }): Promise<Look<Note> | undefined>;
  /** How far apart two equal looks must be before `decide`. Without it, one look is enough. */
  quiet?: number;
  /** With more than one, items are dealt with in job batches of up to this many. */
  atOnce?: number;
  /** Is asked before each item. While it waits, no further item is begun. */
  giveWay?(stopping: AbortSignal): Promise<void>;
  /** What is logged when an item fails. It is tried again. */
  failure: string;
}

export interface Survey<Note> {
  waiting: number;
  /** For how long the oldest of the waiting items has been unchanged. */
  oldestSeconds: number;
  notes: { note: Note; since: Date }[];
}

export interface Watcher<Note> extends Loop {
  /** Lists the folder afresh, so that it fails when the volume does. */
  survey(): Promise<Survey<Note>>;
}

interface Sighting<Note> {
  fingerprint?: string;
  since: number;
  decision?: Decision<Note> | undefined;
  settled?: boolean;
  /** Real time, so that a clock that is set does not stall the folder. */
  skipUntil?: number;
}

/**
 * Acts on what other programs put into a folder, once they have stopped writing it. It polls,
 * because file events do not cross a network volume.
 */
export function watchFolder<Item extends { name: string }, Note = never>(
  { config, clock, log }: Gateway,
  watch: Watch<Item, Note>,
): Watcher<Note> {
  const { quiet, atOnce = 1 } = watch;
  const sightings = new Map<string, Sighting<Note>>();
  const inJobBatch = jobBatches();
  const running = new Map<string, Promise<void>>();

  async function visit(item: Item): Promise<void> {
    const glance = quiet !== undefined && !sightings.has(item.name);
    const look = await inStep(watch.look(item, { glance }));
    if (!look) return;
    try {
      await consider(item, look);
    } catch (error) {
      // Another replica has taken it since the look, or is doing so.
      const now = errorCode(error) === "ENOENT" ? await watch.look(item, { glance: false }) : look;
      if (now?.fingerprint === look.fingerprint) throw error;
    }
  }

  async function consider(item: Item, look: Look<Note>): Promise<void> {
    const now = clock.now().getTime();
    let sighting = sightings.get(item.name);
    if (sighting?.fingerprint !== look.fingerprint) {
      sighting = { fingerprint: look.fingerprint, since: now };
      sightings.set(item.name, sighting);
      if (quiet !== undefined) return;
    }
    const unchangedFor = Math.max(0, now - sighting.since);
    if (unchangedFor < (quiet ?? 0)) return;
    sighting.decision ??= await inStep(look.decide());
    if (unchangedFor < sighting.decision.patience) return;
    const { act, stays } = sighting.decision;
    // A sighting lasts until the next listing, and a backlog's decisions would fill the memory.
    if (act && !stays) sighting.decision = undefined;
    await act?.();
    if (!stays) return;
    sighting.settled = true;
    sighting.skipUntil = performance.now() + LEAVE_ALONE;
  }

  function noteFailure({ name }: Item, cause: unknown): void {
    // An item that cannot even be looked at must grow old in the metrics too.
    const sighting = sightings.get(name) ?? { since: clock.now().getTime() };
    sightings.set(name, { ...sighting, skipUntil: performance.now() + AFTER_FAILURE });
    log.error({ error: describeError(cause) }, watch.failure);
  }

  return {
    name: watch.name,
    pause: config.ingest.poll,
    async turn(stopping) {
      const items = await watch.list();
      const present = new Set(items.map(({ name }) => name));
      for (const name of sightings.keys()) if (!present.has(name)) sightings.delete(name);
      for (const item of items) {
        const { name } = item;
        if (stopping.aborted) return;
        if (running.has(name) || (sightings.get(name)?.skipUntil ?? 0) > performance.now())
          continue;
        await watch.giveWay?.(stopping);
        const visiting = inJobBatch(() => visit(item)).catch((cause: unknown) =>
          noteFailure(item, cause),
        );
        running.set(
          name,
          visiting.finally(() => running.delete(name)),
        );
        while (running.size >= atOnce) await Promise.race(running.values());
      }
    },
    async drain() {
      await Promise.all(running.values());
    },
    async survey() {
      const seen = (await lookInto(watch.folder, watch.list)).map(({ name }) =>
        sightings.get(name),
      );
      const waiting = seen.filter((sighting) => !sighting?.settled);
      const now = clock.now().getTime();
      const oldest = waiting.reduce((min, sighting) => Math.min(min, sighting?.since ?? now), now);
      const notes = seen.flatMap((sighting) => {
        const note = sighting?.decision?.note;
        return sighting && note !== undefined ? [{ note, since: new Date(sighting.since) }] : [];
      });
      return { waiting: waiting.length, oldestSeconds: (now - oldest) / 1000, notes };
    },
  };
}
