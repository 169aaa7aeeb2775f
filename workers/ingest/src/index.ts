import type { WorkerDefinition } from "@weibel/runtime";
import { measureSurroundings } from "./measure-surroundings.js";
import { recovery, unlessRecovering } from "./recovery.js";
import { scheduledPruning } from "./scheduled-pruning.js";
import { watchInbox } from "./watch-inbox.js";
import { watchReceipts } from "./watch-receipts.js";

export const ingest: WorkerDefinition = {
  name: "ingest",
  create: (gateway, tools) => {
    measureSurroundings(gateway, tools.metrics);
    return {
      loops: [
        recovery(gateway, tools.relayNow),
        unlessRecovering(gateway, watchInbox(gateway, tools)),
        unlessRecovering(gateway, watchReceipts(gateway, tools.relayNow)),
        ...scheduledPruning(gateway),
      ],
    };
  },
};
