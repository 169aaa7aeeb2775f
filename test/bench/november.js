import { yardstick } from "./bundles.js";
import { connect, decreeBundles, decreeTable, insuredTable } from "./inputs.js";
import { compare, forEachBuild, inRounds } from "./rounds.js";
import { finish, insist, seconds, site } from "./site.js";

/** Next year's decrees go from a canton's file to its ledger of confirmations. */
export async function november(bench) {
  const size = bench.scaled(5000);
  const [few, many] = [8 * size, 80 * size];
  const small = await exchange(bench, few, bench.builds[0]);
  const times = new Map();
  for (const build of bench.builds) times.set(build.name, await exchange(bench, many, build));
  compare(bench, "November", (name) => times.get(name), 1.5);
  const large = times.get("Weibel");
  bench.progress(`plain receives ${many}`);
  const plain = await yardstick(bench, "plain", await decreeBundles(bench, 80, size), many);
  bench.report(`Plain, receiving ${many}`, `${plain.toFixed(0)} s`);
  bench.report("Against plain", `${(large / plain).toFixed(1)} times`, large < 4 * plain);
  bench.report(`Against ${few}`, `${(large / small).toFixed(1)} times`, large <= 12 * small);
}

async function exchange(bench, count, build) {
  const [agency, insurer] = [
    await site(bench, "agency", build),
    await site(bench, "insurer", build),
  ];
  bench.progress(`filling a register with ${count}`);
  const register = await insuredTable(insurer, count);
  const filling = await seconds(() => insurer.cli("rp", "import-insured", register));
  const decrees = await decreeTable(agency, count, new Date().getFullYear() + 1);
  const processes = await Promise.all([agency.serve("up"), insurer.serve("up")]);
  const settle = await connect(bench, agency, insurer);
  const run = (at) => () => at.cli("rp", "run", "--no-wait").then(settle);
  const steps = {
    imported: () => agency.cli("rp", "import-decrees", decrees),
    "bundled and received": run(agency),
    "decided, answered and received": run(insurer),
    recorded: run(agency),
  };
  const times = [];
  for (const [step, work] of Object.entries(steps)) {
    times.push([step, await seconds(work)]);
    bench.progress(`${count} ${step}`);
  }
  insist(
    "Confirmed at the agency",
    await agency.count("rp_entry where outcome = 'confirmed'"),
    count,
  );
  insist(
    "Open deadlines",
    (await agency.count("rp_deadline")) + (await insurer.count("rp_deadline")),
    0,
  );
  const total = times.reduce((sum, [, time]) => sum + time, 0);
  const parts = times.map(([step, time]) => `${step} ${time.toFixed(0)}`).join("; ");
  bench.report(
    `${build.name}, ${count} decrees`,
    `${total.toFixed(0)} s (${parts}). The register took ${filling.toFixed(0)} s before`,
  );
  bench.report("Peak memory of weibel up", `${await finish(bench, ...processes)} MB`);
  for (const [name, { cli }] of Object.entries({ agency, insurer })) {
    const time = await seconds(async () => insist("Audit", (await cli("verify")).json.ok, true));
    bench.report(`weibel verify at the ${name}`, `${time.toFixed(0)} s`);
  }
  await bench.services.clear();
  return total;
}

/**
 * An insurer's `weibel rp run` over 40,000 decrees. Each round has a copy of the same ledger, with fresh
 * statistics as after a night's wait.
 */
export async function answering(bench) {
  const count = bench.scaled(40_000);
  const megabytes = new Map();
  const prepared = await waitingDecrees(bench, count, bench.builds.at(-1));
  const { median, all } = await inRounds(
    bench,
    forEachBuild(bench, async (build) => {
      const insurer = await site(bench, "insurer", build, prepared);
      // It may have a migration to do first.
      await insurer.cli("rp", "runs");
      await insurer.sql("analyze");
      return seconds(async () => {
        const { json, megabytes: peak } = await insurer.cli("rp", "run");
        insist("Answers", json.run.bundles[0].messages, count);
        megabytes.set(build.name, Math.max(peak, megabytes.get(build.name) ?? 0));
      });
    }),
  );
  for (const [name, peak] of megabytes) bench.report(name, `${all(name)}, in ${peak} MB`);
  compare(bench, "The run", median, 1.5, "cd194a5");
}

/** Gives the database of an insurer that has a register, and a decree in line for each person in it. */
async function waitingDecrees(bench, count, build) {
  const [agency, insurer] = [
    await site(bench, "agency", build),
    await site(bench, "insurer", build),
  ];
  await Promise.all([
    insurer.cli("rp", "import-insured", await insuredTable(insurer, count)),
    agency.cli(
      "rp",
      "import-decrees",
      await decreeTable(agency, count, new Date().getFullYear() + 1),
    ),
  ]);
  const processes = await Promise.all([agency.serve("up"), insurer.serve("up")]);
  const settle = await connect(bench, agency, insurer);
  await agency.cli("rp", "run", "--no-wait").then(settle);
  await finish(bench, ...processes);
  for (const each of [agency, insurer]) await each.sql("vacuum");
  return insurer.leave();
}
