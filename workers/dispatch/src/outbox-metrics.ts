import { readdir } from "node:fs/promises";
import { findInFolder, type Gateway, lookInto, type Readings } from "@weibel/runtime";

/** An adapter that runs empties the outbox within moments, whoever has written there. */
export function readOutboxMetrics(gateway: Gateway, readings: Readings): Promise<void> {
  return lookInto(gateway.config.sedex.outbox, () => read(gateway, readings));
}

async function read({ config, clock }: Gateway, readings: Readings) {
  const { outbox } = config.sedex;
  const now = clock.now().getTime();
  const envelopes = (await readdir(outbox)).filter((name) => /^envl_/i.test(name));
  let oldest = now;
  for (const name of envelopes) {
    // It is not opened: on SMB, that could keep the adapter from moving it.
    oldest = Math.min(oldest, (await findInFolder(outbox, name))?.stats.ctime.getTime() ?? now);
  }
  readings.gauge("outbox_waiting", "Pairs that the adapter is yet to take", envelopes.length);
  readings.gauge("outbox_oldest_age_seconds", "Age of the oldest of them", (now - oldest) / 1000);
}
