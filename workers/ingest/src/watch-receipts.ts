import { type Fault, type Receipt, readReceipt, xs } from "@weibel/codec";
import {
  addWork,
  findSendingByEnvelopeId,
  insertReceipt,
  recordEvent,
  recordIngestStep,
  recordTakenFiles,
} from "@weibel/ledger";
import {
  currentTraceparent,
  type Decision,
  describePackage,
  describeReceipt,
  type Gateway,
  type InboxFile,
  inSedexSpan,
  inStep,
  isOurReceipt,
  JOB_BATCH_SIZE,
  type Loop,
  listReceipts,
  lookAt,
  readEch0090,
  readKnown,
  stopwatch,
  watchFolder,
} from "@weibel/runtime";
import { areUnchanged, marksOf, removeLeftovers, takePair } from "./take-pair.js";

// The receipts folder may be shared with other programs. A receipt is archived and recorded before
// it is removed, and what it means for its sending is left to the dispatch worker.

/** Takes the receipts for our sendings. Their names vary, so only their content counts. */
export function watchReceipts(gateway: Gateway, onTaken: () => void): Loop {
  const { config, ledger } = gateway;
  const folder = config.sedex.receipts;

  async function decide(file: InboxFile): Promise<Decision<never>> {
    const read = await readEch0090(file.path, readReceipt);
    if (!(await isOurReceipt(read, config, ledger.db))) return { patience: 0, stays: true };
    const { value, faults } = read;
    return value
      ? { patience: 0, act: () => takeReceipt(gateway, file, value).then(onTaken) }
      : { patience: config.ingest.grace, act: () => quarantine(gateway, file, faults) };
  }

  return watchFolder(gateway, {
    name: "receipts",
    folder,
    atOnce: JOB_BATCH_SIZE,
    failure: "could not take a receipt",
    list: async () => (await listReceipts(folder)).map((name) => ({ name })),
    async look({ name }) {
      const file = await lookAt(folder, name);
      if (!file?.regular) return undefined;
      return { fingerprint: file.fingerprint, decide: () => decide(file) };
    },
  });
}

function quarantine(gateway: Gateway, file: InboxFile, faults: Fault[]): Promise<void> {
  return takePair(
    gateway,
    { name: file.name, envelopeFile: file, dataFiles: [] },
    { faults, patience: 0 },
  );
}

async function takeReceipt(gateway: Gateway, file: InboxFile, receipt: Receipt): Promise<void> {
  const { ledger, archive } = gateway;
  const archiveKey = file.fingerprint;
  await ledger.locks.attempt(`receipt ${archiveKey}`, async () => {
    if (await removeLeftovers(gateway, [file])) return;
    const content = () => readKnown(file.path, file.size);
    await inStep(archive.store(archiveKey, new Map([[file.name, content]])));
    // Recorded under a fingerprint that it no longer has, it would be taken again.
    if (!(await inStep(areUnchanged([file])))) return;
    await recordReceipt(gateway, receipt, { archiveKey, marks: marksOf(file) });
    await removeLeftovers(gateway, [file]);
  });
}

export async function recordReceipt(
  gateway: Gateway,
  receipt: Receipt,
  taken: { archiveKey: string; marks: string[] },
) {
  const { ledger, clock, log } = gateway;
  const { senderId, recipientId, messageId: envelopeId, statusCode, statusInfo } = receipt;
  const elapsed = stopwatch(clock);
  const found = await findSendingByEnvelopeId(ledger.db, envelopeId);
  // The adapter writes its own id where it could not read one from the envelope.
  const fits = (id: string, ours: string | null | undefined) =>
    id === ours || /^T?0-sedex/.test(id);
  const sending =
    fits(senderId, found?.participantId) && fits(recipientId, found?.partnerId) ? found : undefined;
  const packageId = sending?.id ?? null;
  await inSedexSpan(
    "receive receipts",
    { parent: sending?.traceparent ?? null, envelopeId },
    async () => {
      describeReceipt(statusCode);
      if (sending) describePackage(sending);
      await ledger.sharedTransaction(async (tx) => {
        const at = clock.now();
        await recordTakenFiles(tx, taken, at);
        const eventDate = xs.instantOf(receipt.eventDate);
        const stored = {
          packageId,
          senderId,
          recipientId,
          envelopeId,
          statusCode,
          statusInfo,
          eventDate,
        };
        await insertReceipt(tx, { ...stored, archiveKey: taken.archiveKey, createdAt: at });
        const type = sending ? "receipt.received" : "receipt.unmatched";
        const participantId = sending?.participantId ?? senderId;
        await recordEvent(tx, {
          at,
          type,
          participantId,
          packageId,
          detail: { envelopeId, recipientId, statusCode },
        });
        if (!packageId) return;
        const traceparent = currentTraceparent();
        await addWork(tx, { queue: "dispatch", subject: packageId, traceparent });
        await recordIngestStep(tx, packageId, elapsed());
      });
      log[sending ? "info" : "warn"](
        { packageId, envelopeId, statusCode },
        sending ? "receipt" : "receipt for an unknown message",
      );
    },
  );
}
