import { randomUUID } from "node:crypto";
import { chmod, lstat, mkdir, opendir, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { type Config, freshStats, ifExists, writeDurably } from "@weibel/runtime";
import { about, type Diagnosis } from "./diagnosis.js";

/** What a volume was seen to do. */
export interface Volume {
  ignoresCase: boolean;
  changesModes: boolean;
  /** What a file gets when it is written with `sending.fileMode`. */
  fileMode: number;
  /** Only a file's owner may rename or remove it, and the folder is not ours. */
  isSticky: boolean;
  /** The folder's group may write to it, but not to the folders that we make in it. */
  locksGroupOut: boolean;
}

const STICKY = 0o1000;
const GROUP_WRITES = 0o020;
const WORLD_WRITES = 0o002;

/** Does what the workers do, and throws what they would meet. On a share, mode bits do not tell. */
export async function probeVolume(folder: string, wantedMode: number): Promise<Volume> {
  await (await opendir(folder)).close();
  const probe = join(folder, `.weibel-probe-${randomUUID()}`);
  const built = `${probe}.new`;
  try {
    await mkdir(built);
    // The second file replaces the first, as in the archive after a crash.
    for (const text of ["first", "second"]) {
      await writeDurably(join(built, "new"), [text], wantedMode);
      await rename(join(built, "new"), join(built, "file"));
    }
    await rename(built, probe);
    const file = join(probe, "file");
    const modeOfFile = async () => Number((await freshStats(file)).mode) & 0o777;
    const fileMode = await modeOfFile();
    // Some mounts refuse the change, and some ignore it.
    await chmod(file, fileMode ^ 0o004).catch(() => {});
    const [own, made] = [await stat(folder), await stat(probe)];
    const sharesWithGroup = (made.mode & GROUP_WRITES) !== 0 && made.gid === own.gid;
    return {
      fileMode,
      ignoresCase: (await ifExists(lstat(join(probe, "FILE")))) !== undefined,
      changesModes: fileMode === wantedMode && (await modeOfFile()) !== fileMode,
      isSticky: (own.mode & STICKY) !== 0 && own.uid !== made.uid,
      locksGroupOut:
        (own.mode & GROUP_WRITES) !== 0 && !sharesWithGroup && (made.mode & WORLD_WRITES) === 0,
    };
  } finally {
    for (const path of [probe, built]) await rm(path, { recursive: true, force: true });
  }
}

export function volumeText({ ignoresCase, changesModes }: Volume): string {
  const names = ignoresCase ? "ignores case in names" : "tells case apart";
  return `It renames, ${names}, and ${changesModes ? "lets modes be set" : "has fixed modes"}.`;
}

const TAKEN_FROM = ["sedex.inbox", "sedex.receipts", "sending.folder"];
const octal = (mode: number) => mode.toString(8).padStart(4, "0");

/** What of a volume's ways would stop us, or the program on its other side. */
export function judgeVolume(config: Config, key: string, folder: string, volume: Volume) {
  const { warning, error } = about(key);
  const { fileMode } = config.sending;
  const problems: Diagnosis[] = [];
  if (key === "sedex.outbox" && (fileMode & ~volume.fileMode) !== 0) {
    problems.push(
      warning(
        `Files in ${folder} get mode ${octal(volume.fileMode)} and not ${octal(fileMode)}, since its volume has fixed modes.`,
        `If the adapter cannot take them, mount the share with file_mode=${octal(fileMode)}. If it can, set sending.fileMode to ${octal(volume.fileMode)}.`,
      ),
    );
  }
  if (volume.isSticky && TAKEN_FROM.includes(key)) {
    problems.push(
      error(
        `${folder} has the sticky bit, so Weibel cannot take other users' files from it.`,
        "Run chmod -t on it.",
      ),
    );
  }
  if (volume.locksGroupOut && (key === "delivery.folder" || key === "sending.folder")) {
    problems.push(
      warning(
        `The group of ${folder} may not clear the folders that Weibel makes there.`,
        "Run Weibel with umask 007, and run chmod g+s on the folder. On SMB, mount it with dir_mode=0770.",
      ),
    );
  }
  return problems;
}
