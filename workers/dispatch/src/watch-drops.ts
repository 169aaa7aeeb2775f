import type { BigIntStats } from "node:fs";
import { join } from "node:path";
import { files } from "@weibel/codec";
import { keyHash, newId } from "@weibel/ledger";
import {
  type Drop,
  listDrops,
  queuedForDrop,
  RuleRefusal,
  TAKEN,
  takenDrop,
} from "@weibel/operations";
import {
  DENIED,
  type Decision,
  findInFolder,
  freshStats,
  type Gateway,
  ifExists,
  type Loop,
  listFolder,
  type Metrics,
  makeSubfolder,
  type RawPath,
  unless,
  watchFolder,
} from "@weibel/runtime";
import { finishDrop } from "./finish-drop.js";
import { sendDrop } from "./send-drop.js";

// An application sends by dropping a folder or a zip. Each drop is renamed before it is read, which
// gives it an id, so that after a crash it is recognised and not sent a second time.

/** A half-copied drop breaks such rules for a while. */
const UNFINISHED = /^(send\.json$|file\.|zip\.|xml\.)/;

/** Sends what users drop: a ready-made zip, or a folder with one JSON file and what it names. */
export function watchDrops(gateway: Gateway, folder: string, metrics?: Metrics): Loop {
  const { config, ledger } = gateway;

  async function decide(drop: Drop, path: RawPath, seen: string): Promise<Decision<never>> {
    const { name, taken } = drop;
    const isSent = taken && (await queuedForDrop(gateway, taken.id));
    // What has a name that is no UTF-8 cannot be looked into before it is renamed.
    const isWhole = isSent || (typeof path === "string" && !(await looksUnfinished(gateway, path)));
    return {
      patience: isWhole ? 0 : config.ingest.grace,
      async act() {
        const ours = taken ? { name, taken } : await take(folder, name, path);
        if (!ours) return;
        await ledger.locks.attempt(`drop ${ours.taken.id}`, async () => {
          // A writer keeps its open files through a rename. If it has gone on, the wait begins anew.
          if ((await lookAtDrop(folder, ours.name))?.fingerprint === seen)
            await finishDrop(gateway, folder, ours);
        });
      },
    };
  }

  const watcher = watchFolder<Drop>(gateway, {
    name: "dropped folders",
    folder,
    quiet: config.ingest.settle,
    failure: "could not send a dropped folder",
    list: () => listDrops(folder),
    async look(drop) {
      const found = await lookAtDrop(folder, drop.name);
      if (!found) return undefined;
      const { path, fingerprint } = found;
      return { fingerprint, decide: () => decide(drop, path, fingerprint) };
    },
  });
  metrics?.source("drops", async (readings) => {
    const { waiting, oldestSeconds } = await watcher.survey();
    readings.gauge("drops_waiting", "Drops in the watched folder that are yet to be sent", waiting);
    readings.gauge("drops_oldest_age_seconds", "Age of the oldest of them", oldestSeconds);
  });
  return watcher;
}

/** The rename settles which replica has the drop, and gives it the id under which it is sent once. */
async function take(folder: string, name: string, path: RawPath) {
  const takenName = `${newId()} ${[...name].slice(0, 50).join("")}`;
  const moveTo = (drop: Required<Drop>) =>
    files.rename(path, join(folder, drop.name)).then(() => drop);
  await makeSubfolder(join(folder, TAKEN));
  const move = async () =>
    (await unless(DENIED, moveTo(takenDrop(takenName, false)))) ??
    moveTo(takenDrop(takenName, true));
  return ifExists(move());
}

/** The fingerprint covers all that is inside, and stays the same when the drop is renamed. */
async function lookAtDrop(folder: string, name: string) {
  const found = await findInFolder(folder, name);
  if (!found) return undefined;
  const { path, stats } = found;
  return { path, fingerprint: keyHash(await ifExists(stateOf(path, stats))) };
}

async function stateOf(path: RawPath, kind: BigIntStats): Promise<unknown> {
  if (!kind.isFile() && !kind.isDirectory()) return "special";
  // Opening a folder also renews what a network volume has cached of its listing.
  const stats = await unless(DENIED, freshStats(path));
  if (!stats) return "denied";
  if (stats.isFile()) return `${stats.size} ${stats.mtimeNs}`;
  const states: unknown[] = [];
  for (const name of (await listFolder(path)).sort()) {
    const found = await unless(DENIED, findInFolder(path, name));
    states.push([name, found && (await stateOf(found.path, found.stats))]);
  }
  return states;
}

async function looksUnfinished(gateway: Gateway, path: string): Promise<boolean> {
  try {
    await ifExists(sendDrop(gateway, path, { dryRun: true }));
    return false;
  } catch (error) {
    if (!(error instanceof RuleRefusal)) throw error;
    return error.findings.some(
      ({ rule, severity }) => severity === "error" && UNFINISHED.test(rule),
    );
  }
}
