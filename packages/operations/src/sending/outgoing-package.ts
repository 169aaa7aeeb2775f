import { type Envelope, writeZip, xs, type ZipInput } from "@weibel/codec";
import { addWork, type Db, insertPackage, insertTransmission } from "@weibel/ledger";
import { type HeaderOutline, RESPONSE } from "@weibel/rules";
import {
  annotate,
  currentOrNewTraceparent,
  describePackage,
  type Gateway,
  type Written,
} from "@weibel/runtime";

const DATA_FILE = "data.zip";

export interface Packed extends Written {
  id: string;
  /** Its name in the archive, whose extension it keeps in the outbox. By default, a zip. */
  dataFile?: string;
}

/** Packs a zip into the archive. Until `queuePackage` commits, it is nobody's. */
export async function packPayload(
  { archive, clock }: Gateway,
  id: string,
  entries: Iterable<ZipInput> | AsyncIterable<ZipInput>,
): Promise<Packed> {
  try {
    const written = await archive.store(
      id,
      new Map([[DATA_FILE, () => writeZip(entries, clock.now())]]),
    );
    return { id, size: 0, sha256: "", ...written.get(DATA_FILE) };
  } catch (error) {
    await archive.remove(id);
    throw error;
  }
}

export interface Addressing {
  participantId: string;
  partnerId: string;
  messageType: string;
  test: boolean;
  /** The envelope id of the request, which makes this a response (`messageClass` 1). */
  answers?: string | undefined;
}

/** What an answer's envelope refers to. An id that no envelope can hold makes it a plain message. */
export function answeredEnvelopeId(
  { action }: HeaderOutline,
  id: string | undefined,
): string | undefined {
  return action === RESPONSE && id && /^[a-zA-Z0-9-]{1,36}$/.test(id) ? id : undefined;
}

/** Records a packed payload and hands it to dispatch. */
export async function queuePackage(
  gateway: Gateway,
  tx: Db,
  packed: Packed,
  addressing: Addressing,
) {
  const { id, size, sha256, dataFile = DATA_FILE } = packed;
  const { participantId, partnerId, messageType, test, answers } = addressing;
  const createdAt = gateway.clock.now();
  const traceparent = currentOrNewTraceparent();
  annotate({ "messaging.message.id": id });
  describePackage({ id, participantId, partnerId, messageType });
  const envelope: Envelope = {
    messageId: id,
    messageType,
    messageClass: answers ? "1" : "0",
    referenceMessageId: answers,
    senderId: participantId,
    recipientId: [partnerId],
    eventDate: xs.formatDateTime(createdAt),
    messageDate: xs.formatDateTime(createdAt),
  };
  await insertPackage(tx, {
    ...{ id, participantId, partnerId, messageType, envelope, test, traceparent, createdAt },
    direction: "out",
    state: "queued",
    envelopeId: id,
    pairName: null,
    archiveKey: id,
    envelopeFile: null,
    dataFile,
    dataSize: String(size),
    dataSha256: sha256,
    unpackedSize: null,
    findings: [],
    strayEntries: [],
    duplicateOf: null,
  });
  const attemptsLeft = gateway.config.sending.attempts - 1;
  await insertTransmission(tx, {
    envelopeId: id,
    packageId: id,
    attempt: 1,
    attemptsLeft,
    dueAt: null,
  });
  await addWork(tx, { queue: "dispatch", subject: id, traceparent });
}
