// Each worker's resident memory, idle and at its peak, for the chart. Linux only; build first.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { inventedPerson } from "../dist/cli/dist/demo/cast.js";
import { prepareDemoFolder } from "../dist/cli/dist/demo/demo-config.js";
import { dropPair, pairOf, sampleOf } from "../dist/cli/dist/demo/samples.js";
import { workers } from "../dist/cli/dist/workers.js";
import { findType } from "../dist/rules/dist/index.js";
import { ROOT } from "./workspaces.js";

const WEIBEL = join(ROOT, "dist/cli/bin/weibel.js");
const folder = mkdtempSync(join(tmpdir(), "weibel-memory-"));
// Embedded services, whatever the shell points at.
const env = { PATH: process.env.PATH, WEIBEL_CONFIG: await prepareDemoFolder(folder, 0) };

async function weibel(...args) {
  const call = promisify(execFile)(process.execPath, [WEIBEL, ...args, "--json"], { env });
  return JSON.parse((await call).stdout);
}

async function settle() {
  while ((await weibel("status")).pending > 0) await sleep(2000);
}

async function drop(type, packages, each) {
  for (let first = 1; first <= packages * each; first += each) {
    const messages = Array.from({ length: each }, (_, n) => sampleOf(type, { number: first + n }));
    await dropPair(join(folder, "sedex/inbox"), await pairOf(messages));
  }
}

/** The insurer answers only once it has a register. */
async function insure(people) {
  const contract = { contractStartDate: "2020-01-01", premium: "400.00", accident: false };
  const rows = Array.from({ length: people }, (_, n) => {
    const { address, ...person } = inventedPerson(n + 1);
    return JSON.stringify({ ...person, ...address, ...contract, canton: "BE" });
  });
  writeFileSync(join(folder, "insured.jsonl"), rows.join("\n"));
  await weibel("rp", "import-insured", join(folder, "insured.jsonl"));
}

function megabytes({ pid }, field) {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  return Math.round(new RegExp(`${field}:\\s+(\\d+)`).exec(status)[1] / 1024);
}

const running = workers.map(({ name }) => {
  const stdio = ["ignore", "pipe", "inherit"];
  return { name, child: spawn(process.execPath, [WEIBEL, "run", name], { env, stdio }) };
});
try {
  await Promise.all(running.map(({ child }) => once(child.stdout.resume(), "data")));
  await sleep(30_000);
  const idle = running.map(({ child }) => megabytes(child, "VmRSS"));

  await insure(5000);
  await drop(findType("5201", "000101"), 5, 1000);
  await drop(findType("2021", "000101"), 300, 1);
  await drop(findType("2504", "003700"), 200, 1);
  await settle();
  await weibel("rp", "run", "--no-wait");
  await settle();

  const { messages, sendings } = await weibel("status");
  console.log({ messages, sendings });
  console.table(
    running.map(({ name, child }, n) => ({ name, idle: idle[n], peak: megabytes(child, "VmHWM") })),
  );
} finally {
  await Promise.all(running.map(({ child }) => child.kill() && once(child, "exit")));
  rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}
