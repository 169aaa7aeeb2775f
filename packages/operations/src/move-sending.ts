import { type Db, movePackage, type Package, type PackageChange } from "@weibel/ledger";
import { planFollowingBundle } from "./rp/runs/follow-bundle.js";

/** Changes the state of one of our packages, and tells those whose affairs hang on its fate. */
export async function moveSending(
  tx: Db,
  record: Package,
  change: PackageChange,
): Promise<boolean> {
  const moved = await movePackage(tx, record.id, change);
  if (moved) await planFollowingBundle(tx, record);
  return moved;
}
