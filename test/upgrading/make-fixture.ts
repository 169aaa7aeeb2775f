// Stores an installation in mid-work, as a release leaves it. In a built checkout of the release,
// copy this file to make-fixture.test.ts and make-snapshot.ts to make-snapshot.test.ts, and run:
//   RELEASE=COMMIT npx vitest run --project system upgrading/make-
// Then remove the copies, and add COMMIT to upgrade.test.ts and released-interface.test.ts.
import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { QUEUES } from "@weibel/ledger";
import { sendStatement } from "@weibel/rp";
import { Redis } from "ioredis";
import { expect, inject, onTestFinished, test } from "vitest";
import { postgresService } from "../../packages/cli/src/embedded/postgres.js";
import { stopChild } from "../../packages/cli/src/embedded/service.js";
import { sessionCookie, tokenFor } from "../api/client.js";
import { run as execute } from "../installing/support/programs.js";
import { draft, sendFrom } from "../support/network.js";
import { install, testClock } from "../support/office.js";
import { elementsOf, pairOfXml } from "../support/own-xsds.js";
import { decree, insure, insured, issue, noon, replace, run, vnOf } from "../support/rp.js";
import {
  inventedInsuredPerson,
  inventedPerson,
  offices,
  pairOf,
  sample,
} from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";
import { systemPostgres } from "../support/system-postgres.js";
import {
  auditTrail,
  fieldsIn,
  LETTER,
  lookAround,
  sedexFor,
  settings,
  TODAY,
  visitor,
} from "./scene.js";

const transfer = (site, messageId) =>
  sendFrom(
    site,
    draft(
      "2021-000101",
      { messageId, recipientId: offices.otherFund },
      { insuredPerson: inventedInsuredPerson(2) },
    ),
    { as: offices.fund, idempotencyKey: messageId },
  );

async function finishedWork(site, { settle }) {
  const pair = await site.receive(sample("2021-000101", { messageId: "delivered" }));
  await site.drop(pair, "again");
  site.config.receiving.reject.push("value.invalid");
  await site.receive(sample("2021-000102", { messageId: "rejected", messageDate: "never" }));
  site.config.receiving.reject.pop();
  await site.receive(sample("2504-003700", { messageId: "held" }));
  await site.drop(
    await pairOf([sample("2021-000101")], [{ path: "a.txt", content: "no message" }]),
  );
  const foreign = [
    { header: { senderId: offices.suva, recipientId: offices.fund, messageType: "2053" } },
  ];
  await site.drop(await pairOf(foreign, [{ path: "message.xml", content: "<message/>" }]));
  await transfer(site, "arrived");

  await insure(site, [insured(1), insured(2)]);
  await issue(
    site,
    [1, 2, 3].map((n) => decree(n, `D${n}`, "2025-01", "2026-12")),
  );
  for (let round = 0; round < 3; round++) await run(site).then(settle);
  site.clock.set(noon("2026-01-10"));
  await sendStatement(site.gateway, { year: "2025" });
  await settle();
  await replace(site, [decree(1, "D4", "2025-07", "2026-12", { amount: "150.00" })]);
  for (let round = 0; round < 3; round++) await run(site).then(settle);
  return pair;
}

/** Tokens, and a login for each. */
async function access(site) {
  const first = visitor(site.url, { token: await tokenFor(site) });
  const wanted = {
    operator: { role: "operator" },
    reader: { role: "reader" },
    clerk: { role: "operator", participantIds: [offices.fund] },
    revoked: { role: "operator" },
  };
  const callers = {};
  for (const [name, rights] of Object.entries(wanted)) {
    const { token } = (await first.post("/api/v1/tokens", { name, ...rights })).json;
    callers[name] = { token, cookie: await sessionCookie(site, token) };
  }
  expect((await first.delete("/api/v1/tokens/revoked")).status).toBe(200);
  expect((await visitor(site.url, callers.reader).get("/api/v1/tokens")).status).toBe(403);
  return callers;
}

