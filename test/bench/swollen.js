import { findType } from "@weibel/rules";
import { dropPair, pairOf, sampleOf } from "../../packages/cli/dist/demo/samples.js";
import { finish, insist, site, until } from "./site.js";

/** The chart's limits, in MB. */
const MEMORY = { ingest: 512, validate: 1024, deliver: 768 };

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
    bench.report(`Peak memory of ${worker}`, `${megabytes} MB`, megabytes < MEMORY[worker]);
  }
  insist("Accepted messages", await fund.count("message where state = 'accepted'"), count);
}
