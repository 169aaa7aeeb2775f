import { access, constants, stat, statfs } from "node:fs/promises";
import { dirname } from "node:path";
import {
  type Config,
  describeError,
  foldersOf,
  ifExists,
  isKnownFolder,
  lookInto,
} from "@weibel/runtime";
import { about, type Diagnosis } from "./diagnosis.js";
import { judgeMount, readMounts } from "./mounts.js";
import { judgeVolume, probeVolume, volumeText } from "./volume.js";

const GB = 1024 ** 3;

/** The rights and the free space of every folder, and how its volume behaves. */
export async function checkFolders(config: Config): Promise<Diagnosis[]> {
  const mounts = await readMounts();
  const results: Diagnosis[] = [];
  for (const [key, folder] of Object.entries(foldersOf(config))) {
    const look = async () => [await checkFolder(config, key, folder)].flat();
    results.push(...(await lookInto(folder, look).catch(about(key).failed)));
    results.push(...judgeMount(config, key, folder, mounts));
  }
  return results;
}

async function checkFolder(config: Config, key: string, folder: string) {
  const largest = config.limits.packageSize;
  const { ok, warning, error } = about(key);
  try {
    const stats = await ifExists(stat(folder));
    if (!stats && (await isKnownFolder(config, folder))) {
      return error(`${folder} has gone missing.`, "Bring its volume back, or make it anew.");
    }
    if (!stats) {
      await access(await nearestParent(folder), constants.W_OK);
      return warning(
        `${folder} does not exist. Weibel will make it when it starts.`,
        `If it should be there already, mount its volume or correct ${key}.`,
      );
    }
    if (!stats.isDirectory()) return error(`${folder} is a file.`, `Set ${key} to a folder.`);
    const { bavail, bsize, files, ffree } = await statfs(folder);
    const free = `${((bavail * bsize) / GB).toFixed(1)} GB free`;
    // Some file systems do not count their files, and say 0.
    if (bavail * bsize < GB / 10 || (files > 0 && ffree < 100)) {
      return error(`${folder} is full: ${free}, room for ${ffree} files.`, "Enlarge its volume.");
    }
    const volume = await probeVolume(folder, config.sending.fileMode);
    const room =
      bavail * bsize >= largest
        ? ok(`${folder} is writable, ${free}. ${volumeText(volume)}`)
        : warning(
            `${folder} has ${free}, and one package may have ${(largest / GB).toFixed(1)} GB.`,
            "Enlarge its volume, or lower limits.packageSize.",
          );
    return [room, ...judgeVolume(config, key, folder, volume)];
  } catch (cause) {
    const user = process.getuid ? `user ${process.getuid()}, group ${process.getgid?.()},` : "us";
    return error(
      `Cannot use ${folder} (${describeError(cause)}).`,
      `Mount it writable, and let ${user} list, create, rename and remove files and folders in it. On a shared Kubernetes volume, fsGroup may not do that: set the group on the server, or in the mount options.`,
    );
  }
}

async function nearestParent(path: string): Promise<string> {
  const parent = dirname(path);
  return parent === path || (await ifExists(stat(parent))) ? parent : nearestParent(parent);
}
