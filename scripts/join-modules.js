// Joins the modules of the workspace that calls it into the files that it exports. Node spends
// longer on finding and linking a hundred small files than `weibel inspect` spends on a message.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { buildSync } from "esbuild";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));

for (const name of readdirSync("dist")) if (name.startsWith("joined-")) rmSync(`dist/${name}`);
buildSync({
  entryPoints: Object.values(exports).map((paths) => paths["weibel-source"]),
  outbase: "src",
  outdir: "dist",
  bundle: true,
  // What several of them import, or one imports late, goes into a file of its own and so exists once.
  splitting: true,
  chunkNames: "joined-[name]-[hash]",
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
  sourcemap: true,
});
