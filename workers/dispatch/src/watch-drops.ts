import { readdir, rename } from "node:fs/promises";
import { join } from "node:path";
import { keyHash, newId } from "@weibel/ledger";
import { listDrops, Refusal, TAKEN } from "@weibel/operations";
import {
  describeError,
  type Gateway,
  ifExists,
  type Loop,
  lookAt,
  makeSubfolder,
} from "@weibel/runtime";
import { finishDrop, sendDrop } from "./send-drop.js";

/** A half-copied drop has these faults for a while. */
const UNFINISHED = ["send.json", "file.missing", "file.signature", "zip.unreadable"];

/** Sends what users drop: a ready-made zip, or a folder with one JSON file and what it names. */
export function watchDrops(gateway: Gateway, folder: string): Loop {
  const { config, clock, log } = gateway;
  const taken = join(folder, TAKEN);
  const sightings = new Map<string, { fingerprint: string; since: number; patience?: number }>();

  async function consider(name: string): Promise<void> {
    const drop = await lookAt(folder, name);
    if (!drop) return;
    const { path } = drop;
    // What has a name that is no UTF-8 cannot be looked into before it is renamed.
    const isPlain = typeof path === "string";
    const fingerprint = isPlain && !drop.regular ? await fingerprintOf(path) : drop.fingerprint;
    const sighting = sightings.get(name);
    const now = clock.now().getTime();
    if (sighting?.fingerprint !== fingerprint)
      return void sightings.set(name, { fingerprint, since: now });
    if (now - sighting.since < config.ingest.settle) return;
    sighting.patience ??=
      !isPlain || (await looksUnfinished(gateway, path)) ? config.ingest.grace : 0;
    if (now - sighting.since < sighting.patience) return;
    // The rename settles which replica has the folder, and the new name is its idempotency key.
    await makeSubfolder(taken);
    await ifExists(rename(path, join(taken, `${newId()} ${[...name].slice(0, 50).join("")}`)));
  }

  const logFailure = (cause: unknown) =>
    log.error({ error: describeError(cause) }, "could not send a dropped folder");
  return {
    name: "dropped folders",
    pause: config.ingest.poll,
    async turn() {
      const names = await listDrops(folder);
      for (const name of sightings.keys()) if (!names.includes(name)) sightings.delete(name);
      for (const name of names) await ifExists(consider(name)).catch(logFailure);
      for (const name of (await ifExists(readdir(taken))) ?? []) {
        await gateway.ledger.locks
          .attempt(`drop ${name}`, () => ifExists(finishDrop(gateway, folder, name)))
          .catch(logFailure);
      }
    },
  };
}

async function fingerprintOf(folder: string): Promise<string> {
  const names = (await readdir(folder, { recursive: true })).sort();
  const files = await Promise.all(names.map((name) => lookAt(folder, name)));
  return keyHash(files.map((file) => file?.fingerprint));
}

async function looksUnfinished(gateway: Gateway, folder: string): Promise<boolean> {
  try {
    await sendDrop(gateway, folder, { dryRun: true });
    return false;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.findings.some(({ rule }) => UNFINISHED.includes(rule));
  }
}
