import { extname, join } from "node:path";
import { writeEnvelope, xs } from "@weibel/codec";
import {
  areBooksBehind,
  describeSending,
  findPackage,
  type Package,
  raiseDoubt,
  stageTransmission,
  type Transmission,
  transmissionsOf,
} from "@weibel/ledger";
import { recordWritten } from "@weibel/operations";
import { isPremiumReduction } from "@weibel/rules";
import {
  describeMessages,
  describePackage,
  type Gateway,
  inSedexSpan,
  inStep,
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
  const witness = await gateway.logbook.witnessHandOver();
  const record = await findPackage(db, packageId);
  if (!record) return;
  for (const transmission of await transmissionsOf(db, packageId)) {
    const { envelopeId: id, attempt, attemptsLeft, dueAt, writtenAt } = transmission;
    const isDue =
      !writtenAt && dueAt === null && (record.state === "queued" || record.state === "sent");
    // What is staged may be half in the outbox, and is finished whatever has happened since.
    const staged =
      transmission.staging ??
      (isDue &&
        !(await isHeld(gateway, record)) &&
        (await stage(gateway, staging, record, transmission)));
    if (!staged || (writtenAt && (await staging.isCleared(staged)))) continue;
    const entry = {
      kind: "envelope",
      id,
      staging: staged,
      packageId,
      attempt,
      attemptsLeft,
    } as const;
    if (!writtenAt) {
      await witness.confirm(...(await describeSending(db, packageId)), { ...entry, isDone: false });
      await handOver(gateway, staging, staged, record, transmission);
    }
    await witness.confirm({ ...entry, isDone: true });
    await inStep(staging.clear(staged));
  }
}

/** A bundle from books that have gone back may repeat or contradict what its partner has had. */
async function isHeld({ ledger, clock }: Gateway, record: Package): Promise<boolean> {
  if (!isPremiumReduction(record.messageType) || !(await areBooksBehind(ledger.db, record)))
    return false;
  const doubt = { packageId: record.id, since: clock.now() };
  return (await raiseDoubt(ledger.db, { ...doubt, reasons: ["books-behind"] })) !== "released";
}

function handOver(
  gateway: Gateway,
  staging: Staging,
  staged: string,
  record: Package,
  transmission: Transmission,
) {
  const { ledger, clock, log } = gateway;
  const { db } = ledger;
  const { envelopeId, attempt } = transmission;
  const isRecorded = async () =>
    (await transmissionsOf(db, record.id)).some(
      (one) => one.envelopeId === envelopeId && one.writtenAt,
    );
  return inSedexSpan("send outbox", { envelopeId }, async () => {
    describePackage({ ...record, state: undefined });
    await inStep(staging.move(staged, [...pairOf(record, transmission)], [], isRecorded));
    await ledger.sharedTransaction((tx) => recordWritten(tx, record, transmission, clock.now()));
    log.info({ packageId: record.id, envelopeId, attempt }, "written to the outbox");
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
  const building = staging.build(envelopeId, async (folder) => {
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
  return stageTransmission(ledger.db, envelopeId, await inStep(building));
}
