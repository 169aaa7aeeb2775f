import { readdir, utimes } from "node:fs/promises";
import { join } from "node:path";
import {
  ACTIONS,
  confirmPendingChange,
  consoleClearing,
  consoleWork,
  queryPremiums,
  readPendingChange,
  recordSuccession,
  sendInventory,
  sendStatement,
  stopDecree,
  tablePathOf,
  takeOverDecrees,
  withdraw,
} from "@weibel/rp";
import { expect, test } from "vitest";
import { sessionCookie, tokenFor } from "../api/client.js";
import { participants } from "../support/office.js";
import { decree, exchange, insure, insured, issue, vnOf, withRows } from "../support/rp.js";
import { inventedPerson, offices } from "../support/samples.js";
import { bearer, consoleOf, entries } from "./rp-desk.js";

const STRANGER = "2-ZH-1";
const stranger = { ...participants.agency, id: STRANGER, canton: "ZH" };
const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);

/** A canton with a checked import and a reconciled statement, beside another canton. */
async function busyCanton() {
  const net = await exchange("2026-02-01", {
    agency: { participants: [participants.agency, stranger] },
  });
  const { agency: site, insurer } = net;
  await insure(insurer, [insured(1)]);
  await withRows(takeOverDecrees, insurer, [year(1, { senderId: offices.agency })]);
  net.on("2027-01-10");
  await sendStatement(insurer.gateway, { year: "2026" });
  await net.settle();
  const own = await consoleOf(site, offices.agency);
  const opened = await own.open("import-decrees");
  const change = await own.post(opened, entries({}, [year(2)]));
  await own.shows(change, "Nothing has changed yet");
  const [{ id }] = await site.sql("select id from message where message_type = '5214'");
  const list = `/rp/lists/${id}`;
  await own.shows(list, "Total reduction");
  await own.post(`${list}/reconcile`, new URLSearchParams({ seen: "0" }));
  await own.shows(list, "Differences: 1.");
  const count = async (table) => (await site.sql(`select from ${table}`)).length;
  return { net, site, own, opened, change, list, count };
}

test("each route refuses a missing token, a reader who acts, another participant and another site", async () => {
  const { site, own, opened, change, list, count } = await busyCanton();
  const [task] = await site.sql("select id from rp_task");
  const acting = [
    ["POST", "/rp/orders", new URLSearchParams({ as: offices.agency, act: "issue" })],
    ...["", "/plan.csv", "/template.xlsx"].map((part) => ["GET", change + part]),
    ["POST", opened, entries({}, [year(3)])],
    ["POST", `${change}/confirm`],
    ["POST", `${list}/reconcile`, new URLSearchParams({ seen: "1" })],
  ];
  const looking = [
    ...["", "/records.csv", "/differences.csv"].map((part) => ["GET", list + part]),
    ["POST", `${list}/find`, new URLSearchParams({ vn: vnOf(1) })],
    ["GET", `/rp/tasks/${task.id}`],
  ];
  const all = [...acting, ...looking];
  const posts = all.filter(([method]) => method === "POST");
  const reader = bearer(await tokenFor(site, "reader"));
  const outsider = bearer(await tokenFor(site, "operator", [STRANGER]));
  const cookie = await sessionCookie(site, own.token);
  async function expectAll(requests, headers, outcome) {
    for (const [method, path, body] of requests) {
      const { status, json } = await own.send(method, path, body, headers);
      const rule = json?.findings?.[0].rule ?? "";
      expect.soft(`${status} ${rule}`.trim(), `${method} ${path}`).toMatch(outcome);
    }
  }
  const stock = () => Promise.all(["rp_order", "rp_task", "rp_entry"].map(count));

  const before = await stock();
  await expectAll(all, {}, /^401$/);
  await expectAll(acting, reader, /^403$/);
  await expectAll(all, outsider, /^(404|422 send.sender)$/);
  await expectAll(posts, { cookie, "sec-fetch-site": "cross-site" }, /^403$/);
  await expectAll(posts, { cookie, origin: "http://elsewhere.example" }, /^403$/);
  await expectAll(looking, reader, /^(200|204|303)$/);
  expect(await stock()).toEqual(before);
  for (const path of [`/rp?as=${offices.agency}`, list]) {
    const { text } = await own.send("GET", path, undefined, reader);
    expect(text).toContain("<h1>");
    expect(text).not.toMatch(/\/rp\/orders|Abgleichen<|abgleichen</);
  }

  await expectAll(acting, { cookie, origin: site.url }, /^(200|303)$/);
  await expect.poll(() => count("rp_entry")).toBe(1);
});

