import { claimScheduledDay, startSchedule } from "@weibel/ledger";
import { beginRun } from "@weibel/rp";
import { latestRunDay, zurichDay } from "@weibel/rules";
import type { Gateway, Loop } from "@weibel/runtime";

/** Starts the daily run. The ledger knows the last day, so restarts and replicas change nothing. */
export function schedule(gateway: Gateway): Loop {
  const { config, ledger, clock, log } = gateway;
  const takesPart = config.participants.some(({ roles }) =>
    roles.some((role) => role === "rp-agency" || role === "insurer"),
  );
  let settledDay: string | undefined;
  return {
    name: "daily schedule",
    pause: 250,
    async turn() {
      const now = clock.now();
      const dueDay = latestRunDay(config.rp.batch, now);
      if (!takesPart || !dueDay || dueDay === settledDay) return;
      await startSchedule(ledger.db, dueDay);
      const runId = await ledger.transaction(
        async (tx) =>
          (await claimScheduledDay(tx, dueDay, zurichDay(now))) &&
          beginRun(gateway, tx, { participantId: null, scheduled: true }),
      );
      if (runId) log.info({ runId, dueDay }, "daily run started");
      settledDay = dueDay;
    },
  };
}
