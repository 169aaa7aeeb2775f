import { addWork, type Db, movePackage, type Package, type PackageChange } from "@weibel/ledger";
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

/** Deadlines follow the fate of the bundle that carries the request or the answer. */
async function planFollowingBundle(tx: Db, record: Package): Promise<void> {
  const { id: subject, direction, messageType, traceparent } = record;
  if (direction !== "out" || !isPremiumReduction(messageType)) return;
  await addWork(tx, { queue: "respond-within-14-days", subject, traceparent });
}
