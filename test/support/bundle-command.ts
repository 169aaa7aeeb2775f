import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const ROOT = join(import.meta.dirname, "../..");
const BUNDLE = join(ROOT, "node_modules/.cache/weibel-command");
const STAMP = join(BUNDLE, "made-from.json");
const STARTER = "test/support/cached-command.js";

/** Each module keeps its own place, and so finds the files that lie beside it. */
const keepPlaces = {
  name: "keep places",
  setup(bundler) {
    bundler.onLoad({ filter: /\.[cm]?js$/ }, async ({ path }) => {
      const contents = (await readFile(path, "utf8"))
        // A dynamic import of a bundled CommonJS module would lose its named exports.
        .replace(/await import\(("(?:@opentelemetry\/[\w-]+|bullmq)")\)/g, "require($1)")
        // A script from the code cache cannot import, so the starter does it.
        .replaceAll('import("libxml2-wasm")', 'importModule("libxml2-wasm")')
        .replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path)))
        .replace(/(?<!(const|let|var|typeof) |[.\w])__dirname\b/g, JSON.stringify(dirname(path)));
      return { contents };
    });
  },
};

/** The starter reads a byte for each character. esbuild escapes all but regular expressions. */
const inAscii = (code) =>
  code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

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
 * Joins the built command into one script. The tests start it hundreds of times, and Node spends
 * most of a start on finding and compiling its modules. The tests of the package and the image start
 * it as shipped.
 */
export default async function bundleCommand() {
  // Vitest calls this once for each project.
  if (isUpToDate()) return;
  await rm(BUNDLE, { recursive: true, force: true });
  const { metafile, outputFiles } = await build({
    absWorkingDir: ROOT,
    metafile: true,
    write: false,
    entryPoints: [join(ROOT, "packages/cli/dist/main.js")],
    outfile: join(BUNDLE, "command.js"),
    bundle: true,
    format: "iife",
    globalName: "command",
    supported: { "dynamic-import": false },
    platform: "node",
    // The fault suite wraps pg from outside, and libxml2 loads its own binary.
    external: ["pg", "libxml2-wasm"],
    banner: { js: '(function (require, importModule) { "use strict";' },
    footer: { js: "return command; })" },
    plugins: [keepPlaces],
    logLevel: "error",
  });
  await mkdir(BUNDLE, { recursive: true });
  await writeFile(outputFiles[0].path, inAscii(outputFiles[0].text));
  await copyFile(join(ROOT, STARTER), join(BUNDLE, "weibel.mjs"));
  const inputs = [
    STARTER,
    "test/support/bundle-command.ts",
    "package-lock.json",
    ...Object.keys(metafile.inputs),
  ];
  await writeFile(STAMP, JSON.stringify({ inputs, hash: hashOf(inputs) }));
}
