import { flagNear, flagOverdue, isAnyDue, lapseQueries } from "@weibel/ledger";
import { announceChanges } from "@weibel/rp";
import { addDays, zurichDay } from "@weibel/rules";
import type { Gateway, Loop } from "@weibel/runtime";

/** Warns once before a due date and flags once after it. The state is the ledger's, so no restart repeats either. */
export function watchDueDates(gateway: Gateway): Loop {
  const { ledger, config, clock, log } = gateway;
  const { warnDays } = config.rp.deadlines;
  return {
    name: "due dates",
    pause: 1000,
    async turn(stopping) {
      const today = zurichDay(clock.now());
      const [yesterday, warnThrough] = [addDays(today, -1), addDays(today, warnDays)];
      while (!stopping.aborted && (await isAnyDue(ledger.db, yesterday, warnThrough))) {
        const overdue = await ledger.transaction(async (tx) => {
          await announceChanges(gateway, tx, "lapsed", await lapseQueries(tx, yesterday));
          await announceChanges(gateway, tx, "near", await flagNear(tx, today, warnThrough));
          const late = await flagOverdue(tx, yesterday);
          await announceChanges(gateway, tx, "overdue", late);
          return late.length;
        });
        if (overdue > 0) log.warn({ overdue }, "answers are overdue");
      }
    },
  };
}
