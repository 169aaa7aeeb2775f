import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Config, HIDDEN_STAGING, sharesMount } from "@weibel/runtime";
import { about, type Diagnosis } from "./diagnosis.js";

/** Files appear by a rename, which is whole or nothing only within one file system. */
export async function checkRenames(config: Config, folders: Diagnosis[]): Promise<Diagnosis[]> {
  const { dataDir, sedex, delivery, participants } = config;
  const usable = (key: string, folder: string) =>
    !folders.some(({ subject, status }) => subject === key && status === "error") &&
    existsSync(folder);
  const results: Diagnosis[] = [];
  if (!usable("dataDir", dataDir)) return results;
  if (usable("sedex.outbox", sedex.outbox)) results.push(await checkTarget(dataDir, sedex.outbox));
  if (usable("delivery.folder", delivery.folder)) {
    const recipients = participants.map(({ id }) => join(delivery.folder, id)).filter(isFolder);
    const types = recipients.flatMap((at) => readdirSync(at).map((name) => join(at, name)));
    const below = [...recipients, ...types.filter(isFolder)];
    results.push(await checkTarget(dataDir, delivery.folder, below));
  }
  return results;
}

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
}

async function checkTarget(
  dataDir: string,
  target: string,
  below: string[] = [],
): Promise<Diagnosis> {
  const { ok, error } = about("renames");
  for (const folder of below) {
    if (await sharesMount(target, folder)) continue;
    return error(
      `${folder} is on another file system than ${target}, so nothing can be delivered there.`,
      "Mount one volume at delivery.folder, and no other below it.",
    );
  }
  return ok(
    (await sharesMount(dataDir, target))
      ? `${target} is filled from dataDir, on the same file system.`
      : `${target} is on another file system than dataDir, and is filled from its own ${HIDDEN_STAGING}.`,
  );
}
