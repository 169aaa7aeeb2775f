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
import { refuseFor } from "../requests/acting.js";
import { Refusal } from "../requests/refusal.js";

/**
 * Has a quarantined package, or the rejected messages of another, checked again from the original.
 * Each accepted message holds a claim on its id, so none can be delivered a second time.
 */
export async function reprocessPackage(gateway: Gateway, tx: Db, record: Package): Promise<void> {
  const { id, traceparent } = record;
  const at = gateway.clock.now();
  if (record.state === "quarantined") {
    refuseFor(whyNotWhole(record));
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

/** With these rules, ingest finds that a file has not come whole. */
const NOT_WHOLE = /^pair\.|^zip\.unreadable$|^xml\.(malformed|encoding)$/;

/** Validate trusts that a pair is whole, and would deliver an unknown type unread. */
export function whyNotWhole({ envelope, archiveKey, dataFile, findings }: Package) {
  const broken = findings.find(
    ({ rule, severity }) => severity === "error" && NOT_WHOLE.test(rule),
  );
  if (!envelope || !archiveKey || !dataFile || broken?.rule.startsWith("pair.")) {
    return new Refusal("incomplete", words.remedyRefusals.noWholePair);
  }
  return broken && new Refusal("incomplete", broken.text ?? words.problems.incomplete);
}
