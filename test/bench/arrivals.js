import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findType } from "@weibel/rules";
import { ifExists } from "@weibel/runtime";
import { dropPair, pairOf, sampleOf } from "../../packages/cli/dist/demo/samples.js";
import { decreeBundles, moveAll } from "./inputs.js";
import { percentile } from "./rounds.js";
import { finish, insist, seconds, site, until } from "./site.js";

/** Seconds from a dossier request's files in the inbox to its folder for the application. */
export async function timeOneMessage({ config }) {
  const pair = await pairOf([sampleOf(findType("2021", "000101"))]);
  const folder = join(config.delivery.folder, pair.envelope.recipientId[0], "2021");
  const delivered = async () => (await ifExists(readdir(folder)))?.length ?? 0;
  const before = await delivered();
  return seconds(async () => {
    await dropPair(config.sedex.inbox, pair);
    await until(async () => (await delivered()) > before, 5);
  });
}

export async function latency(bench) {
  for (const layout of [
    [["up"]],
    ["ingest", "validate", "deliver"].map((worker) => ["run", worker]),
  ]) {
    const fund = await site(bench, "fund");
    const processes = await Promise.all(layout.map((args) => fund.serve(...args)));
    const times = [];
    for (let sample = 0; sample < bench.scaled(40); sample++) {
      // Arrivals fall anywhere between two looks at the inbox.
      await sleep((sample * 97) % 250);
      times.push(await timeOneMessage(fund));
    }
    const [median, slow] = [percentile(times, 0.5), percentile(times, 0.95)];
    const where = layout.length > 1 ? "In separate processes" : "In one process";
    bench.report(
      where,
      `median ${median.toFixed(2)} s, 95th percentile ${slow.toFixed(2)} s`,
      slow < 2,
    );
    await finish(bench, ...processes);
  }
}

/** Pairs of one decree each, all there before Weibel starts. */
export async function backlog(bench) {
  const count = bench.scaled(10_000) * 5;
  const insurer = await site(bench, "insurer");
  bench.progress(`writing ${count} pairs`);
  await moveAll(await decreeBundles(bench, count, 1), insurer.config.sedex.inbox);
  const counting = await seconds(async () =>
    insist("Pending", (await insurer.cli("status")).json.pending, count),
  );
  bench.report("weibel status before the start", `${counting.toFixed(1)} s`);
  const up = await insurer.serve("up");
  async function ratesOf(kind, states) {
    // The running counts, since counting rows would itself slow down as the ledger grows.
    const sum = `select coalesce(sum(count), 0) as sum from tally where kind = 'package' and ${states}`;
    const rates = [];
    for (let fifth = 1; fifth <= 5; fifth++) {
      const reached = async () => Number((await insurer.sql(sum))[0].sum) >= (count * fifth) / 5;
      rates.push(Math.round(count / 5 / (await seconds(() => until(reached, 500)))));
      bench.progress(`${(count * fifth) / 5} ${kind}`);
    }
    return rates;
  }
  let [taken, delivered] = [];
  const time = await seconds(async () => {
    [taken, delivered] = await Promise.all([
      ratesOf("taken", "true"),
      ratesOf("delivered", "state = 'delivered'"),
    ]);
  });
  await until(insurer.isIdle);
  insist("Accepted messages", await insurer.count("message where state = 'accepted'"), count);
  const steady = Math.min(...taken) >= Math.max(...taken) / 2;
  bench.report(`Pairs taken a second, for each fifth of ${count}`, taken.join(", "), steady);
  bench.report("Delivered a second", `${delivered.join(", ")}; all after ${time.toFixed(0)} s`);
  bench.report("Peak memory of weibel up", `${await finish(bench, up)} MB`);
}
