import { join } from "node:path";
import {
  completeDelivery,
  type Delivery,
  findDelivery,
  findPackage,
  movePackage,
  planWebhookCall,
  recordEvent,
  stageDelivery,
} from "@weibel/ledger";
import type { Press } from "@weibel/operations";
import { annotate, type Gateway, makeSubfolder, type Staging } from "@weibel/runtime";
import { writeEvents } from "./write-events.js";
import { writePackage } from "./write-package.js";
import { writePdfs } from "./write-pdfs.js";

interface Tools {
  staging: Staging;
  press: Press;
  observeLatency(seconds: number): void;
}

/** Makes `<recipient>/<type>/<id>/` appear whole, by one rename, and only once. */
export async function deliverFolder(gateway: Gateway, tools: Tools, id: string): Promise<void> {
  const { staging, observeLatency } = tools;
  const { config, ledger, clock, log } = gateway;
  const delivery = await findDelivery(ledger.db, id);
  if (!delivery) return;
  const { participantId, folder, packageId } = delivery;
  annotate({ "weibel.package.id": packageId ?? undefined });

  const staged = delivery.staging ?? (await stage(gateway, tools, delivery));
  if (!delivery.deliveredAt) {
    await staging.move(staged, [id], [participantId, folder]);
    await ledger.transaction(async (tx) => {
      const at = clock.now();
      if (!(await completeDelivery(tx, id, at))) return;
      if (config.delivery.webhook) await planWebhookCall(tx, id, at);
      if (!packageId) return;
      const detail = { deliveryId: id };
      if (!(await movePackage(tx, packageId, { from: ["checked"], to: "delivered", at, detail }))) {
        // A later folder of the package: a released form, or messages that were reprocessed.
        return recordEvent(tx, { at, type: "package.delivered", participantId, packageId, detail });
      }
      const takenAt = (await findPackage(tx, packageId))?.createdAt ?? at;
      observeLatency((at.getTime() - takenAt.getTime()) / 1000);
    });
    log.info({ deliveryId: id, packageId }, "delivered");
  }
  await staging.clear(staged);
}

async function stage(
  gateway: Gateway,
  { staging, press }: Tools,
  delivery: Delivery,
): Promise<string> {
  const built = await staging.build(delivery.id, async (parent) => {
    const folder = join(parent, delivery.id);
    await makeSubfolder(folder);
    if (!delivery.packageId) return writeEvents(gateway.ledger.db, delivery.id, folder);
    await writePackage(gateway, delivery, folder);
    if (gateway.config.delivery.pdf) await writePdfs(gateway, press, delivery, folder);
  });
  return stageDelivery(gateway.ledger.db, delivery.id, built);
}
