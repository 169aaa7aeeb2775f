import * as fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { listWorkspaces, ROOT } from "./workspaces.js";

/** What a workspace may need when it runs, beside its compiled sources. */
const ASSETS = ["bin", "public"];

/**
 * Joins the built workspaces into `dist/`, the one package that users install. Each keeps its
 * layout, so that paths to assets hold. Only the imports between them change, to relative ones.
 */
export function assemblePackage() {
  const dist = join(ROOT, "dist");
  fs.rmSync(dist, { recursive: true, force: true });
  for (const { name, folder } of listWorkspaces()) {
    const [from, to] = [join(ROOT, folder), join(dist, name)];
    for (const asset of ASSETS.filter((path) => fs.existsSync(join(from, path)))) {
      fs.cpSync(join(from, asset), join(to, asset), { recursive: true });
    }
    for (const file of outputsOf(from)) {
      const target = join(to, "dist", file);
      const toDist = relative(dirname(target), dist).replaceAll("\\", "/");
      const code = fs
        .readFileSync(join(from, "dist", file), "utf8")
        .replace(
          /(?<=from |import[ (])"@weibel\/([\w-]+)(?:\/([\w/-]+))?"/g,
          (_, workspace, module = "index") => `"${toDist}/${workspace}/dist/${module}.js"`,
        )
        .replace(/^\/\/# sourceMappingURL=.*$/m, "");
      fs.mkdirSync(dirname(target), { recursive: true });
      fs.writeFileSync(target, code);
    }
  }
}

/** Goes by the sources, because the compiler leaves the output of a deleted file behind. */
function outputsOf(workspace) {
  const joined = fs.readdirSync(join(workspace, "dist")).filter((f) => /^joined-.*\.js$/.test(f));
  return fs
    .readdirSync(join(workspace, "src"), { recursive: true })
    .filter((file) => /(?<!\.d)\.tsx?$/.test(file))
    .flatMap((file) => [".js", ".d.ts"].map((ending) => file.replace(/\.tsx?$/, ending)))
    .concat(joined);
}
