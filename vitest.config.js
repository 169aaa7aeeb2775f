import { defineConfig } from "vitest/config";
import { BUILT, builtModules } from "./test/support/built-modules.js";
import LongFirst from "./test/support/long-first.ts";

const SEEDED_RUN = "test/faults/seeded-run.test.ts";
/** With the seeded run, these are what `npm run test:all` has beyond `npm test`. */
const LONG = [
  "test/installing/package.test.ts",
  "test/faults/failover.test.ts",
  "test/audit/every-view.test.ts",
  "test/rp/simulation/three-years.test.ts",
  "test/team/two-clerks.test.ts",
  "test/console/next-steps.test.ts",
  "test/console/every-type.test.ts",
  "test/console/processes.test.ts",
  "test/printing/every-value.test.ts",
  "test/printing/long-dossier.test.ts",
  "test/console/rp-wrong-imports.test.ts",
];
/** These need root, containers and a control plane, and have a command of their own. */
const PLATFORM = "test/platform/*.test.ts";
const SERVICES = ["test/support/start-services.ts"];

export default defineConfig({
  plugins: [builtModules],
  test: {
    server: { deps: { external: [BUILT] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 50 } },
    globalSetup: ["test/support/bundle-command.ts"],
    setupFiles: ["test/support/note-findings.ts", "test/support/compare-bytes.ts"],
    reporters: ["default", "./test/support/rule-coverage.ts"],
    // More than there are cores, since most tests wait for much of their time.
    maxWorkers: 4,
    sequence: { sequencer: LongFirst },
    // With the usual young generation, a worker spends a tenth of its time on garbage.
    execArgv: ["--min-semi-space-size=64", "--max-semi-space-size=64"],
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
          exclude: [SEEDED_RUN, PLATFORM, ...LONG],
          globalSetup: SERVICES,
        },
      },
      { extends: true, test: { name: "long", include: LONG, globalSetup: SERVICES } },
      {
        extends: true,
        test: {
          name: "platform",
          include: [PLATFORM],
          globalSetup: SERVICES,
          // Nine containers start at once.
          expect: { poll: { timeout: 180_000, interval: 250 } },
        },
      },
      {
        extends: true,
        // Its eighteen workers would starve any test beside it.
        test: { name: "faults", include: [SEEDED_RUN], sequence: { groupOrder: 1 } },
      },
    ],
  },
});
