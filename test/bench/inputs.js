import { createWriteStream } from "node:fs";
import { cp, readdir, rename } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { setImmediate as breathe } from "node:timers/promises";
import { rpTypes } from "@weibel/rules";
import { RunningLoop } from "@weibel/runtime";
import { inventedPerson, offices } from "../../packages/cli/dist/demo/cast.js";
import { LoopbackNetwork } from "../../packages/cli/dist/demo/loopback.js";
import { dropPair, pairOf, sampleOf } from "../../packages/cli/dist/demo/samples.js";
import { until } from "./site.js";

/** Writes `count` pairs of `size` decrees each into a new folder. */
export async function decreeBundles({ services }, count, size) {
  const folder = await services.folder();
  for (let bundle = 0; bundle < count; bundle++) {
    const numbers = Array.from({ length: size }, (_, index) => bundle * size + index + 1);
    await dropPair(
      folder,
      await pairOf(numbers.map((number) => sampleOf(rpTypes.decree, { number }))),
    );
  }
  return folder;
}

export async function copyOf({ services }, folder) {
  const copy = await services.folder();
  await cp(folder, copy, { recursive: true });
  return copy;
}

/** Data files first, as the adapter does. */
export async function moveAll(from, to) {
  for (const name of (await readdir(from)).sort()) await rename(join(from, name), join(to, name));
}

/** A CSV of `count` people, each with the same further `columns`. */
async function people(folder, name, count, columns) {
  async function* lines() {
    for (let number = 0; number < count; number++) {
      const { address, ...person } = inventedPerson(number);
      const row = { ...person, ...address, ...columns(number) };
      if (number === 0) yield `${Object.keys(row).join(";")}\n`;
      if (number % 1000 === 0) await breathe();
      yield `${Object.values(row).join(";")}\n`;
    }
  }
  await pipeline(lines, createWriteStream(join(folder, name)));
  return join(folder, name);
}

export function personTable({ folder }, count) {
  return people(folder, "people.csv", count, () => ({}));
}

export function insuredTable({ folder }, count) {
  const contract = {
    premium: "412.30",
    accident: "nein",
    contractStartDate: "01.01.2019",
    canton: "BE",
  };
  return people(folder, "insured.csv", count, () => contract);
}

export function decreeTable({ folder }, count, year, partner = { recipientId: offices.insurer }) {
  const terms = {
    beginMonth: `01.${year}`,
    endMonth: `12.${year}`,
    amount: "105.25",
    limitation: "ja",
  };
  return people(folder, "decrees.csv", count, (number) => ({
    ...partner,
    decreeId: `V-${number}`,
    ...terms,
  }));
}

/** Joins the sites by the loopback network. Gives a function that waits until all is at rest. */
export async function connect({ services }, ...sites) {
  const network = new LoopbackNetwork(await services.folder());
  for (const { config } of sites) network.connect(config);
  const running = new RunningLoop(network, console);
  services.later(() => running.stop());
  return () =>
    until(async () => {
      const before = network.activity;
      for (const { isIdle } of sites) if (!(await isIdle())) return false;
      await network.turn();
      return network.activity === before;
    }, 100);
}
