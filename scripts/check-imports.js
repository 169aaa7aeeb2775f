// Checks the import rules of docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { listWorkspaces, ROOT } from "./workspaces.js";

/** A package may import those before it. Workers stand between `console` and `cli`. */
const layers = "words codec rules ledger runtime operations printing rp http console".split(" ");
const WORKER_LIST = "packages/cli/src/workers.ts";

const exclusive = [
  { modules: /^(pg|kysely)$/, owner: "packages/ledger", why: "all SQL lives in the ledger" },
  { modules: /^(bullmq|ioredis)$/, owner: "packages/runtime", why: "queues live in the runtime" },
];

function objection(workspace, file, specifier, { workers, dependencies }) {
  if (specifier.startsWith(".")) {
    const outside = relative(workspace, join(dirname(file), specifier)).startsWith("..");
    return outside ? "a relative import stays in its workspace" : undefined;
  }
  if (specifier.startsWith("node:")) {
    const pure = workspace !== "packages/rules" || specifier === "node:crypto";
    return pure ? undefined : "the rules are pure";
  }
  const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
  const own = name.replace("@weibel/", "");
  if (own !== name && workers.includes(own)) {
    if (file !== WORKER_LIST) return `only ${WORKER_LIST} imports a worker`;
  } else if (own !== name) {
    const layer = layers.indexOf(workspace.replace("packages/", ""));
    const below = layer < 0 ? layers : layers.slice(0, layer);
    if (!below.includes(own)) return "a package imports only the layers below it";
  }
  const reserved = exclusive.find(
    ({ modules, owner }) => modules.test(name) && owner !== workspace,
  );
  return reserved?.why ?? (name in dependencies ? undefined : "it is not in package.json");
}

export function findImportViolations(root) {
  const list = (folder, options) => readdirSync(resolve(root, folder), options);
  const read = (file) => readFileSync(resolve(root, file), "utf8");
  const workers = list("workers");
  return listWorkspaces(root).flatMap(({ folder: workspace }) => {
    const manifest = JSON.parse(read(`${workspace}/package.json`));
    const dependencies = { ...manifest.dependencies, ...manifest.optionalDependencies };
    const files = list(`${workspace}/src`, { recursive: true }).filter((name) =>
      /\.tsx?$/.test(name),
    );
    return files.flatMap((name) => {
      const file = `${workspace}/src/${name}`;
      const imports = read(file).matchAll(/(?:\bfrom |\bimport[ (])"([\w@.][^" ]*)"/g);
      return [...imports].flatMap(([, specifier]) => {
        const why = objection(workspace, file, specifier, { workers, dependencies });
        return why ? [`${file} imports ${specifier}, but ${why}`] : [];
      });
    });
  });
}

if (import.meta.filename === resolve(process.argv[1] ?? "")) {
  const violations = findImportViolations(ROOT);
  console.log(violations.join("\n") || "The import rules hold.");
  process.exitCode = violations.length > 0 ? 1 : 0;
}
