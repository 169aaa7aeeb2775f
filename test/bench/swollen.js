import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findType } from "@weibel/rules";
import { parse } from "yaml";
import { dropPair, pairOf, sampleOf } from "../../packages/cli/dist/demo/samples.js";
import { CHART } from "../../scripts/chart.js";
import { finish, insist, site, until } from "./site.js";

const { workers } = parse(readFileSync(join(CHART, "values.yaml"), "utf8"));

/** The chart's limit, in MB. */
const limitOf = (worker) => Number(/^(\d+)Mi$/.exec(workers[worker].resources.limits.memory)[1]);

/** A whole job batch of small zips, each with a message of nearly the largest size allowed. */
export async function swollen(bench) {
  const count = bench.scaled(48);
  const fund = await site(bench, "fund");
  for (let number = 0; number < count; number++) {
    const dossier = sampleOf(findType("2021", "000102"), { number });
    dossier.header.comment = "a".repeat(8_000_000);
    await dropPair(fund.config.sedex.inbox, await pairOf([dossier]));
  }
  // One worker after the other, so that each finds all its work waiting.
  const states = { ingest: "received", validate: "checked", deliver: "delivered" };
  for (const [worker, state] of Object.entries(states)) {
    const running = await fund.serve("run", worker);
    await until(async () => (await fund.packages(state)) >= count, 200);
    const megabytes = await finish(bench, running);
    bench.report(`Peak memory of ${worker}`, `${megabytes} MB`, megabytes < limitOf(worker));
  }
  insist("Accepted messages", await fund.count("message where state = 'accepted'"), count);
}
