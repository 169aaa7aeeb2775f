import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const ROOT = join(import.meta.dirname, "../..");
const BUNDLE = join(ROOT, "node_modules/.cache/weibel-command");
const STAMP = join(BUNDLE, "made-from.json");

/** Each module keeps its own place, and so finds the files that lie beside it. */
const keepPlaces = {
  name: "keep places",
  setup(bundler) {
    bundler.onLoad({ filter: /\.[cm]?js$/ }, async ({ path }) => {
      const contents = (await readFile(path, "utf8"))
        // A dynamic import of a bundled CommonJS module would lose its named exports.
        .replace(/await import\(("(?:@opentelemetry\/[\w-]+|bullmq)")\)/g, "require($1)")
        .replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path)))
        .replace(/(?<!(const|let|var|typeof) |[.\w])__dirname\b/g, JSON.stringify(dirname(path)));
      return { contents };
    });
  },
};

function hashOf(inputs) {
  const hash = createHash("sha1").update(ROOT);
  for (const path of inputs) hash.update(readFileSync(join(ROOT, path)));
  return hash.digest("hex");
}

function isUpToDate() {
  try {
    const { inputs, hash } = JSON.parse(readFileSync(STAMP, "utf8"));
    return hashOf(inputs) === hash;
  } catch {
    return false;
  }
}

/**
 * Joins the built command into a few files. The tests start it hundreds of times, and Node spends
 * most of a start on finding its modules. The tests of the package and the image start it as shipped.
 */
export default async function bundleCommand() {
  // Vitest calls this once for each project.
  if (isUpToDate()) return;
  await rm(BUNDLE, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    metafile: true,
    entryPoints: [join(ROOT, "packages/cli/bin/weibel.js")],
    outdir: BUNDLE,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    // The fault suite wraps pg from outside, and libxml2 loads its own binary.
    external: ["pg", "libxml2-wasm"],
    banner: {
      js: 'import { createRequire as newRequire } from "node:module"; const require = newRequire(import.meta.url);',
    },
    plugins: [keepPlaces],
    logLevel: "error",
  });
  const inputs = [
    "test/support/bundle-command.ts",
    "package-lock.json",
    ...Object.keys(metafile.inputs),
  ];
  await writeFile(STAMP, JSON.stringify({ inputs, hash: hashOf(inputs) }));
}
