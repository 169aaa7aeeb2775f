import {
  addWork,
  completeTransmission,
  type Db,
  movePackage,
  type Package,
  type PackageChange,
  recordEvent,
  type Transmission,
} from "@weibel/ledger";
import { isPremiumReduction } from "@weibel/rules";

/** Changes the state of one of our packages, and plans the work that hangs on its fate. */
export async function moveSending(
  tx: Db,
  record: Package,
  change: PackageChange,
): Promise<boolean> {
  const moved = await movePackage(tx, record.id, change);
  if (moved) await planFollowingBundle(tx, record);
  return moved;
}

/** One attempt is in the outbox. */
export async function recordWritten(
  tx: Db,
  record: Package,
  { envelopeId, attempt }: Pick<Transmission, "envelopeId" | "attempt">,
  at: Date,
): Promise<void> {
  const { id: packageId, participantId } = record;
  if (!(await completeTransmission(tx, envelopeId, at))) return;
  const detail = { envelopeId, attempt: String(attempt) };
  const isFirst = await moveSending(tx, record, { from: ["queued"], to: "sent", at, detail });
  if (!isFirst)
    await recordEvent(tx, { at, type: "package.sent", participantId, packageId, detail });
}

/** Deadlines follow the fate of the bundle that carries the request or the answer. */
async function planFollowingBundle(tx: Db, record: Package): Promise<void> {
  const { id: subject, direction, messageType, traceparent } = record;
  if (direction !== "out" || !isPremiumReduction(messageType)) return;
  await addWork(tx, { queue: "respond-within-14-days", subject, traceparent });
}
