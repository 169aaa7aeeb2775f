import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdir, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { loadConfig, makeFolders } from "@weibel/runtime";
import pg from "pg";
import { offices } from "../../packages/cli/dist/demo/cast.js";
import { whenItSays } from "../../packages/cli/dist/embedded/service.js";
import { own } from "./builds.js";

export const TOKEN = "b".repeat(40);
const PRELOAD = ["--import", resolve(import.meta.dirname, "peak-memory.js")];

const contact = { name: "Team Test", phone: "0310000000", email: "team@example.ch" };
const participants = {
  agency: { id: offices.agency, roles: ["rp-agency"], canton: "BE", contact },
  insurer: { id: offices.insurer, roles: ["insurer"], bagNumber: "01999", contact },
  fund: { id: offices.fund, roles: ["compensation-fund"], contact },
  otherFund: { id: offices.otherFund, roles: ["compensation-fund"], contact },
};

/** Starts a Node program. `ended` gives its output and its peak resident memory in MB. */
export function node(args, env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(WEIBEL_|OTEL_)/.test(name));
  const child = spawn(process.execPath, [...PRELOAD, ...args], {
    env: { ...Object.fromEntries(inherited), ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (text) => {
      output[stream] = (output[stream] + text).slice(-100_000);
    });
  }
  const ended = once(child, "close").then(([code]) => {
    if (code !== 0)
      throw new Error(`${args.join(" ")} ended with ${code}: ${output.stdout}${output.stderr}`);
    return { ...output, megabytes: Math.round(/peak (\d+)\n$/.exec(output.stderr)[1] / 1024) };
  });
  return { child, ended };
}

export async function until(condition, pause = 50) {
  while (!(await condition())) await sleep(pause);
}

export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** An installation with the default settings, but for the schedule. Its database may be a copy of `template`. */
export async function site({ services }, role, { weibel } = own, template = undefined) {
  const folder = await services.folder();
  const file = join(folder, "weibel.json");
  const settings = {
    dataDir: "data",
    sedex: { inbox: "inbox", outbox: "outbox", receipts: "receipts" },
    delivery: { folder: "delivered" },
    http: { port: 0 },
    participants: [participants[role]],
    rp: { batch: { weekdays: [] } },
  };
  await writeFile(file, JSON.stringify(settings));
  const config = await loadConfig(file);
  await makeFolders(config);
  const env = {
    DATABASE_URL: await services.database(template),
    REDIS_URL: services.redisUrl,
    WEIBEL_CONFIG: file,
  };
  const ledger = new pg.Pool({ connectionString: env.DATABASE_URL, max: 1 });
  services.later(() => ledger.ended || ledger.end());
  const sql = async (text) => (await ledger.query(text)).rows;
  const count = async (rows) => Number((await sql(`select count(*) from ${rows}`))[0].count);
  const isEmpty = async (path) => (await readdir(path)).length === 0;
  const isIdle = async () =>
    (await isEmpty(config.sedex.inbox)) &&
    (await isEmpty(config.sedex.receipts)) &&
    (await count("work")) === 0 &&
    isEmpty(config.sedex.outbox);
  return {
    ...{ folder, config, sql, count, isIdle },
    /** Gives the name of its database, which can be copied now that nobody is connected. */
    leave: () => ledger.end().then(() => new URL(env.DATABASE_URL).pathname.slice(1)),
    /** In this state, or in any. Counting rows would itself slow down as the ledger grows. */
    async packages(state) {
      const [{ sum }] = await sql(`select coalesce(sum(count), 0) as sum from tally
        where kind = 'package' ${state ? `and state = '${state}'` : ""}`);
      return Number(sum);
    },
    async cli(...args) {
      const { stdout, megabytes } = await node([weibel, ...args, "--json"], env).ended;
      return { json: JSON.parse(stdout), megabytes };
    },
    /** `up`, or `run` and a worker. Once it is ready, its health is asked for until `stop`. */
    async serve(...args) {
      const { child, ended } = node([weibel, ...args], { ...env, WEIBEL_API_TOKEN: TOKEN });
      let said = "";
      const listen = (text) => {
        said += text;
      };
      child.stdout.on("data", listen);
      await whenItSays(child, /"msg":"started"/);
      child.stdout.off("data", listen);
      const url = /"url":"([^"]+)"/.exec(said)[1];
      await until(async () => (await fetch(`${url}/readyz`)).ok);
      const health = watchHealth(url);
      async function stop() {
        const answers = await health.stop();
        child.kill();
        return { megabytes: (await ended).megabytes, ...answers };
      }
      services.later(stop);
      return { url, stop };
    },
  };
}

/** `stop` gives the slowest answer in seconds, and what the checks said that failed. */
function watchHealth(url) {
  let [watching, slowest] = [true, 0];
  const failures = [];
  async function ask(path) {
    try {
      const answer = await fetch(url + path);
      const text = await answer.text();
      if (!answer.ok) failures.push(text);
    } catch (error) {
      failures.push(String(error.cause ?? error));
    }
  }
  const done = (async () => {
    while (watching) {
      for (const path of ["/healthz", "/readyz"])
        slowest = Math.max(slowest, await seconds(() => ask(path)));
      await sleep(500);
    }
  })();
  return {
    async stop() {
      watching = false;
      await done;
      return { slowest, failures };
    },
  };
}

/** Stops the processes, reports their health checks, and gives the largest one's megabytes. */
export async function finish({ report }, ...processes) {
  const ends = await Promise.all(processes.map(({ stop }) => stop()));
  const slowest = Math.max(...ends.map(({ slowest }) => slowest));
  const failures = ends.flatMap(({ failures }) => failures);
  const failed = failures.length > 0 ? `; ${failures.length} failed: ${failures[0]}` : "";
  report("Slowest health check", `${slowest.toFixed(2)} s${failed}`, slowest < 5 && !failed);
  return Math.max(...ends.map(({ megabytes }) => megabytes));
}

export function insist(what, found, wanted) {
  if (String(found) !== String(wanted)) throw new Error(`${what}: ${found}, and not ${wanted}.`);
}
