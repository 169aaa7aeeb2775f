// Most tests keep their files in memory and use a PostgreSQL that never syncs, which is much faster.
// Those about crashes, restores and what a real file system does keep the disk and real fsync.
import { existsSync, readFileSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";

const ON_DISK = [
  "test/faults/",
  "test/installing/",
  "test/upgrading/",
  "test/volumes/",
  "test/operating/embedded.test.ts",
  // A disk gives the inode of a removed file to the next one, and these must not be fooled by that.
  "test/receiving/pairs.test.ts",
  "test/receiving/repeats.test.ts",
];

export const needsDisk = (testPath) => ON_DISK.some((part) => testPath.includes(`/${part}`));

const MEMORY = "/dev/shm";

/** A container's is small, and may run no programs. */
function isMemoryUsable() {
  if (!existsSync(MEMORY) || !existsSync("/proc/mounts")) return false;
  const { bavail, bsize } = statfsSync(MEMORY);
  const noPrograms = / \/dev\/shm .*noexec/.test(readFileSync("/proc/mounts", "utf8"));
  return bavail * bsize > 3 * 1024 ** 3 && !noPrograms;
}

/** Where files go that need not reach a disk. */
export const quickFolder = isMemoryUsable() ? MEMORY : tmpdir();
