import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { needsDisk, quickFolder } from "./durability.js";

export const isOnDisk = () => needsDisk(expect.getState().testPath);

/** A folder that is removed when the test ends. */
export async function scratchFolder(parent = isOnDisk() ? tmpdir() : quickFolder) {
  const folder = await mkdtemp(join(parent, "weibel-test-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}
