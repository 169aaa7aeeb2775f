import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { readAudit } from "@weibel/operations";
import { ACTIONS, actionNamed, listDeadlines, perform, previewBatch, stopDecree } from "@weibel/rp";
import { formatAhvNumber } from "@weibel/rules";
import { expect, test } from "vitest";
import { clientOf } from "../api/client.js";
import { consoleOf, entries } from "../console/rp-desk.js";
import { install, office, participants, rulesOf, testClock } from "../support/office.js";
import {
  decree,
  exchange,
  insure,
  insured,
  issue,
  noon,
  tableFile,
  unscheduled,
  vnOf,
} from "../support/rp.js";
import { inventedPerson, offices } from "../support/samples.js";

const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);

const canton = (more = {}) =>
  install(
    { participants: [participants.agency], ...unscheduled(), ...more },
    { clock: testClock(noon("2026-02-01")) },
  );

async function dryRun(site, name, input, rows?) {
  const files = rows && [await tableFile(site, rows)];
  const { result, plan } = await perform(site.gateway, actionNamed(name), {
    input,
    files,
    dryRun: true,
  });
  return { ...result, plan };
}

const placesOf = ({ findings }) => findings.map(({ rule, path }) => `${rule} ${path}`);

test("the command line, the API and the console give one plan, and audit replacing under one name", async () => {
  // The command line runs on the real clock.
  const [now, next] = [0, 1].map((ahead) => String(new Date().getUTCFullYear() + ahead));
  const site = await office({ participants: [participants.agency], ...unscheduled() });
  const rows = [
    decree(1, "000123", `${now}-11`, `${next}-02`, { amount: "105.25" }),
    ...Array.from({ length: 21 }, (_, index) =>
      decree(index + 2, `E${index}`, `${now}-01`, `${now}-12`, { recipientId: "7-8-1" }),
    ),
  ];
  const file = await tableFile(site, rows);
  const [api, desk] = [await clientOf(site), await consoleOf(site, offices.agency)];
  const saved = join(site.folder, "plan.csv");
  const { plan } = (await site.cli("rp", "replace", file, "--plan", saved, "--json")).json;
  const { vn, officialName, firstName } = inventedPerson(1);
  expect(plan).toMatchObject({
    total: "25621.00",
    amounts: [
      { partnerId: offices.insurer, year: now, total: "210.50" },
      { partnerId: offices.insurer, year: next, total: "210.50" },
      { partnerId: "7-8-1", year: now, total: "25200.00" },
    ],
    recipients: [
      { partnerId: offices.insurer, messages: 1 },
      { partnerId: "7-8-1", messages: 21 },
    ],
    ...{ changes: 22, counts: { decree: 22 }, first: { length: 20 } },
  });
  expect(plan.first[0]).toMatchObject({
    vn,
    officialName,
    firstName,
    amount: "105.25",
    total: "421.00",
  });
  const csv = await readFile(saved, "utf8");
  expect(csv.split("\r\n")).toHaveLength(24);
  expect(csv).toContain(
    `New decree;${formatAhvNumber(vn)};${officialName};${firstName};7-27-1;"=""000123""";`,
  );

  const body = await readFile(file);
  expect((await api.post("/rp/import-decrees?replace=true&dryRun=true", body)).json.plan).toEqual(
    plan,
  );
  const download = await api.post("/rp/import-decrees/plan.csv?replace=true", body);
  expect(download.bytes.toString()).toBe(csv);
  expect(download.headers.get("content-disposition")).toContain(offices.agency);

  const change = await desk.post(
    await desk.open("import-decrees"),
    entries({ replace: "true" }, rows),
  );
  await desk.shows(change, "CHF 25’621.00");
  await desk.shows(change, "The first 20 of 22 changes");
  expect((await desk.send("GET", `${change}/plan.csv?lang=en`)).bytes.toString()).toBe(csv);
  expect(await site.sql("select from rp_entry")).toEqual([]);

  await desk.post(`${change}/confirm`);
  await desk.shows(change, "It is all recorded");
  const { items } = await readAudit(site.gateway, { subject: vn, limit: 50 });
  expect(items.filter(({ action }) => action === "rp.replace")).toHaveLength(3);
  expect(items.map(({ action }) => action)).not.toContain("rp.import-decrees");
});

