import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { join, resolve } from "node:path";

const ROOT = resolve(import.meta.dirname, "../..");

const buildIn = (folder, name) => ({ name, weibel: join(folder, "packages/cli/bin/weibel.js") });

/** The Weibel of this checkout. */
export const own = buildIn(ROOT, "Weibel");

/** Builds a commit in a new `folder`. A checkout that is built already can stand in for the commit. */
export async function buildOf(commit, folder) {
  if (statSync(commit, { throwIfNoEntry: false })?.isDirectory())
    return buildIn(resolve(commit), commit);
  await mkdir(folder);
  const quietly = { cwd: folder, stdio: ["ignore", "ignore", "inherit"] };
  execFileSync("git", ["clone", "--quiet", "--shared", "--no-checkout", ROOT, "."], quietly);
  const hash = execFileSync("git", ["rev-parse", "--verify", `${commit}^{commit}`], { cwd: ROOT });
  execFileSync("git", ["checkout", "--quiet", String(hash).trim()], quietly);
  execFileSync(process.execPath, ["scripts/build.js"], quietly);
  return buildIn(folder, commit);
}
