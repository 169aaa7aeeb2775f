import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { finishedStagings, openStagings } from "@weibel/ledger";
import { type Gateway, HIDDEN_STAGING, ifExists } from "@weibel/runtime";
import { addOffender, type Invariant, newInvariant } from "./invariant.js";

const NAMES = "delivery or envelope";

/** Without its staging folder, nobody can tell whether the files have arrived. */
export async function checkOpenStagings({ ledger }: Gateway): Promise<Invariant> {
  const holds = "Everything that is staged and not yet handed over has its staging folder";
  const check = newInvariant("staging.present", holds, NAMES);
  const gone = new Set<string>();
  for (const { id, staging } of await openStagings(ledger.db)) {
    if (!(await ifExists(readdir(staging)))) gone.add(id);
  }
  if (gone.size === 0) return check;
  // A worker may have finished and cleared it meanwhile.
  for (const { id } of await finishedStagings(ledger.db, [...gone])) gone.delete(id);
  for (const id of gone) addOffender(check, id);
  return check;
}

/** Goes by what lies in the staging folders, which is little, and not by the ledger's rows. */
export async function checkFinishedStagings({ ledger, config }: Gateway): Promise<Invariant> {
  const holds = "Nothing that is recorded as handed over is still in its staging folder";
  const check = newInvariant("staging.moved", holds, NAMES);
  const roots = [
    join(config.dataDir, "staging"),
    ...[config.delivery.folder, config.sedex.outbox].map((target) => join(target, HIDDEN_STAGING)),
  ];
  const ids = (await Promise.all(roots.map((root) => ifExists(readdir(root))))).flatMap(
    (names) => names ?? [],
  );
  for (const { id, staging } of await finishedStagings(ledger.db, ids)) {
    if ((await ifExists(readdir(staging)))?.length) addOffender(check, id);
  }
  return check;
}
