import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { listWorkspaces, ROOT } from "./scripts/workspaces.js";

const sources = listWorkspaces().flatMap(({ name, folder }) => [
  { find: new RegExp(`^@weibel/${name}$`), replacement: join(ROOT, folder, "src/index.ts") },
  { find: new RegExp(`^@weibel/${name}/(.+)`), replacement: join(ROOT, folder, "src/$1.ts") },
]);

const SEEDED_RUN = "test/faults/seeded-run.test.ts";
/** With the seeded run, these are what `npm run test:all` has beyond `npm test`. */
const LONG = ["test/installing/package.test.ts", "test/rp/simulation/three-years.test.ts"];
const SERVICES = ["test/support/start-services.ts"];

export default defineConfig({
  // Tests import the workspaces' sources. What they spawn is the build.
  resolve: { alias: sources },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 50 } },
    globalSetup: ["test/support/bundle-command.ts"],
    setupFiles: ["test/support/note-findings.ts"],
    reporters: ["default", "./test/support/rule-coverage.ts"],
    maxWorkers: 3,
    // Loading the sources anew for each file would take longer than most files' tests.
    isolate: false,
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["{packages,workers}/*/test/**/*.test.ts"] },
      },
      {
        extends: true,
        test: {
          name: "system",
          include: ["test/**/*.test.ts"],
          exclude: [SEEDED_RUN, ...LONG],
          globalSetup: SERVICES,
        },
      },
      { extends: true, test: { name: "long", include: LONG, globalSetup: SERVICES } },
      {
        extends: true,
        // Its eighteen workers would starve any test beside it.
        test: { name: "faults", include: [SEEDED_RUN], sequence: { groupOrder: 1 } },
      },
    ],
  },
});
