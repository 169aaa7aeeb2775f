import { followBundle } from "@weibel/rp";
import type { WorkerDefinition } from "@weibel/runtime";
import { watchDueDates } from "./watch-due-dates.js";

export const respondWithin14Days = {
  name: "respond-within-14-days",
  create: (gateway) => ({
    jobs: [
      { queue: "respond-within-14-days", handle: (packageId) => followBundle(gateway, packageId) },
    ],
    loops: [watchDueDates(gateway)],
  }),
} satisfies WorkerDefinition;
