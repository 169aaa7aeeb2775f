import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { findType } from "@weibel/rules";
import { pairOf, sampleOf } from "../../packages/cli/dist/demo/samples.js";
import { compare, percentile } from "./rounds.js";
import { node, seconds } from "./site.js";

const CALLS = 15;

/** What a person waits for at the terminal. */
export async function startup(bench) {
  const zip = join(await bench.services.folder(), "data.zip");
  await writeFile(zip, (await pairOf([sampleOf(findType("2021", "000102"))])).data);
  for (const [args, target] of [
    [["--help"], 3],
    [["inspect", zip], 2],
  ]) {
    const times = new Map(bench.builds.map(({ name }) => [name, []]));
    for (let call = 0; call < CALLS; call++) {
      for (const { name, weibel } of bench.builds)
        times.get(name).push(await seconds(() => node([weibel, ...args]).ended));
    }
    const median = (name) => percentile(times.get(name), 0.5);
    for (const name of times.keys())
      bench.report(`${name} ${args[0]}`, `${median(name).toFixed(2)} s`);
    compare(bench, args[0], median, target);
  }
}
