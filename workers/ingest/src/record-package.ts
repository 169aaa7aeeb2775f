import { isTestId } from "@weibel/codec";
import {
  addWork,
  type Db,
  dismissBrokenCopies,
  findHolderOfEnvelopeId,
  insertPackage,
  type NewPackage,
  newId,
  recordIngestStep,
  type Timing,
} from "@weibel/ledger";
import { fault, findingOf } from "@weibel/rules";
import {
  currentTraceparent,
  describePackage,
  type Gateway,
  markIfQuarantined,
  takes,
  type Written,
} from "@weibel/runtime";
import { words } from "@weibel/words";
import type { Pair, Verdict } from "./judge-pair.js";

export interface Arrival {
  pair: Pair;
  verdict: Verdict;
  /** Since ingest began to take the pair. */
  elapsed(): Timing;
  archived?: { key: string; data: Written | undefined };
}

/** One package for each of our participants that the envelope names. */
export async function recordPackages(gateway: Gateway, tx: Db, arrival: Arrival): Promise<void> {
  const { pair, verdict, archived } = arrival;
  const { envelope, faults, warnings = [] } = verdict;
  const { participants } = gateway.config;
  const ours = participants.filter(
    (one) => envelope?.recipientId.includes(one.id) && takes(one, envelope.messageType),
  );
  for (const participantId of envelope ? ours.map(({ id }) => id) : [null]) {
    const record = await settle(tx, participants[0]?.id, {
      id: newId(),
      direction: "in",
      state: faults.length > 0 ? "quarantined" : "received",
      participantId,
      partnerId: envelope?.senderId ?? null,
      envelopeId: envelope?.messageId ?? null,
      messageType: envelope?.messageType ?? null,
      envelope: envelope ?? null,
      test: [envelope?.senderId, participantId].some((id) => id && isTestId(id)),
      pairName: pair.name,
      archiveKey: archived?.key ?? null,
      envelopeFile: pair.envelopeFile?.name ?? null,
      dataFile: pair.dataFiles[0]?.name ?? null,
      dataSize: archived?.data ? String(archived.data.size) : null,
      dataSha256: archived?.data?.sha256 ?? null,
      unpackedSize: verdict.unpackedSize?.toString() ?? null,
      findings: [...faults.map((found) => findingOf(found)), ...warnings],
      strayEntries: [],
      duplicateOf: null,
      traceparent: currentTraceparent(),
      createdAt: gateway.clock.now(),
    });
    const { id, state, partnerId, messageType, findings, traceparent } = record;
    await recordIngestStep(tx, id, arrival.elapsed());
    if (state === "received") await addWork(tx, { queue: "validate", subject: id, traceparent });
    else await dismissBrokenCopies(tx, (work) => work(tx), id, record.createdAt);
    describePackage(record);
    markIfQuarantined(record);
    const rules = findings.map(({ rule }) => rule);
    const level = state === "quarantined" ? "warn" : "info";
    gateway.log[level]({ packageId: id, partnerId, messageType, rules }, `package ${state}`);
  }
}

/** The unique index decides which copy is the first. `notified` learns of a package that names nobody. */
async function settle(
  tx: Db,
  notified: string | undefined,
  record: NewPackage,
): Promise<NewPackage> {
  if (await insertPackage(tx, record, notified)) return record;
  const first = await findHolderOfEnvelopeId(tx, record);
  // The first copy was quarantined just now, which frees the id.
  if (!first) return settle(tx, notified, record);
  if (first.dataSha256 === record.dataSha256 && first.messageType === record.messageType) {
    return settle(tx, notified, { ...record, state: "duplicate", duplicateOf: first.id });
  }
  const advice = words.arrivals.envelopeIdUsed({ id: first.id });
  const findings = [findingOf(fault("package.conflict", "envelope.messageId", advice))];
  return settle(tx, notified, { ...record, state: "quarantined", duplicateOf: first.id, findings });
}