test("each action has its command, its route, and a button or a form in the console", async () => {
  const net = await exchange("2026-02-01");
  const { paths } = (await (await clientOf(net.agency)).get("/openapi.json")).json;
  const { stdout: help } = await net.agency.cli("rp", "--help");
  for (const [role, site] of [
    ["rp-agency", net.agency],
    ["insurer", net.insurer],
  ]) {
    const overview = await (await consoleOf(site, site.id)).page("/rp");
    for (const { name, usage = name, route = name, roles, about, download } of ACTIONS) {
      expect.soft(help).toMatch(new RegExp(`^ +${usage.split(" ")[0]} `, "m"));
      expect.soft(Object.keys(paths)).toContain(`/api/v1/rp/${route}`);
      const offered = overview.includes(
        download ? `/api/v1/rp/${route}?` : `name="act" value="${name}"`,
      );
      expect.soft(offered, `${name} for ${role}`).toBe(roles.includes(role) && !about);
    }
  }
});

test("an unusual amount, end, birth or insurer is warned of, and can be issued all the same", async () => {
  const site = await canton({ partners: [{ id: offices.insurer }] });
  const rows = [
    year(1, { amount: "10525" }),
    year(2, { endMonth: "2062-12" }),
    year(3, { person: { ...inventedPerson(3), dateOfBirth: "2061-03-14" } }),
    year(4, { recipientId: "7-72-1" }),
    year(5, { amount: "1500", endMonth: "2029-02" }),
  ];
  const checked = await dryRun(site, "import-decrees", {}, rows);
  expect(placesOf(checked)).toEqual([
    "rp.implausible row 1, column amount",
    "rp.implausible row 2, column endMonth",
    "rp.implausible row 3, column dateOfBirth",
    "rp.partner-unlisted row 4, column recipientId",
  ]);
  expect(checked.plan.first.map(({ total }) => total)).toEqual([
    "126300.00",
    "44400.00",
    "1200.00",
    "1200.00",
    "57000.00",
  ]);
  expect(rulesOf(await dryRun(site, "take-over", {}, rows))).toEqual(rulesOf(checked));
  expect((await issue(site, rows)).issued).toBe(5);
  expect(rulesOf(await dryRun(await canton(), "import-decrees", {}, [rows[3]]))).toEqual([]);
});

test("a stop names everyone whom it touches, says when its month annuls, and takes no month with annul", async () => {
  const site = await canton();
  await issue(
    site,
    [1, 2].map((number) => decree(number, "F", "2026-04", "2026-12")),
  );
  const shortened = await dryRun(site, "stop", { decreeId: "F", stopMonth: "09.2026" });
  expect(shortened).toMatchObject({
    findings: [],
    plan: { total: "-600.00", counts: { stop: 2 } },
  });
  expect(shortened.plan.first).toMatchObject(
    [1, 2].map((number) => ({
      officialName: inventedPerson(number).officialName,
      beginMonth: "2026-10",
    })),
  );
  const early = await dryRun(site, "stop", { decreeId: "F", stopMonth: "09.2025" });
  expect([rulesOf(early), early.plan.total, early.plan.counts]).toEqual([
    ["rp.annuls"],
    "-1800.00",
    { annulment: 2 },
  ]);
  expect(
    placesOf(await dryRun(site, "import-stops", {}, [{ decreeId: "F", stopMonth: "2026-03" }])),
  ).toEqual(["rp.annuls row 1, column stopMonth"]);
  expect(rulesOf(await dryRun(site, "stop", { decreeId: "F", annul: true }))).toEqual([]);

  const desk = await consoleOf({ ...site, ...(await site.start("api")) }, offices.agency);
  const both = await desk.post(
    await desk.open("stop", { decreeId: "F" }),
    entries({ stopMonth: "09.2026", annul: "true" }),
  );
  await desk.shows(both, "Give either the last month that stays, or yes for annul.");
  expect((await desk.send("POST", `${both}/confirm`)).status).toBe(409);
});

