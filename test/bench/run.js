// npm run bench -- [--scale 0.1] [--against COMMIT] [bundles november …]
// docs/performance.md explains each figure.
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { backlog, latency } from "./arrivals.js";
import { buildOf, own } from "./builds.js";
import { bundles } from "./bundles.js";
import { dossier } from "./dossier.js";
import { receiving, sending } from "./everyday-mail.js";
import { lists } from "./lists.js";
import { answering, november } from "./november.js";
import { startServices } from "./services.js";
import { startup } from "./startup.js";
import { swollen } from "./swollen.js";

const scenarios = {
  startup,
  receiving,
  sending,
  bundles,
  latency,
  backlog,
  dossier,
  swollen,
  answering,
  november,
  lists,
};
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: "string", default: "1" }, against: { type: "string" } },
});
const scale = Number(values.scale);
if (!(scale > 0) || positionals.some((name) => !Object.hasOwn(scenarios, name))) {
  console.error(
    `Usage: npm run bench -- [--scale 0.1] [--against COMMIT] [${Object.keys(scenarios).join(" ")}]`,
  );
  process.exit(2);
}

const began = performance.now();
const services = await startServices();
const bench = {
  services,
  builds: [own],
  scaled: (amount) => Math.max(Math.round(amount * scale), 1),
  progress: (step) =>
    console.error(`  ${((performance.now() - began) / 1000).toFixed(0).padStart(5)} s  ${step}`),
  /** `met` is left out for a figure that has no target. */
  report(figure, value, met) {
    console.log(`${met === undefined ? "      " : met ? "met   " : "MISSED"}  ${figure}: ${value}`);
    if (met === false && scale === 1) process.exitCode = 1;
  },
};
process.once("SIGINT", () => services.stop().then(() => process.exit(130)));

const memory = `${Math.round(totalmem() / 1024 ** 3)} GB`;
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${memory}, Node ${process.version}, ${services.description}`,
);
if (scale !== 1) console.log(`At ${scale} of the real size, where the targets do not apply.`);
try {
  if (values.against) {
    bench.progress(`building ${values.against}`);
    bench.builds.push(await buildOf(values.against, join(services.root, "against")));
  }
  for (const name of positionals.length > 0 ? positionals : Object.keys(scenarios)) {
    console.log(`\n${name}`);
    await scenarios[name](bench);
    await services.clear();
  }
} finally {
  await services.stop();
}
