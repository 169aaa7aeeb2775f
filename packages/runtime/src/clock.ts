import type { Timing } from "@weibel/ledger";

export interface Clock {
  now(): Date;
}

export const systemClock: Clock = { now: () => new Date() };

/** Gives a function that tells when it was started, and how long ago. No change of the clock affects that. */
export function stopwatch(clock: Clock): () => Timing {
  const [startedAt, start] = [clock.now(), performance.now()];
  return () => ({ startedAt, milliseconds: performance.now() - start });
}
