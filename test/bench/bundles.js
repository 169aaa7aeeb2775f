import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { copyOf, decreeBundles, moveAll } from "./inputs.js";
import { compare, forEachBuild, inRounds } from "./rounds.js";
import { finish, insist, node, seconds, site, until } from "./site.js";

/** Seconds that a yardstick takes for the zips in `folder`. */
export async function yardstick({ services }, kind, folder, messages) {
  const env = { DATABASE_URL: await services.database(), REDIS_URL: services.redisUrl };
  const { stdout } = await node([join(import.meta.dirname, "yardsticks.js"), kind, folder], env)
    .ended;
  const result = JSON.parse(stdout);
  insist(`Messages that ${kind} stored`, result.messages, messages);
  return result.seconds;
}

/** 40,000 decrees in 8 bundles, from the inbox to the delivery folder. Every round starts cold. */
export async function bundles(bench) {
  const size = bench.scaled(5000);
  const messages = 8 * size;
  const folder = await decreeBundles(bench, 8, size);
  const processes = [];
  const ways = {
    ...Object.fromEntries(
      ["plain", "bare", "bare-saxes"].map((kind) => [
        kind,
        () => yardstick(bench, kind, folder, messages),
      ]),
    ),
    ...forEachBuild(bench, async (build) => {
      const insurer = await site(bench, "insurer", build);
      const copy = await copyOf(bench, folder);
      const up = await insurer.serve("up");
      const time = await seconds(async () => {
        await moveAll(copy, insurer.config.sedex.inbox);
        await until(insurer.isIdle);
      });
      await up.stop();
      if (build === bench.builds[0]) processes.push(up);
      insist("Delivered lines", await deliveredLines(insurer), messages);
      return time;
    }),
  };
  const { median, all } = await inRounds(bench, ways);
  for (const name of Object.keys(ways)) {
    const factor = median("plain") / median(name);
    const figure = `${Math.round(messages / median(name))} a second, ${factor.toFixed(1)} × plain (${all(name)})`;
    bench.report(name, figure, name === "Weibel" ? factor >= 3.8 : undefined);
  }
  bench.report("Of bare-saxes", `${Math.round((100 * median("bare-saxes")) / median("Weibel"))}%`);
  compare(bench, "Bundles", median);
  bench.report("Peak memory of weibel up", `${await finish(bench, ...processes)} MB`);
}

async function deliveredLines({ config }) {
  let lines = 0;
  for (const path of await readdir(config.delivery.folder, { recursive: true })) {
    if (!path.endsWith("messages.jsonl")) continue;
    lines += (await readFile(join(config.delivery.folder, path), "utf8")).split("\n").length - 1;
  }
  return lines;
}
