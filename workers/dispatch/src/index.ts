import { findPackage } from "@weibel/ledger";
import {
  type Gateway,
  isSmall,
  Staging,
  type WorkerDefinition,
  type WorkerTools,
} from "@weibel/runtime";
import { followReceipts } from "./follow-receipts.js";
import { readOutboxMetrics } from "./outbox-metrics.js";
import { sendingTimers } from "./timers.js";
import { watchDrops } from "./watch-drops.js";
import { writePairs } from "./write-pairs.js";

export const dispatch = {
  name: "dispatch",
  create(gateway: Gateway, tools?: WorkerTools) {
    tools?.metrics.source("outbox", (readings) => readOutboxMetrics(gateway, readings));
    const { sedex, dataDir, sending } = gateway.config;
    const staging = new Staging(sedex.outbox, dataDir);
    async function handle(packageId: string): Promise<void> {
      await followReceipts(gateway, packageId);
      await writePairs(gateway, staging, packageId);
    }
    const isSmallSending = async (packageId: string) =>
      isSmall(await findPackage(gateway.ledger.db, packageId));
    return {
      jobs: [{ queue: "dispatch", handle, isSmall: isSmallSending }],
      loops: [
        sendingTimers(gateway),
        ...(sending.folder ? [watchDrops(gateway, sending.folder, tools?.metrics)] : []),
      ],
    };
  },
} satisfies WorkerDefinition;
