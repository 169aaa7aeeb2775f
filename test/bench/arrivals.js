import { readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findType } from "@weibel/rules";
import { ifExists } from "@weibel/runtime";
import { offices } from "../../packages/cli/dist/demo/cast.js";
import { dropPair, pairOf, sampleOf } from "../../packages/cli/dist/demo/samples.js";
import { receiptFor } from "./everyday-mail.js";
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
  const layouts = [[["up"]], ["ingest", "validate", "deliver"].map((worker) => ["run", worker])];
  for (const [layout, build] of layouts.flatMap((one) => bench.builds.map((of) => [one, of]))) {
    const fund = await site(bench, "fund", build);
    const processes = await Promise.all(layout.map((args) => fund.serve(...args)));
    const times = [];
    for (let sample = 0; sample < bench.scaled(40); sample++) {
      // Arrivals fall anywhere between two looks at the inbox.
      await sleep((sample * 97) % 250);
      times.push(await timeOneMessage(fund));
    }
    const [median, slow] = [percentile(times, 0.5), percentile(times, 0.95)];
    const where = layout.length > 1 ? "in separate processes" : "in one process";
    bench.report(
      `${build.name} ${where}`,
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
  await timeStatus(bench, insurer, count, "pairs");
  const receipts = await writeReceipts(insurer.config.sedex.receipts, count);
  await timeStatus(bench, insurer, 2 * count, "pairs and as many receipts");
  for (const path of receipts) await rm(path);

  const up = await insurer.serve("up");
  async function ratesOf(kind, state) {
    const rates = [];
    for (let fifth = 1; fifth <= 5; fifth++) {
      const reached = async () => (await insurer.packages(state)) >= (count * fifth) / 5;
      rates.push(Math.round(count / 5 / (await seconds(() => until(reached, 500)))));
      bench.progress(`${(count * fifth) / 5} ${kind}`);
    }
    return rates;
  }
  let [taken, delivered] = [];
  const time = await seconds(async () => {
    [taken, delivered] = await Promise.all([ratesOf("taken"), ratesOf("delivered", "delivered")]);
  });
  const lag = await seconds(() => until(insurer.isIdle));
  insist("Accepted messages", await insurer.count("message where state = 'accepted'"), count);
  const steady = Math.min(...taken) >= Math.max(...taken) / 2;
  bench.report(`Pairs taken a second, for each fifth of ${count}`, taken.join(", "), steady);
  const keepsUp = delivered.every((rate, fifth) => rate >= 0.9 * taken[fifth]);
  bench.report(
    "Delivered a second",
    `${delivered.join(", ")}; all after ${time.toFixed(0)} s`,
    keepsUp,
  );
  bench.report("All other work done", `${lag.toFixed(0)} s after the last delivery`);
  bench.report("Peak memory of weibel up", `${await finish(bench, up)} MB`);
}

async function timeStatus({ report }, { cli }, pending, what) {
  const time = await seconds(async () =>
    insist("Pending", (await cli("status")).json.pending, pending),
  );
  report(`weibel status with the ${what}`, `${time.toFixed(1)} s`, time < 2);
}

async function writeReceipts(folder, count) {
  const { envelope } = await pairOf([sampleOf(findType("2021", "000101"))]);
  const paths = Array.from({ length: count }, (_, number) => join(folder, `receipt_${number}.xml`));
  for (const [number, path] of paths.entries())
    await writeFile(
      path,
      receiptFor({ ...envelope, senderId: offices.insurer, messageId: `${number}` }),
    );
  return paths;
}