test("a pending change is checked and carried out once, and only after its check has passed", async () => {
  const { own, opened, change, count } = await busyCanton();
  const tasks = await count("rp_task");
  expect(await own.post(opened, entries({}, [year(2)]))).toBe(change);
  expect(await count("rp_task")).toBe(tasks);

  const refused = await own.post(opened, entries({}, [year(2), year(3, { amount: "-1" })]));
  await own.shows(refused, "Nothing was changed");
  for (const path of [opened, refused]) {
    expect((await own.send("POST", `${path}/confirm`)).status).toBe(409);
  }
  expect(await count("rp_entry")).toBe(0);

  await Promise.all([1, 2, 3].map(() => own.post(`${change}/confirm`)));
  await own.shows(change, "It is all recorded");
  expect([await count("rp_entry"), await count("rp_journal")]).toEqual([1, 1]);
});

test("confirmed work outlasts its process, and acts once however often it is run", async () => {
  const { site, own, change, count } = await busyCanton();
  const asking = { year: "2027", to: offices.insurer };
  const query = await own.post(await own.open("query-all-premiums"), entries(asking));
  await own.shows(query, "Nothing has changed yet");
  await site.stop();
  // A starting worker clears tables that are a day old by its clock.
  const table = tablePathOf(site.gateway, change.split("/").at(-1));
  await utimes(table, site.clock.now(), site.clock.now());
  for (const path of [change, query]) {
    await confirmPendingChange(
      site.gateway,
      await readPendingChange(site.gateway, path.split("/").at(-1)),
    );
  }
  const work = await site.sql("select subject from work where queue = 'api' order by id");
  expect(work).toHaveLength(2);
  const { handle } = consoleWork(site.gateway);
  await Promise.all([1, 2].map(() => handle(work[1].subject)));

  const later = await consoleOf({ ...site, ...(await site.start("api")) }, offices.agency);
  await later.shows(change, "It is all recorded");
  await later.shows(query, "on its way to the recipients");
  expect([await count("rp_entry"), await count("message where message_type = '5205'")]).toEqual([
    1, 1,
  ]);
});

test("a plan that the books have overtaken is not carried out", async () => {
  const { agency } = await exchange("2026-02-01");
  await issue(agency, [year(1)]);
  const own = await consoleOf(agency, offices.agency);
  const change = await own.post(
    await own.open("stop", { decreeId: "D1" }),
    entries({ annul: "true" }),
  );
  await own.shows(change, "CHF -1’200.00");
  await issue(agency, [year(2, { decreeId: "D1" })]);
  await own.post(`${change}/confirm`);
  await own.shows(change, "The books have changed since the check");
  expect(await agency.sql("select from rp_entry where kind = 'stop'")).toEqual([]);
  await own.shows(await own.post(change, entries({ annul: "true" })), "CHF -2’400.00");
});

test("the same file is checked anew after its import was withdrawn", async () => {
  const { site, own, opened, change } = await busyCanton();
  await own.post(`${change}/confirm`);
  await own.shows(change, "It is all recorded");
  const [{ id }] = await site.sql("select id from rp_journal");
  await withdraw(site.gateway, { as: offices.agency, importId: String(id), reason: "Too early" });
  await own.shows(change, "has been withdrawn since");
  expect(await own.page("/rp?lang=de")).not.toContain("Ausgeführt");
  await own.shows(await own.post(opened, entries({}, [year(2)])), "Nothing has changed yet");
});

