// Fills a ledger of its own with messages, then times searches, the work list and the overview over HTTP.
// Usage, after `npm run build`: node test/bench/search.js [messages] [rounds]
import { mkdtemp, rm } from "node:fs/promises";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { workers } from "@weibel/cli";
import { createToken, MESSAGE_OUTCOMES } from "@weibel/operations";
import { addDays, zurichDay } from "@weibel/rules";
import { createLogger, openGateway, parseConfig, startHost } from "@weibel/runtime";
import pg from "pg";
import { startPostgres } from "../support/system-postgres.js";
import { addBacklog } from "./search-backlog.js";
import { fillLedger, keysOf, PARTICIPANTS, PARTNERS, TYPES } from "./search-data.js";

const TOTAL = Number(process.argv[2] ?? 1_000_000);
const ROUNDS = Number(process.argv[3] ?? 100);
const TARGET_MS = 200;

const daysAgo = (days) => addDays(zurichDay(new Date()), -days);
const week = (number) => ({ from: daysAgo((number % 358) + 7), to: daysAgo(number % 358) });

const searches = {
  "AHV number": ({ vn }) => ({ q: vn.replace(/(...)(....)(....)/, "$1.$2.$3.") }),
  "full name": ({ officialName, firstName }) => ({ q: `${firstName} ${officialName}` }),
  "family name": ({ officialName }) => ({ q: officialName }),
  "two letters": ({ officialName }) => ({ q: officialName.slice(0, 2) }),
  "last part of a name": ({ officialName }) => ({ q: officialName.split(/[ -]/).at(-1) }),
  "common second part": ({ firstName }) => ({ q: `${firstName} Mueller` }),
  "common part, no hit": () => ({ q: "Zeno Mueller" }),
  "common particle": ({ number }) => ({ q: "von", partnerId: PARTNERS[number % PARTNERS.length] }),
  "plain spelling": ({ number }) => ({ q: ["Dj", "Djei", "Dal"][number % 3] }),
  "message id": ({ messageId }) => ({ q: messageId }),
  "decree id": ({ decreeId }) => ({ q: decreeId }),
  "business reference": ({ reference }) => ({ q: reference }),
  "no hit": ({ number }) => ({ q: `nobody${number}` }),
  "no filter": () => ({}),
  "deep page": ({ number }) => ({ cursor: String(number + 1) }),
  "type and partner": ({ number }) => ({
    type: TYPES[number % TYPES.length],
    partnerId: PARTNERS[number % PARTNERS.length],
  }),
  state: () => ({ state: "rejected" }),
  rule: ({ number }) => ({ rule: number % 2 ? "value.invalid" : "value.phone" }),
  "name and partner": ({ officialName, number }) => ({
    q: officialName,
    partnerId: PARTNERS[number % PARTNERS.length],
  }),
  ...Object.fromEntries(MESSAGE_OUTCOMES.map((outcome) => [outcome, () => ({ outcome })])),
  "a week": ({ number }) => week(number),
  "up to a day": ({ number }) => ({ to: week(number).to }),
  "name and week": ({ officialName, number }) => ({ q: officialName, ...week(number) }),
  "outcome and week": ({ number }) => ({
    outcome: MESSAGE_OUTCOMES[number % MESSAGE_OUTCOMES.length],
    ...week(number),
  }),
  "name and outcome": ({ officialName, number }) => ({
    q: officialName,
    outcome: MESSAGE_OUTCOMES[number % MESSAGE_OUTCOMES.length],
  }),
};

const paths = {
  ...Object.fromEntries(
    Object.entries(searches).map(([name, query]) => [
      `search: ${name}`,
      (keys) => `/api/v1/messages?${new URLSearchParams(query(keys))}`,
    ]),
  ),
  "console: search": ({ officialName }) => `/messages?${new URLSearchParams({ q: officialName })}`,
  "console: overview": () => "/",
  "console: work list": () => "/attention",
  "console: open requests": ({ number }) => `/attention/request?cursor=${number}`,
  "console: untaken": () => "/attention?holder=untaken",
  "console: one type": ({ number }) => `/attention?type=${TYPES[number % TYPES.length]}`,
  "console: a message": ({ number }) => `/messages/${number + 1}`,
  "work list": () => "/api/v1/attention/work-list",
  overview: () => "/api/v1/overview",
  status: () => "/api/v1/status",
  metrics: () => "/metrics",
};

async function measure(url, token, pathOf) {
  const times = [];
  let hits = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const path = pathOf(keysOf((round * 104_729 + 17) % TOTAL));
    const start = performance.now();
    const response = await fetch(url + path, { headers: { authorization: `Bearer ${token}` } });
    const body = await response.text();
    times.push(performance.now() - start);
    if (!response.ok) throw new Error(`${path}: ${body}`);
    hits += body.split(/"recordedAt"|"nextStep"|class="what"/).length - 1;
  }
  times.sort((a, b) => a - b);
  const percentile = (share) => Math.round(times[Math.ceil(share * ROUNDS) - 1]);
  return { "p50 ms": percentile(0.5), "p95 ms": percentile(0.95), "hits a call": hits / ROUNDS };
}

const folder = await mkdtemp(join(tmpdir(), "weibel-bench-"));
const postgres = await startPostgres(join(folder, "postgres"));
const settings = {
  dataDir: "data",
  sedex: { inbox: "inbox", outbox: "outbox", receipts: "receipts" },
  delivery: { folder: "delivered" },
  http: { port: 0, requestsPerMinute: 1_000_000 },
  participants: PARTICIPANTS,
};
const config = parseConfig(JSON.stringify(settings), join(folder, "weibel.json"));
const log = createLogger(process.stderr, "error");
const gateway = await openGateway({ config, databaseUrl: postgres.url, log });
try {
  const start = performance.now();
  await fillLedger(gateway, TOTAL);
  const seconds = Math.round((performance.now() - start) / 1000);
  console.log(`${TOTAL} messages written in ${seconds} s`);
  const client = new pg.Client(postgres.url);
  await client.connect();
  // Without statistics, the backlog's joins are planned for empty tables.
  await client.query("analyze");
  await addBacklog(gateway, client, TOTAL);
  // What autovacuum does by itself within a minute.
  await client.query("vacuum analyze").finally(() => client.end());
  console.log(`Open work added after ${Math.round((performance.now() - start) / 1000)} s`);

  const api = workers.filter(({ name }) => name === "api");
  const host = await startHost(gateway, { kind: "postgres", url: postgres.url }, api);
  const { token } = await createToken(gateway, { name: "bench", role: "operator" });
  const results = {};
  for (const [name, pathOf] of Object.entries(paths))
    results[name] = await measure(host.url, token, pathOf);
  await host.stop();
  console.table(results);
  console.log(
    `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
  );
  if (Object.values(results).some((result) => result["p95 ms"] > TARGET_MS)) process.exitCode = 1;
} finally {
  await gateway.ledger.close();
  await postgres.release();
  await rm(folder, { recursive: true, force: true });
}
