import { readdir } from "node:fs/promises";
import { join } from "node:path";
import {
  ACTION_NAMES,
  consoleClearing,
  queryPremiums,
  recordSuccession,
  rpActions,
  sendInventory,
  sendStatement,
  takeOverDecrees,
} from "@weibel/rp";
import { expect, test } from "vitest";
import { call, sessionCookie, tokenFor } from "../api/client.js";
import { participants } from "../support/office.js";
import { decree, exchange, insure, insured, issue, vnOf, withRows } from "../support/rp.js";
import { inventedPerson, offices } from "../support/samples.js";

const STRANGER = "2-ZH-1";
const stranger = { ...participants.agency, id: STRANGER, canton: "ZH" };
const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);
const bearer = (token) => ({ authorization: `Bearer ${token}` });

function entries(fields, rows?) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  if (rows) form.set("file", new Blob(rows.map((row) => `${JSON.stringify(row)}\n`)), "rows.jsonl");
  return form;
}

/** The console without a browser. `post` gives the path that it is sent on to. */
async function consoleOf(site, as) {
  const token = await tokenFor(site, "operator", [as]);
  const send = (method, path, body?, headers = bearer(token)) =>
    call(site.url + path, { method, body, headers });
  const post = async (path, body?) => (await send("POST", path, body)).headers.get("location");
  const page = async (path) => (await send("GET", path)).text;
  return {
    ...{ token, send, post, page },
    open: (action, fields = {}) =>
      post("/rp/orders", new URLSearchParams({ as, act: action, ...fields })),
    shows: (path, text) => expect.poll(() => page(`${path}?lang=en`)).toContain(text),
    /** The page has each language's sentence whole, and nothing in English. */
    async translates(path, sentences) {
      for (const [lang, sentence] of Object.entries(sentences)) {
        const read = () => page(`${path}${path.includes("?") ? "&" : "?"}lang=${lang}`);
        await expect.poll(read).toContain(sentence);
        if (lang === "en") continue;
        const [main] = /<main.*<\/main>/s.exec(await read());
        expect(main).not.toContain('lang="en"');
        expect(main).not.toContain(sentences.en);
      }
    },
  };
}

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
    ["GET", change],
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

test("a task whose process has gone silent is shown as broken off", async () => {
  const { net, site, own, change } = await busyCanton();
  await site.sql("update rp_task set state = 'working', result = null where step = 'check'");
  await own.shows(change, "The dry run is under way");
  net.clock.set("2027-01-10T11:02:00Z");
  await own.shows(change, "Broken off");
  expect((await own.send("POST", `${change}/confirm`)).status).toBe(409);
});

test("pending changes and their tables go after a day, and the rows of lists after a week", async () => {
  const { net, site, own, change, list, count } = await busyCanton();
  async function leftOn(day) {
    net.on(day);
    await consoleClearing(site.gateway).turn();
    const files = await readdir(join(site.gateway.config.dataDir, "uploads"));
    return [await count("rp_order"), files.length, await count("rp_task_row")];
  }
  expect(await leftOn("2027-01-10")).toEqual([2, 1, 2]);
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
  for (const action of ACTION_NAMES) {
    for (const role of rpActions[action].roles) {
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