test("the journal and the deadlines page, and a name or a wrong check digit is understood", async () => {
  const net = await exchange("2026-02-01");
  const { agency, insurer } = net;
  const person = { ...inventedPerson(1), officialName: "Zumbächli", firstName: "Regula" };
  await issue(agency, [year(1, { person }), ...Array.from({ length: 20 }, (_, n) => year(n + 2))], {
    fileName: "First.csv",
  });
  await net.run(agency);
  for (let month = 11; month > 1; month--) {
    await stopDecree(agency.gateway, { decreeId: "D2", stopMonth: `${month}.2026` });
  }
  const own = await consoleOf(agency, offices.agency);
  const first = await own.page("/rp");
  const next = (card) => own.page(new RegExp(`href="([^"]+)#${card}"`).exec(first)[1]);
  expect(first).toMatch(/Zumbächli, Regula.*Verfügung D1</s);
  expect(first).not.toMatch(/First\.csv|Verfügung D21/);
  expect(await next("journal")).toContain("First.csv");
  expect((await next("deadlines")).match(/Verfügung D\d+/g)).toEqual(["Verfügung D21"]);

  await insure(insurer, [
    insured(30, { person: { ...inventedPerson(30), officialName: "Zumbald" } }),
  ]);
  const other = await consoleOf(insurer, offices.insurer);
  const find = async (desk, as, vn) =>
    desk.page(await desk.post("/rp/decrees", new URLSearchParams({ as, vn })));
  expect(await find(own, offices.agency, "zumbaechli reg")).toContain("Zumbächli, Regula");
  expect((await find(other, offices.insurer, "Zumba")).match(/Zumb\S+,/g)).toEqual([
    "Zumbächli,",
    "Zumbald,",
  ]);
  expect(await find(own, offices.agency, "Zumbald")).toContain("Kein Nachname beginnt so");
  const mistyped = vnOf(1).slice(0, 12) + ((Number(vnOf(1)[12]) + 1) % 10);
  expect(await find(own, offices.agency, mistyped)).toContain("Die Prüfziffer ist falsch");
  expect(await find(own, offices.agency, vnOf(2))).toMatch(
    /Antwort ausstehend.*Wartet auf den Tageslauf/s,
  );
});

test("a form's template has its columns in the clerk's language, and can be imported", async () => {
  const net = await exchange("2026-02-01");
  const desks = {
    insurer: await consoleOf(net.insurer, offices.insurer),
    "rp-agency": await consoleOf(net.agency, offices.agency),
  };
  for (const [index, { name, roles }] of ACTIONS.filter(({ table }) => table).entries()) {
    const desk = desks[roles.at(-1)];
    const opened = await desk.open(name, { to: offices.insurer, year: "2026" });
    const lang = ["de", "fr", "it", "en"][index % 4];
    const { bytes } = await desk.send("GET", `${opened}/template.xlsx?lang=${lang}`);
    const form = entries({ to: offices.insurer, year: "2026" });
    form.set("file", new Blob([bytes]), "template.xlsx");
    const checked = await desk.post(opened, form);
    await desk.shows(checked, "The file has only headings");
    expect(await desk.page(`${checked}?lang=en`), name).not.toContain("does not know this column");
  }
  await desks.insurer.shows(await desks.insurer.open("import-insured"), "Reason for the end");
});

test("an insurer's clerk records a successor, sends a statement and unlinks numbers", async () => {
  const net = await exchange("2026-02-01");
  await insure(net.insurer, [insured(1), insured(3, { previousVn: vnOf(2) })]);
  await withRows(takeOverDecrees, net.insurer, [year(1, { senderId: offices.agency })]);
  net.on("2027-01-10");
  const own = await consoleOf(net.insurer, offices.insurer);
  const period = { inventoryDate: "31.12.2026", beginDate: "01.2026", endDate: "12.2026" };
  for (const [action, about, fields, outcome] of [
    ["statement", {}, { year: "2026" }, "CHF 1’200.00"],
    ["inventory", {}, { ...period, to: offices.agency }, "Is being sent"],
    [
      "successor",
      {},
      { predecessor: "2-VD-20", successor: "2-VD-21", from: "01.2027" },
      "It is all recorded",
    ],
    ["unlink", { vn: vnOf(3) }, { reason: "Two people" }, "It is all recorded"],
  ]) {
    const change = await own.post(await own.open(action, about), entries(fields));
    await own.shows(change, "Nothing has changed yet");
    await own.post(`${change}/confirm`);
    await own.shows(change, "Carried out");
    await own.shows(change, outcome);
  }
  await net.settle();
  expect((await net.agency.delivered()).map(({ header }) => header.messageType).sort()).toEqual([
    "5213",
    "5214",
  ]);
  expect(await net.insurer.sql("select from rp_succession")).toHaveLength(1);
  expect(await net.insurer.sql("select from rp_number where cardinality(numbers) > 1")).toEqual([]);
});

