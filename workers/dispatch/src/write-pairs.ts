import { extname, join } from "node:path";
import { writeEnvelope, xs } from "@weibel/codec";
import {
  completeTransmission,
  findPackage,
  type Package,
  recordEvent,
  stageTransmission,
  type Transmission,
  transmissionsOf,
} from "@weibel/ledger";
import { moveSending } from "@weibel/operations";
import {
  describeMessages,
  describePackage,
  type Gateway,
  inSedexSpan,
  OperatorError,
  readKnown,
  type Staging,
  writeDurably,
} from "@weibel/runtime";

/** The data first: an envelope without its payload gets receipt 202. */
const pairOf = ({ dataFile }: Package, { envelopeId }: Transmission) =>
  [`data_${envelopeId}${extname(dataFile ?? "") || ".zip"}`, `envl_${envelopeId}.xml`] as const;

/** Writes the package's due attempt into the outbox, exactly once. */
export async function writePairs(
  gateway: Gateway,
  staging: Staging,
  packageId: string,
): Promise<void> {
  const { db } = gateway.ledger;
  const record = await findPackage(db, packageId);
  if (!record) return;
  for (const transmission of await transmissionsOf(db, packageId)) {
    const wanted =
      transmission.dueAt === null && (record.state === "queued" || record.state === "sent");
    // What is staged may be half in the outbox, and is finished whatever has happened since.
    const staged =
      transmission.staging ?? (wanted && (await stage(gateway, staging, record, transmission)));
    if (!staged) continue;
    if (!transmission.writtenAt) await handOver(gateway, staging, staged, record, transmission);
    await staging.clear(staged);
  }
}

function handOver(
  gateway: Gateway,
  staging: Staging,
  staged: string,
  record: Package,
  transmission: Transmission,
) {
  const { db } = gateway.ledger;
  const { envelopeId } = transmission;
  const isRecorded = async () =>
    (await transmissionsOf(db, record.id)).some(
      (one) => one.envelopeId === envelopeId && one.writtenAt,
    );
  return inSedexSpan("send outbox", { envelopeId }, async () => {
    describePackage({ ...record, state: undefined });
    await staging.move(staged, [...pairOf(record, transmission)], [], isRecorded);
    await recordWritten(gateway, record, transmission);
    await describeMessages(db, record.id);
  });
}

async function stage(
  gateway: Gateway,
  staging: Staging,
  record: Package,
  transmission: Transmission,
) {
  const { config, archive, clock, ledger } = gateway;
  const { envelopeId } = transmission;
  if (!record.envelope) throw new OperatorError("The sending has no envelope.");
  // A fresh date, or the adapter would refuse a late resending as too old.
  const envelope = {
    ...record.envelope,
    messageId: envelopeId,
    messageDate: xs.formatDateTime(clock.now()),
  };
  const [dataFile, envelopeFile] = pairOf(record, transmission);
  const built = await staging.build(envelopeId, async (folder) => {
    const { fileMode } = config.sending;
    const { sha256 } = await writeDurably(
      join(folder, dataFile),
      readKnown(archive.dataPathOf(record), Number(record.dataSize)),
      fileMode,
    );
    if (sha256 !== record.dataSha256)
      throw new OperatorError("The archived payload has changed. Restore it from a backup.");
    await writeDurably(join(folder, envelopeFile), [writeEnvelope(envelope)], fileMode);
  });
  return stageTransmission(ledger.db, envelopeId, built);
}

async function recordWritten(
  { ledger, clock, log }: Gateway,
  record: Package,
  transmission: Transmission,
) {
  const { id: packageId, participantId } = record;
  const { envelopeId, attempt } = transmission;
  await ledger.sharedTransaction(async (tx) => {
    const at = clock.now();
    if (!(await completeTransmission(tx, envelopeId, at))) return;
    const detail = { envelopeId, attempt: String(attempt) };
    const first = await moveSending(tx, record, { from: ["queued"], to: "sent", at, detail });
    if (!first)
      await recordEvent(tx, { at, type: "package.sent", participantId, packageId, detail });
  });
  log.info({ packageId, envelopeId, attempt }, "written to the outbox");
}
