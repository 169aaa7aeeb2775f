import { findDelivery, findPackage } from "@weibel/ledger";
import { PrintProcess } from "@weibel/printing";
import { isSmall, Staging, type WorkerDefinition } from "@weibel/runtime";
import { webhookCalls } from "./call-webhook.js";
import { deliverFolder } from "./deliver-folder.js";

export const deliver: WorkerDefinition = {
  name: "deliver",
  create(gateway, { metrics }) {
    const { delivery, dataDir } = gateway.config;
    const staging = new Staging(delivery.folder, dataDir);
    const printProcess = new PrintProcess(gateway.config);
    const observeLatency = metrics.histogram(
      "delivery_latency_seconds",
      "From taking a package out of the inbox to its delivery",
      [0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300, 1800],
    );
    const handle = (id: string) =>
      deliverFolder(gateway, { staging, printProcess, observeLatency }, id);
    async function isSmallDelivery(id: string): Promise<boolean> {
      if (delivery.pdf) return false;
      const { db } = gateway.ledger;
      return isSmall(await findPackage(db, (await findDelivery(db, id))?.packageId ?? null));
    }
    return {
      jobs: [{ queue: "deliver", handle, isSmall: isSmallDelivery }],
      loops: delivery.webhook ? [webhookCalls(gateway, delivery.webhook)] : [],
    };
  },
};