test("pending changes and their tables go after a day, and the rows of lists after a week", async () => {
  const { net, site, own, change, list, count } = await busyCanton();
  async function leftOn(day) {
    net.on(day);
    await consoleClearing(site.gateway).turn();
    const files = await readdir(join(site.gateway.config.dataDir, "uploads"));
    return [await count("rp_order"), files.length, await count("rp_task_row")];
  }
  expect(await leftOn("2027-01-10")).toEqual([2, 1, 3]);
  expect(await leftOn("2027-01-12")).toEqual([0, 0, 2]);
  expect((await own.send("GET", change)).status).toBe(404);
  expect(await leftOn("2027-01-18")).toEqual([0, 0, 0]);
  await own.shows(list, "Total reduction");
});

test("the overview leads on to older lists", async () => {
  const { site, own, list } = await busyCanton();
  for (let asked = 0; asked < 10; asked++) {
    await queryPremiums(site.gateway, { as: offices.agency, year: "2027", to: [offices.insurer] });
  }
  const newest = await own.page("/rp");
  expect(newest).not.toContain(`href="${list}"`);
  const older = await own.page(/href="([^"]+)#lists"/.exec(newest)[1]);
  expect(older.match(/\/rp\/lists\/\d+/g)).toEqual([list]);
});

test("every form is worded in all four languages, and an insurer's tables are booked", async () => {
  const net = await exchange("2026-02-01");
  const insurer = await consoleOf(net.insurer, offices.insurer);
  const desks = { insurer, "rp-agency": await consoleOf(net.agency, offices.agency) };
  for (const { name: action, roles } of ACTIONS.filter(({ download }) => !download)) {
    for (const role of roles) {
      const path = await desks[role].open(action);
      for (const lang of ["de", "fr", "it", "en"]) {
        const text = (await desks[role].page(`${path}?lang=${lang}`)).replace(/<[^>]*>/g, " ");
        expect.soft(text, `${action} ${lang}`).toContain("Weibel");
        expect.soft(text, `${action} ${lang}`).not.toMatch(/\b[a-z]+[A-Z][a-z]+|undefined/);
      }
    }
  }

  const billed = { senderId: offices.agency, beginMonth: "2025-01", endMonth: "2025-12" };
  const person = inventedPerson(1);
  const tables = [
    ["import-insured", {}, insured(1), "New people"],
    ["take-over", {}, year(1, billed), "Decrees taken over"],
    ["take-over", { correct: "Typo" }, year(1, { ...billed, amount: "90" }), "Corrected"],
    ["take-over-billed", {}, { ...billed, person, decreeId: "D1", amount: "90" }, "Person years"],
  ];
  for (const [action, fields, row, counted] of tables) {
    const change = await insurer.post(await insurer.open(action), entries(fields, [row]));
    await insurer.shows(change, "Nothing has changed yet");
    await insurer.post(`${change}/confirm`);
    await insurer.shows(change, "It is all recorded");
    await insurer.shows(change, `<strong>1</strong> ${counted}`);
  }
});

test("what is wrong with a table is said whole in each language, with its row and column", async () => {
  const { agency } = await exchange("2026-02-01");
  await issue(agency, [year(1)]);
  const own = await consoleOf(agency, offices.agency);
  const opened = await own.open("import-decrees");
  const faulty = await own.post(opened, entries({}, [year(2), year(1, { decreeId: "E1" })]));
  await own.translates(faulty, {
    de: "Die Person hat bei 7-27-1 eine Verfügung von 01.2026 bis 12.2026. Stoppen oder ersetzen Sie diese.",
    fr: "La personne a une décision de 01.2026 à 12.2026 auprès de 7-27-1. Interrompez-la ou remplacez-la.",
    it: "La persona ha una decisione da 01.2026 a 12.2026 presso 7-27-1. Interromperla o sostituirla.",
    en: "The person has a decree for 2026-01 to 2026-12 with 7-27-1. Stop or replace it.",
  });
  expect(await own.page(`${faulty}?lang=de`)).toMatch(
    /<div>2<\/div><\/td><td[^>]*><div>Erster Monat</,
  );

  const form = new FormData();
  form.set("file", new Blob(["Stopps\nvn;annul\n"]), "stops.csv");
  await own.translates(await own.post(await own.open("import-stops"), form), {
    de: "In Zeile 2 fehlen diese Spaltentitel: Verfügungs-ID.",
    fr: "Il manque ces titres de colonnes à la ligne 2 : ID de la décision.",
    it: "Nella riga 2 mancano queste intestazioni: ID della decisione.",
    en: "The headings in row 2 lack decreeId.",
  });
});