test("a row that gives its person nothing, and a file of headings, say why nothing changes", async () => {
  const net = await exchange("2026-02-01");
  const { agency } = net;
  await insure(net.insurer, [insured(1), insured(3), insured(4)]);
  const rows = [1, 2, 3, 4].map((number) => year(number));
  await issue(agency, rows);
  await net.roundTrip();
  await stopDecree(agency.gateway, { decreeId: "D1" });
  await stopDecree(agency.gateway, { decreeId: "D3", stopMonth: "2026-06" });
  const again = await dryRun(agency, "import-decrees", {}, rows);
  expect(rulesOf(again)).toEqual(Array(3).fill("rp.not-in-force"));
  expect(again.findings.map(({ message }) => message)).toEqual(
    [/was annulled/, /has declined/, /stopped as of 2026-06/].map((part) =>
      expect.stringMatching(part),
    ),
  );
  const desk = await consoleOf(agency, offices.agency);
  const change = await desk.post(await desk.open("import-decrees"), entries({}, rows));
  await desk.shows(change, "This changes nothing. The warnings below say why.");

  const file = join(agency.folder, "headings.csv");
  await writeFile(file, "decreeId;stopMonth\n");
  const { result } = await perform(agency.gateway, actionNamed("import-stops"), {
    input: {},
    files: [file],
    dryRun: true,
  });
  expect(rulesOf(result)).toEqual(["import.empty"]);
});

test("a register's plan counts deaths, ends and new people, and what will no longer be billed", async () => {
  const net = await exchange("2026-02-01");
  const { insurer } = net;
  await insure(
    insurer,
    [1, 2, 3, 4].map((number) => insured(number)),
  );
  await issue(net.agency, [year(1), year(2), year(3, { amount: "400", limitation: true })]);
  await net.roundTrip();
  const checked = await dryRun(insurer, "import-insured", {}, [
    insured(1, { contractEndDate: "2026-03-15", endReason: "2" }),
    insured(2, { contractEndDate: "2026-06-30", newInsurance: "01998" }),
    insured(3, { premium: "350", validFrom: "2026-11-01" }),
    insured(4),
    insured(5, { premium: "30000" }),
  ]);
  expect(checked.plan).toMatchObject({
    total: "-1400.00",
    counts: { death: 1, end: 1, changed: 1, added: 1, mutation: 3 },
    recipients: [{ partnerId: offices.agency, messages: 3 }],
  });
  expect(placesOf(checked)).toEqual(["rp.implausible row 5, column premium"]);
  expect((await previewBatch(insurer.gateway)).bundles).toEqual([]);

  net.on("2027-01-10");
  const { plan } = await dryRun(insurer, "statement", { year: "2026" });
  expect(plan).toMatchObject({ total: "6000.00", counts: { billed: 3 } });
});

test("confirming by hand what a run would decline is warned of in the plan", async () => {
  const net = await exchange("2026-02-01", { insurer: { rp: { answers: "manual" } } });
  await insure(net.insurer, [insured(1, { contractStartDate: "2026-03-01" })]);
  await issue(net.agency, [year(1)]);
  await net.run(net.agency);
  const [{ messageId }] = await listDeadlines(net.insurer.gateway);
  const checked = await dryRun(net.insurer, "answer", { messageId, answer: "confirm" });
  expect(rulesOf(checked)).toEqual(["rp.against-register"]);
  expect(checked.plan).toMatchObject({
    total: "1000.00",
    first: [{ change: "confirmed", vn: vnOf(1) }],
  });
});
