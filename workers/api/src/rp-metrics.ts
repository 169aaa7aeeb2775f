import { readBatchOverview } from "@weibel/rp";
import type { Gateway, Readings } from "@weibel/runtime";

const secondsOf = (instant: string | null) => (instant ? Date.parse(instant) / 1000 : undefined);

/** Reported here, since the workers that they tell about may be the ones that have stopped. */
export async function readRpMetrics(gateway: Gateway, readings: Readings): Promise<void> {
  const batch = await readBatchOverview(gateway);
  if (!batch) return;
  readings.gauge(
    "rp_deadlines",
    "Answers that are owed or awaited",
    (["owed", "awaited"] as const).flatMap((direction) =>
      Object.entries(batch[direction]).map(([state, count]): [Record<string, string>, number] => [
        { direction, state },
        count,
      ]),
    ),
  );
  readings.gauge("rp_batch_waiting", "Messages that wait for the next batch", batch.toSend);
  readings.gauge("rp_batch_late_seconds", "How long a run has been due", batch.lateSeconds);
  readings.gauge(
    "rp_last_batch_timestamp_seconds",
    "The end of the last run that left no bundle out",
    secondsOf(batch.lastSuccessAt),
  );
  readings.gauge(
    "rp_next_batch_timestamp_seconds",
    "When the next scheduled run is due",
    secondsOf(batch.nextRunAt),
  );
}