test("a refused correction, and Weibel's own line in the journal, are said in each language", async () => {
  const net = await exchange("2026-02-01");
  await issue(net.agency, [year(1)]);
  await net.run(net.agency);
  const own = await consoleOf(net.agency, offices.agency);
  const opened = await own.open("withdraw", { decreeId: "D1", vn: vnOf(1) });
  await own.translates(await own.post(opened, entries({ reason: "Typo" })), {
    de: "Was schon gesendet ist, lässt sich nicht zurückziehen. Stoppen oder ersetzen Sie es.",
    fr: "Ce qui est déjà envoyé ne peut pas être retiré. Interrompez-le ou remplacez-le.",
    it: "Ciò che è già inviato non può essere ritirato. Interromperlo o sostituirlo.",
    en: "What has gone out cannot be withdrawn. Stop or replace it.",
  });

  const merger = { predecessor: offices.insurer, successor: "7-8-1", from: "2027-01-01" };
  await recordSuccession(net.agency.gateway, merger);
  await own.translates("/rp", {
    de: "7-8-1 ist ab 01.01.2027 Nachfolger von 7-27-1.",
    fr: "7-8-1 succède à 7-27-1 dès le 01.01.2027.",
    it: "7-8-1 subentra a 7-27-1 dal 01.01.2027.",
    en: "7-27-1 is 7-8-1 from 2027-01-01.",
  });
});

test("a difference is explained in each language, and in English if it was stored without a text", async () => {
  const net = await exchange("2026-02-01");
  const { agency, insurer } = net;
  await withRows(takeOverDecrees, agency, [year(1, { limitation: true })]);
  await sendInventory(agency.gateway, {
    inventoryDate: "31.01.2026",
    beginDate: "01.2026",
    endDate: "12.2026",
  });
  await net.settle();
  const own = await consoleOf(insurer, offices.insurer);
  const [{ id }] = await insurer.sql("select id from message");
  const list = `/rp/lists/${id}`;
  await own.post(`${list}/reconcile`, new URLSearchParams({ seen: "0" }));
  await own.translates(list, {
    de: "Bei uns: keine. Gemeldet: 01.2026 bis 12.2026 zu CHF 100.00, plafoniert.",
    fr: "Chez nous : aucune. Annoncé : de 01.2026 à 12.2026 à CHF 100.00, plafonné.",
    it: "Da noi: nessuna. Notificato: da 01.2026 a 12.2026 a CHF 100.00, limitato.",
    en: "Ours: none. Theirs: 01.2026 to 12.2026 at CHF 100.00, capped.",
  });

  await insurer.sql("update rp_task_row set cells = (cells::jsonb - 'text')::json");
  expect(await own.page(`${list}?lang=de`)).toContain(
    "Ours: none. Theirs: 2026-01 to 2026-12 at 100.00, capped.",
  );
});

test("a task's error is translated, and shown in English if it was stored as a sentence", async () => {
  const { site, own, list } = await busyCanton();
  await site.sql("update message set entry = 7 where message_type = '5214'");
  await site.sql("delete from rp_task where step = 'read'");
  await own.translates(list, {
    de: "Die Liste fehlt im Archiv.",
    fr: "La liste manque dans l’archive.",
    it: "L’elenco manca nell’archivio.",
    en: "The list is missing from the archive.",
  });

  await site.sql(`update rp_task set result = '"It was lost."' where step = 'read'`);
  expect(await own.page(`${list}?lang=de`)).toContain('<small lang="en">It was lost.</small>');
});