/** Gives the id of each sending that has gone wrong, by what has become of it. */
async function troubles(site, sedex, operator) {
  const ids = {};
  for (const name of ["failed", "dismissed"]) {
    sedex.fate = () => ({ refuse: "301" });
    ids[name] = (await transfer(site, name)).packageId;
    await sedex.settle();
  }
  expect((await operator.post(`/api/v1/packages/${ids.dismissed}/dismiss`)).status).toBe(200);

  await site.receive(sample("2504-003700", { messageId: "misaddressed" }));
  const to = offices.otherFund;
  const [form] = (await operator.get("/api/v1/attention?kind=held")).json.items;
  ids.forwarding = (
    await operator.post(`/api/v1/messages/${form.id}/forward`, { to })
  ).json.packageId;
  await sedex.settle();

  sedex.fate = () => ({ silent: true });
  ids.unconfirmed = (await transfer(site, "unconfirmed")).packageId;
  await sedex.settle();
  sedex.fate = () => undefined;

  await site.drop(await negativeReportOn("arrived"));
  await site.idle();
  return ids;
}

function negativeReportOn(referenceMessageId) {
  const from = { messageType: "2021", senderId: offices.otherFund };
  const header = elementsOf({
    ...{ senderId: from.senderId, recipientId: offices.fund, messageId: "report" },
    ...{ referenceMessageId, messageType: from.messageType },
    sendingApplication: elementsOf({ manufacturer: "M", product: "P", productVersion: "1" }),
    ...{ messageDate: "2026-01-10T11:00:00Z", action: "8", testDeliveryFlag: false },
  });
  const notice = "<notice><code>E42</code><textGerman>Unbekannt</textGerman></notice>";
  const xml = `<eventReport xmlns="http://www.ech.ch/xmlns/eCH-0058/5"><header>${header}</header><info><negativeReport>${notice}</negativeReport></info></eventReport>`;
  return pairOfXml([xml], from);
}

function formOf(fields, file?) {
  const form = new FormData();
  if (file) form.set(file.field, new Blob([file.bytes]), file.name);
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  return form;
}

/** A reply with a letter, saved and ready to be sent. */
async function draftOfReply(site, clerk) {
  await site.receive(sample("2021-000101", { messageId: "asked" }, { number: 4 }));
  const { id } = (await clerk.get("/api/v1/messages?limit=1")).json.items[0];
  const path = `/drafts/${randomUUID()}`;
  const save = (...parts) => clerk.post(`${path}?replyTo=${id}`, formOf(...parts));
  await save(fieldsIn(await clerk.get(`/messages/${id}/reply`)), {
    ...LETTER,
    field: "header.attachment",
  });
  await save({
    ...fieldsIn(await clerk.get(path)),
    "header.attachment[0].documentType": "01.01.01.02",
    "header.comment": "Mit Grüssen aus Bern",
  });
  expect(fieldsIn(await clerk.get(`${path}/review`))).toHaveProperty("revision");
  return { path, fields: fieldsIn(await clerk.get(path)) };
}

/** Gives the page of each uploaded table, by how far it has come. */
async function tables(site, operator) {
  const post = async (path, body?) => (await operator.post(path, body)).headers.get("location");
  const rest = () =>
    expect.poll(() => site.sql("select from rp_task where state = 'working'")).toEqual([]);
  async function upload(name, ...lines) {
    const opening = new URLSearchParams({ as: offices.agency, act: "import-decrees" });
    const file = { field: "file", name, bytes: lines.join("\r\n") };
    const path = await post(await post("/rp/orders", opening), formOf({}, file));
    await rest();
    return path;
  }
  const headings =
    "recipientId;vn;officialName;firstName;sex;dateOfBirth;street;town;swissZipCode;decreeId;beginMonth;endMonth;amount;limitation";
  function row(number, decreeId, month, amount) {
    const { vn, officialName, firstName, sex, dateOfBirth, address } = inventedPerson(number);
    const person = [vn, officialName, firstName, sex, dateOfBirth];
    const home = [address.street, address.town, address.swissZipCode];
    const terms = [decreeId, month, month, amount, false];
    return [offices.insurer, ...person, ...home, ...terms].join(";");
  }
  const confirmed = await upload("confirmed.csv", headings, row(1, "D6", "2027-01", "110.00"));
  await post(`${confirmed}/confirm`);
  await rest();
  const pages = {
    confirmed,
    checked: await upload(
      "checked.csv",
      `${headings};Kostenstelle`,
      `${row(1, "D7", "2027-07", "120.50")};4711`,
      `${row(2, "D8", "2027-07", "80.00")};4712`,
    ),
    faulty: await upload("faulty.csv", headings, row(1, "D9", "2027-08", "viel")),
    incomplete: await upload("incomplete.csv", "vn;decreeId", `${vnOf(1)};D10`),
  };
  const tasks = await site.sql("select state from rp_task order by id");
  expect(tasks.map(({ state }) => state)).toEqual(["done", "done", "done", "refused", "refused"]);
  return pages;
}

