import { surveyPayload } from "@weibel/codec";
import {
  addWork,
  type Db,
  findHolderOfEnvelopeId,
  movePackage,
  type Package,
  resolveRejections,
} from "@weibel/ledger";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { Refusal } from "../requests/refusal.js";

/**
 * Has a quarantined package, or the rejected messages of another, checked again from the original.
 * Each accepted message holds a claim on its id, so none can be delivered a second time.
 */
export async function reprocessPackage(gateway: Gateway, tx: Db, record: Package): Promise<void> {
  const { id, traceparent } = record;
  const at = gateway.clock.now();
  if (record.state === "quarantined") {
    await requireWholePair(gateway, record);
    const duplicateOf = (await findHolderOfEnvelopeId(tx, record))?.id ?? null;
    const change = { at, duplicateOf, findings: [], detail: { reason: "reprocess" } };
    await movePackage(tx, id, { from: ["quarantined"], to: "received", ...change });
  } else {
    const change = { from: null, to: "reprocessing", event: "reprocessing", at } as const;
    // The id stays with the first copy for ever, so a conflict would only be found again.
    if ((await resolveRejections(tx, id, { ...change, exceptRule: "message.conflict" })) === 0) {
      throw new Refusal("wrong-state", words.remedyRefusals.nothingToReprocess);
    }
  }
  await addWork(tx, { queue: "validate", subject: id, traceparent });
}

/** Validate trusts that ingest has seen to this, and delivers an unknown type unread. */
async function requireWholePair({ archive, config }: Gateway, record: Package): Promise<void> {
  const { envelope, archiveKey, dataFile, findings } = record;
  if (
    !envelope ||
    !archiveKey ||
    !dataFile ||
    findings.some(({ rule }) => rule.startsWith("pair."))
  ) {
    throw new Refusal("incomplete", words.remedyRefusals.noWholePair);
  }
  const path = archive.dataPathOf(record);
  const { size, cutOff: fault } = await surveyPayload(path, config.limits);
  if (size === 0 || fault) {
    throw new Refusal("incomplete", fault?.text ?? words.remedyRefusals.emptyData);
  }
}
