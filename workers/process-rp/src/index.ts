import { RUN_SUBJECT } from "@weibel/ledger";
import { lineUpPackage, processRun } from "@weibel/rp";
import type { WorkerDefinition } from "@weibel/runtime";

export const processRp = {
  name: "process-rp",
  create: (gateway) => ({
    jobs: [
      {
        queue: "process-rp",
        handle: (subject) =>
          subject.startsWith(RUN_SUBJECT)
            ? processRun(gateway, subject.slice(RUN_SUBJECT.length))
            : lineUpPackage(gateway, subject),
      },
    ],
  }),
} satisfies WorkerDefinition;
