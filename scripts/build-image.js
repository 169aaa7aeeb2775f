// All that the container image adds to Node, in one folder: node scripts/build-image.js FOLDER
import { chmodSync, cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { run } from "./run.js";
import { listWorkspaces, ROOT, readManifest } from "./workspaces.js";

const [folder] = process.argv.slice(2);
if (!folder || (existsSync(folder) && readdirSync(folder).length > 0)) {
  console.error("Name a folder that is new or empty: node scripts/build-image.js FOLDER");
  process.exit(2);
}
const image = resolve(folder);
const copy = (from, to = from) => cpSync(join(ROOT, from), join(image, to), { recursive: true });

run("Building", process.execPath, [join(ROOT, "scripts/build.js")]);
for (const path of ["package.json", "LICENSE", "dist"]) copy(path);
copy("infra/entrypoint.sh", "bin/weibel");
chmodSync(join(image, "bin/weibel"), 0o755);

// The locked versions. npm reads the lockfile only with every workspace's manifest in place.
copy("package-lock.json");
for (const workspace of listWorkspaces()) copy(`${workspace.folder}/package.json`);
copy("scripts/client-generator/package.json");
// The embedded PostgreSQL is the optional dependency.
const production = ["--omit=dev", "--omit=optional", "--workspaces=false", "--ignore-scripts"];
run("Installing", "npm", ["ci", ...production], image);
for (const pattern of readManifest(".").workspaces) {
  rmSync(join(image, pattern, ".."), { recursive: true });
}