/** Leaves work in every queue, by running only the workers that come before it. */
async function openWork(site, sedex) {
  const waiting = async () =>
    (await site.sql("select distinct queue from work")).map(({ queue }) => queue).sort();
  async function runUntil(workers, queues) {
    await site.start(...workers);
    await expect.poll(waiting).toEqual(queues.sort());
    await site.stop();
  }
  // The confirmed table's decree goes out, and the next run gets as far as bundling.
  await run(site);
  await site.idle();
  await issue(site, [decree(2, "D5", "2027-01", "2027-06")]);
  await site.stop();
  const { url } = await site.start("api");
  await visitor(url, { token: await tokenFor(site) }).post("/api/v1/rp/runs");
  await runUntil(["process-rp"], ["batch-rp-daily"]);

  await sedex.turn();
  await site.drop(await pairOf([sample("2021-000102", { messageId: "to deliver" })]));
  await site.drop(await pairOf([sample("2509-007500", { messageId: "to route" })]));
  const ofMail = QUEUES.filter((queue) => queue !== "api");
  const later = ofMail.filter((queue) => queue !== "validate" && queue !== "dispatch");
  await site.start("ingest");
  await expect.poll(site.inbox).toEqual([]);
  await runUntil(["validate", "dispatch"], later);

  await site.drop(await pairOf([sample("2021-000102", { messageId: "to check" })]));
  await transfer(site, "to write");
  await runUntil(["ingest"], ofMail);
}

async function redisKeys() {
  const redis = new Redis(inject("redisUrl"));
  const keys = {};
  for (const key of await redis.keys("*")) {
    if ((await redis.pttl(key)) === -1)
      keys[key] = (await redis.dumpBuffer(key)).toString("base64");
  }
  await redis.quit();
  return keys;
}

test("the fixture is made", async () => {
  const bin = systemPostgres();
  const service = await postgresService(await scratchFolder(), bin);
  const child = await service.launch();
  onTestFinished(() => stopChild(child, service.stopSignal));
  const site = await install(settings, {
    postgresUrl: service.url,
    clock: testClock(noon("2025-01-10")),
  });
  const sedex = await sedexFor(site);
  site.url = (await site.start()).url;
  const { envelope, data } = await finishedWork(site, sedex);
  const sendings = await troubles(site, sedex, visitor(site.url, { token: await tokenFor(site) }));
  site.clock.set(TODAY);
  const callers = await access(site);
  const [operator, clerk] = ["operator", "clerk"].map((name) =>
    visitor(site.url, { cookie: callers[name].cookie }),
  );
  await expect
    .poll(async () => (await operator.get("/api/v1/attention?kind=unconfirmed")).json.items)
    .toHaveLength(1);
  const reply = await draftOfReply(site, clerk);
  const uploads = await tables(site, operator);
  await openWork(site, sedex);

  const { url } = await site.start("api");
  const seen = await lookAround(site, url);
  const auditor = visitor(url, callers.operator);
  const tokens = (await auditor.get("/api/v1/tokens")).json.items;
  const aboutPerson = (await auditor.get(`/api/v1/audit?subject=${vnOf(1)}`)).json.items;
  const [{ next }] = await site.sql("select max(id) + 1 as next from audit");
  const audit = { next, entries: await auditTrail(auditor, next), aboutPerson };
  await expect.poll(() => site.sql("select from work where not offered")).toEqual([]);
  await site.stop();

  const first = { envelope, data: data.toString("base64") };
  const facts = { seen, first, sendings, callers, tokens, audit, reply, uploads };
  await writeFile(
    join(site.folder, "facts.json"),
    JSON.stringify({ ...facts, redis: await redisKeys() }),
  );
  const dump = [
    "--no-owner",
    "--no-privileges",
    "--inserts",
    "--file=ledger.sql",
    site.env.DATABASE_URL,
  ];
  await execute(join(bin, "pg_dump"), dump, { cwd: site.folder });
  const members = ["ledger.sql", "facts.json", "data/archive", "data/drafts", "data/uploads"];
  // A draft's age is that of its folder, so the files get the time of the site's clock.
  const fixture = join(import.meta.dirname, `${process.env.RELEASE}.tar.gz`);
  const pack = ["-czf", fixture, `--mtime=${TODAY}`];
  await execute("tar", [...pack, ...members], { cwd: site.folder });
});
