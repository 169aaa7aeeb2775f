import { bundleRun } from "@weibel/rp";
import type { WorkerDefinition } from "@weibel/runtime";
import { schedule } from "./schedule.js";

export const batchRpDaily = {
  name: "batch-rp-daily",
  create: (gateway) => ({
    jobs: [{ queue: "batch-rp-daily", handle: (runId) => bundleRun(gateway, runId) }],
    loops: [schedule(gateway)],
  }),
} satisfies WorkerDefinition;
