import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import {
  completeDelivery,
  type Db,
  type Delivery,
  findDelivery,
  findPackage,
  movePackage,
  planWebhookCall,
  recordEvent,
  stageDelivery,
} from "@weibel/ledger";
import type { PrintProcess } from "@weibel/printing";
import { currentTraceparent, type Gateway, type Staging } from "@weibel/runtime";
import { writeEvents } from "./write-events.js";
import { writePackage } from "./write-package.js";
import { writePdfs } from "./write-pdfs.js";

interface Tools {
  staging: Staging;
  printProcess: PrintProcess;
  observeLatency(seconds: number): void;
}

/** Makes `<recipient>/<type>/<id>/` appear whole, by one rename, and only once. */
export async function deliverFolder(gateway: Gateway, tools: Tools, id: string): Promise<void> {
  const { staging, observeLatency } = tools;
  const { ledger, clock, log } = gateway;
  const delivery = await findDelivery(ledger.db, id);
  if (!delivery) return;
  const { participantId, folder, packageId } = delivery;

  const staged = delivery.staging ?? (await stage(gateway, tools, delivery));
  if (!delivery.deliveredAt) {
    const isRecorded = async () => Boolean((await findDelivery(ledger.db, id))?.deliveredAt);
    await staging.move(staged, [id], [participantId, folder], isRecorded);
    const at = clock.now();
    const takenAt = await ledger.sharedTransaction((tx) =>
      recordDelivery(gateway, tx, delivery, at),
    );
    if (takenAt) observeLatency((at.getTime() - takenAt.getTime()) / 1000);
    log.info({ deliveryId: id, packageId }, "delivered");
  }
  await staging.clear(staged);
}

/** For a package's first folder, gives when the package was taken from the inbox. */
async function recordDelivery({ config }: Gateway, tx: Db, delivery: Delivery, at: Date) {
  const { id, participantId, packageId } = delivery;
  if (!(await completeDelivery(tx, id, at))) return undefined;
  if (config.delivery.webhook) await planWebhookCall(tx, id, at, currentTraceparent());
  if (!packageId) return undefined;
  const detail = { deliveryId: id };
  if (await movePackage(tx, packageId, { from: ["checked"], to: "delivered", at, detail }))
    return (await findPackage(tx, packageId))?.createdAt;
  // A later folder of the package: a released form, or messages that were reprocessed.
  await recordEvent(tx, { at, type: "package.delivered", participantId, packageId, detail });
  return undefined;
}

async function stage(
  gateway: Gateway,
  { staging, printProcess }: Tools,
  delivery: Delivery,
): Promise<string> {
  const built = await staging.build(delivery.id, async (parent) => {
    const folder = join(parent, delivery.id);
    await mkdir(folder);
    if (!delivery.packageId) return writeEvents(gateway.ledger.db, delivery.id, folder);
    await writePackage(gateway, delivery, folder);
    if (gateway.config.delivery.pdf) await writePdfs(gateway, printProcess, delivery, folder);
  });
  return stageDelivery(gateway.ledger.db, delivery.id, built);
}
