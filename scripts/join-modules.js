// Joins the modules of the workspace that calls it into its `dist/index.js`. Node spends
// longer on finding and linking a hundred small files than `weibel inspect` spends on a message.
import { buildSync } from "esbuild";

buildSync({
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  bundle: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
  sourcemap: true,
});
