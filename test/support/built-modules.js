// Tests name the workspaces' sources, and get what the build has made of them. Node loads that
// itself: in Vite's module runner, each use of an import goes through a getter.
import { dirname, join, resolve } from "node:path";
import { listWorkspaces, ROOT } from "../../scripts/workspaces.js";

export const BUILT = /\/(packages|workers)\/[\w-]+\/dist\//;

const workspaces = listWorkspaces().map(({ name, folder }) => ({
  name: `@weibel/${name}`,
  sources: join(ROOT, folder, "src/"),
  built: join(ROOT, folder, "dist/"),
}));

export const builtModules = {
  name: "built modules",
  enforce: "pre",
  resolveId(id, importer) {
    const path = id.startsWith(".") && importer ? resolve(dirname(importer), id) : id;
    for (const { name, sources, built } of workspaces) {
      if (id === name) return join(built, "index.js");
      if (id.startsWith(`${name}/`)) return join(built, `${id.slice(name.length + 1)}.js`);
      if (path.startsWith(sources)) return join(built, path.slice(sources.length));
    }
  },
};
