// `npm run faults -- --seed 7 --faults 200`: the seeded run of `npm run test:all`, at any length.
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ROOT } from "../../scripts/workspaces.js";

function refuse(message) {
  console.error(`${message}\nUsage: npm run faults -- [--seed TEXT] [--faults NUMBER]`);
  process.exit(2);
}

function readOptions() {
  const options = {
    seed: { type: "string", default: String(randomInt(1_000_000)) },
    faults: { type: "string", default: "1000" },
  };
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    return refuse(error.message);
  }
}

const { seed, faults } = readOptions();
if (!/^[1-9]\d{0,4}$/.test(faults)) refuse("--faults must be a number from 1 to 99999.");
console.log(`Seed ${seed}.`);
const vitest = join(ROOT, "node_modules/vitest/vitest.mjs");
const { status } = spawnSync(
  process.execPath,
  [vitest, "run", "--reporter=verbose", "seeded-run"],
  {
    cwd: ROOT,
    stdio: "inherit",
    env: { ...process.env, WEIBEL_FAULTS_SEED: seed, WEIBEL_FAULTS: faults },
  },
);
process.exitCode = status ?? 1;
