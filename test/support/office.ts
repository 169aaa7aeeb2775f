import { readdir, readFile, writeFile } from "node:fs/promises";
import { basename, dirname, join, relative } from "node:path";
import { workers } from "@weibel/cli";
import { createDatabase } from "@weibel/ledger";
import { countPending, readStatus } from "@weibel/operations";
import { createLogger, loadConfig, openGateway, startHost } from "@weibel/runtime";
import { expect, inject, onTestFinished } from "vitest";
import { cloneTemplate, newDatabaseName, query } from "./databases.js";
import { serve, weibel } from "./processes.js";
import { dropPair, offices, pairOf } from "./samples.js";
import { isOnDisk, scratchFolder } from "./scratch.js";

const contact = { name: "Team Test", phone: "0441234567", email: "team@example.ch" };

export const participants = {
  fund: { id: offices.fund, roles: ["compensation-fund"], contact },
  otherFund: { id: offices.otherFund, roles: ["compensation-fund"], contact },
  ivOffice: { id: offices.ivOffice, roles: ["iv-office"], contact },
  otherIvOffice: { id: offices.otherIvOffice, roles: ["iv-office"], contact },
  ivAbroad: { id: offices.ivAbroad, roles: ["iv-office"], contact },
  suva: { id: offices.suva, roles: ["suva"], contact },
  agency: { id: offices.agency, roles: ["rp-agency"], canton: "BE", contact },
  insurer: { id: offices.insurer, roles: ["insurer"], bagNumber: "01999", contact },
};

/** Stands still until it is moved. */
export function testClock(start = new Date()) {
  let time = new Date(start).getTime();
  return {
    now: () => new Date(time),
    set(instant) {
      time = new Date(instant).getTime();
    },
    advance(milliseconds) {
      time += milliseconds;
    },
  };
}

export async function writeConfig(folder, settings = {}) {
  const file = join(folder, "weibel.json");
  const config = {
    dataDir: "data",
    sedex: { inbox: "inbox", outbox: "outbox", receipts: "receipts" },
    delivery: { folder: "delivered" },
    http: { port: 0 },
    participants: Object.values(participants),
    ...settings,
    ingest: { poll: "20ms", ...settings.ingest },
  };
  await writeFile(file, JSON.stringify(config));
  return file;
}

/**
 * An installation with folders and a database of its own. Its workers are not started yet.
 * `ledger` is a dump to begin with.
 */
export async function install(settings = {}, { clock = testClock(), ledger, ...urls } = {}) {
  const folder = await scratchFolder();
  const configFile = await writeConfig(folder, settings);
  const config = await loadConfig(configFile);
  const databaseUrl = await newDatabase(urls.postgresUrl, { empty: Boolean(ledger) });
  if (ledger) await query(databaseUrl, ledger);
  const redisUrl = "redisUrl" in urls ? urls.redisUrl : inject("redisUrl");
  const backend = redisUrl
    ? { kind: "redis", url: redisUrl }
    : { kind: "postgres", url: databaseUrl };
  const logs = [];
  const log = createLogger({ write: (line) => logs.push(JSON.parse(line)) }, "info");
  const gateway = await openGateway({ config, databaseUrl, log, clock });
  const env = { DATABASE_URL: databaseUrl, REDIS_URL: redisUrl ?? "", WEIBEL_CONFIG: configFile };
  const hosts = [];
  const stop = () => Promise.all(hosts.splice(0).map((host) => host.stop()));
  onTestFinished(() => stop().then(gateway.ledger.close));

  return {
    ...{ id: config.participants[0].id, folder, config, gateway, clock, logs, env, backend, stop },
    /** Runs the named workers, or all, in this process. */
    async start(...names) {
      const chosen = workers.filter(({ name }) => names.length === 0 || names.includes(name));
      hosts.push(await startHost(gateway, backend, chosen));
      return hosts.at(-1);
    },
    cli: (...args) => weibel(args, { env, cwd: folder }),
    serve: (args, moreEnv) => serve(args, { env: { ...env, ...moreEnv }, cwd: folder }),
    status: () => readStatus(gateway),
    idle: () => expect.poll(() => countPending(gateway)).toBe(0),
    inbox: async () => (await readdir(config.sedex.inbox)).sort(),
    drop: (pair, name) => dropPair(config.sedex.inbox, pair, name),
    /** Drops these messages as one package, and waits until it has gone as far as it can. */
    async receive(...messages) {
      const pair = await pairOf(messages);
      await this.drop(pair);
      await this.idle();
      return pair;
    },
    deliveries: () => readDeliveries(config.delivery.folder),
    async delivered() {
      return (await this.deliveries()).flatMap(({ messages }) => messages);
    },
    async notices() {
      const files = await filesBelow(config.delivery.folder);
      const events = files.filter((file) => basename(file) === "events.jsonl");
      return (await Promise.all(events.map(readLines))).flat();
    },
    sql: (text, values?) => query(databaseUrl, text, values),
  };
}

async function newDatabase(ownServer, { empty }) {
  const name = newDatabaseName();
  if (ownServer || empty) return createDatabase(ownServer ?? inject("postgresUrl"), name);
  if (isOnDisk()) return cloneTemplate(inject("postgresUrl"), name);
  const server = inject("quickPostgresUrl");
  // Hundreds of them would fill the memory.
  onTestFinished(() => query(server, `drop database if exists ${name} with (force)`));
  return cloneTemplate(server, name);
}

/** An installation whose workers are running. */
export async function office(settings, options) {
  const installation = await install(settings, options);
  const host = await installation.start();
  return Object.assign(installation, { url: host.url });
}

export async function filesBelow(folder) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

export async function readLines(file) {
  return (await readFile(file, "utf8"))
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

/** In the order of arrival. */
export async function readDeliveries(root) {
  const files = await filesBelow(root);
  const folders = files.filter((file) => basename(file) === "messages.jsonl").map(dirname);
  const deliveries = folders.map(async (folder) => {
    const [recipientId, messageType, packageId] = relative(root, folder).split("/");
    return {
      ...{ folder, recipientId, messageType, packageId },
      messages: await readLines(join(folder, "messages.jsonl")),
      files: files
        .filter((file) => file.startsWith(`${folder}/`))
        .map((file) => relative(folder, file)),
    };
  });
  return (await Promise.all(deliveries)).sort((a, b) => a.packageId.localeCompare(b.packageId));
}

export const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);
