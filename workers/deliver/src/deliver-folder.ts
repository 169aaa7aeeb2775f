import { join } from "node:path";
import { files } from "@weibel/codec";
import {
  completeDelivery,
  type Db,
  type Delivery,
  findDelivery,
  findPackage,
  movePackage,
  type Package,
  planWebhookCall,
  raiseDoubt,
  recordEvent,
  stageDelivery,
} from "@weibel/ledger";
import type { PrintProcess } from "@weibel/printing";
import { currentTraceparent, type Gateway, inStep, type Staging } from "@weibel/runtime";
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
  const { ledger, logbook, clock, log } = gateway;
  const witness = await logbook.witnessHandOver();
  const delivery = await findDelivery(ledger.db, id);
  if (!delivery) return;
  const { participantId, folder, packageId } = delivery;
  const record = await findPackage(ledger.db, packageId);
  if (!delivery.staging && (delivery.deliveredAt || (await isHeld(gateway, id, record)))) return;

  const staged = delivery.staging ?? (await stage(gateway, tools, delivery, record));
  const entry = {
    kind: "delivery",
    id,
    staging: staged,
    participantId,
    archiveKey: record?.archiveKey ?? null,
  } as const;
  if (!delivery.deliveredAt) {
    await witness.confirm({ ...entry, isDone: false });
    const isRecorded = async () => Boolean((await findDelivery(ledger.db, id))?.deliveredAt);
    await inStep(staging.move(staged, [id], [participantId, folder], isRecorded));
    const at = clock.now();
    const isFirst = await ledger.sharedTransaction((tx) =>
      recordDelivery(gateway, tx, delivery, at),
    );
    if (isFirst && record) observeLatency((at.getTime() - record.createdAt.getTime()) / 1000);
    log.info({ deliveryId: id, packageId }, "delivered");
  }
  await witness.confirm({ ...entry, isDone: true });
  await inStep(staging.clear(staged));
}

/** What may have been delivered before the ledger went back waits for a person. */
async function isHeld({ ledger, clock }: Gateway, deliveryId: string, record: Package | undefined) {
  if (!record || record.deliveredBefore === null) return false;
  const folder = record.deliveredBefore ? [record.deliveredBefore] : [];
  const doubt = { deliveryId, packageId: record.id, since: clock.now() };
  return (
    (await raiseDoubt(ledger.db, { ...doubt, reasons: ["delivered-before", ...folder] })) !==
    "released"
  );
}

/** Gives true for a package's first folder. */
async function recordDelivery({ config }: Gateway, tx: Db, delivery: Delivery, at: Date) {
  const { id, participantId, packageId } = delivery;
  if (!(await completeDelivery(tx, id, at))) return false;
  if (config.delivery.webhook) await planWebhookCall(tx, id, at, currentTraceparent());
  if (!packageId) return false;
  const detail = { deliveryId: id };
  if (await movePackage(tx, packageId, { from: ["checked"], to: "delivered", at, detail }))
    return true;
  // A later folder of the package: a released form, or messages that were reprocessed.
  await recordEvent(tx, { at, type: "package.delivered", participantId, packageId, detail });
  return false;
}

async function stage(
  gateway: Gateway,
  { staging, printProcess }: Tools,
  delivery: Delivery,
  record: Package | undefined,
): Promise<string> {
  const building = staging.build(delivery.id, async (parent) => {
    const folder = join(parent, delivery.id);
    await files.mkdir(folder);
    if (!record) return writeEvents(gateway.ledger.db, delivery.id, folder);
    await writePackage(gateway, delivery, record, folder);
    if (gateway.config.delivery.pdf) await writePdfs(gateway, printProcess, delivery, folder);
  });
  return stageDelivery(gateway.ledger.db, delivery.id, await inStep(building));
}
