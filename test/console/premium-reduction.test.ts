import { readFile } from "node:fs/promises";
import { sendInventory, sendStatement, takeOverDecrees, timelineOf } from "@weibel/rp";
import { formatAhvNumber } from "@weibel/rules";
import { expect } from "vitest";
import writeXlsx from "write-excel-file/node";
import { office, participants, testClock } from "../support/office.js";
import {
  answersAt,
  decree,
  exchange,
  insure,
  insured,
  issue,
  noon,
  unscheduled,
  vnOf,
  withRows,
} from "../support/rp.js";
import { inventedPerson, offices } from "../support/samples.js";
import { browserTest } from "./browser.js";
import { clerkAt, MARKUP } from "./rp-clerk.js";

const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);

// biome-ignore format: a table
const HEADINGS = ["Empfänger", "Verfügungs-ID", "AHV-Nummer", "Name", "Vorname", "Geschlecht", "Geburtsdatum", "PLZ", "Ort", "Erster Monat", "Letzter Monat", "Betrag", "Plafonierung", MARKUP];

function workbook(...amounts) {
  // biome-ignore format: a table
  const rows = amounts.map((amount, index) => [offices.insurer, "F-1041", vnOf(index + 1), "Zumbühl", "Regula", "w", "14.03.1961", "3600", "Thun", "01.2026", "12.2026", amount, "ja", "x"]);
  return writeXlsx([HEADINGS, ...rows].map((row) => row.map((value) => ({ value })))).toBuffer();
}

const canton = () =>
  office(
    { participants: [participants.agency], ...unscheduled() },
    { clock: testClock(noon("2026-01-12")) },
  );

browserTest("a clerk imports a workbook after mending its rows", async () => {
  const site = await canton();
  const entries = async () => (await site.sql("select from rp_entry")).length;
  const clerk = await clerkAt(site);
  await clerk.press(/^Prämienverbilligung$/);
  await clerk.press("Verfügungen importieren");
  await clerk.expectFit("import-form");
  await clerk.upload(`${MARKUP}.xlsx`, await workbook("105.25", "1.234", "80.02"));
  await clerk.press("Prüfen");
  await clerk.sees(/3\s+Betrag pro Monat \(CHF\)\s+Fehler Das können Tausender oder Nachkomma/);
  await clerk.sees(/4\s+Betrag pro Monat \(CHF\)\s+Fehler Geben Sie mindestens 0\.05 an/);
  await clerk.expectFit("import-refused");

  await clerk.upload("Januar.xlsx", await workbook("105.25", "1234.00", "80.00"));
  await clerk.press("Prüfen");
  await clerk.sees(/3\s+Zeilen\s+3\s+Neue Verfügungen/);
  expect(await clerk.text()).toContain(MARKUP);
  await clerk.expectFit("import-checked");
  expect(await entries()).toBe(0);

  // While a run holds the books, the import waits, and its page follows it to the end.
  await site.gateway.ledger.transaction(async (tx) => {
    await tx.selectFrom("rpBook").forUpdate().execute();
    await clerk.press("Bestätigen");
    await clerk.page.getByRole("progressbar").waitFor();
    await clerk.expectFit("import-progress");
  });
  await clerk.sees(/Alles ist verbucht/);
  await clerk.expectFit("import-done");
  expect(await entries()).toBe(3);

  await clerk.press("Zur Prämienverbilligung");
  await clerk.sees(/Januar\.xlsx\s+Verfügungen importieren\s+Ausgeführt/);
  await clerk.expectFit("overview");
  clerk.expectCalm();
});

browserTest("a clerk stops a family's decree, and replaces one member's", async () => {
  const site = await canton();
  await issue(
    site,
    [1, 2, 3].map((number) => year(number, { decreeId: "F-1041", amount: "1234" })),
  );
  const clerk = await clerkAt(site);
  await clerk.press(/^Prämienverbilligung$/);
  await clerk.type("AHV-Nummer oder Name", vnOf(2));
  await clerk.enter();
  await clerk.expectFit("timeline");
  await clerk.press("Stoppen: F-1041");
  await clerk.press("Prüfen");
  await clerk.sees(/Stoppmonat: Geben Sie entweder/);
  await clerk.expectFit("stop-refused");
  await clerk.type("Stoppmonat", "09.2026");
  await clerk.type("Für alle Personen mit dieser Verfügungs-ID", " ");
  await clerk.enter();
  await clerk.sees(/3\s+Stopps/);
  await clerk.expectFit("stop-checked");
  await clerk.press("Bestätigen");
  await clerk.press("Zur Zeitachse");
  await clerk.sees(/F-1041\s+01\.2026 – 09\.2026\s+1’234\.00/);

  await clerk.press("Ersetzen: F-1041");
  await clerk.type("Verfügungs-ID", "F-1042");
  await clerk.type("Erster Monat", "04.2026");
  await clerk.type("Letzter Monat", "06.2026");
  await clerk.enter();
  await clerk.sees(/1\s+Neue Verfügungen\s+1\s+Stopps[\s\S]+galt auch von 07\.2026 bis 09\.2026/);
  await clerk.press("Bestätigen");
  await clerk.press("Zur Zeitachse");
  await clerk.sees(/F-1041\s+01\.2026 – 03\.2026[\s\S]+F-1042\s+04\.2026 – 06\.2026/);
  clerk.expectCalm();
});

browserTest("an insurer declines a decree, and the canton's clerk mends it", async () => {
  const net = await exchange("2026-02-01", { insurer: { rp: { answers: "manual" } } });
  const person = { ...inventedPerson(1), officialName: MARKUP };
  await insure(net.insurer, [insured(1, { contractStartDate: "2026-03-01" })]);
  await issue(net.agency, [year(1, { person })]);
  await net.run(net.agency);

  const insurer = await clerkAt(net.insurer);
  await insurer.press(/^Prämienverbilligung$/);
  await insurer.expectFit("overview-deadlines");
  await insurer.press("Beantworten: Verfügung D1");
  await insurer.sees(/Im Bestand[\s\S]+01\.03\.2026 –\s+CHF 300\.00 ab 01\.03\.2026/);
  await insurer.type("Antwort", "R");
  await insurer.press("Prüfen");
  await insurer.sees(/Grund: Eine Rückweisung braucht einen gültigen Grund/);
  expect(await insurer.field("Antwort").inputValue()).toBe("reject");
  await insurer.expectFit("answer-refused");
  await insurer.type("Grund", "Die Person ist bei");
  await insurer.press("Prüfen");
  await insurer.press("Bestätigen");
  await insurer.sees(/Alles ist verbucht/);
  await net.run(net.insurer);
  await net.run(net.agency);
  expect(await answersAt(net.agency)).toEqual(["D1: 5"]);

  const clerk = await clerkAt(net.agency);
  await clerk.press(/^Prämienverbilligung$/);
  await clerk.expectFit("overview-reactions");
  await clerk.press(`${MARKUP}, ${person.firstName}`);
  await clerk.sees(/Zurückgewiesene Verfügungen[\s\S]+bei Beginn nicht versichert/);
  expect(await clerk.text()).toContain(MARKUP);
  await clerk.expectFit("timeline-declined");
  await clerk.press("Neu verfügen: D1");
  await clerk.type("Verfügungs-ID", "D1");
  await clerk.type("Erster Monat", "3.2026");
  await clerk.enter();
  await clerk.sees(/Verfügungs-ID: Diese Person hat schon eine andere Verfügung mit dieser ID/);
  expect(await clerk.field("Erster Monat").inputValue()).toBe("3.2026");
  expect(await clerk.field("Name").inputValue()).toBe(MARKUP);
  expect(await clerk.field("Verfügungs-ID").getAttribute("aria-invalid")).toBe("true");
  await clerk.expectFit("decree-refused");
  await clerk.type("Verfügungs-ID", "D1b");
  await clerk.enter();
  await clerk.sees(/1\s+Neue Verfügungen/);
  await clerk.expectFit("decree-checked");
  await clerk.press("Bestätigen");
  await clerk.press("Zur Zeitachse");
  expect(await clerk.text()).not.toContain("Zurückgewiesene Verfügungen");

  const { decrees } = await timelineOf(net.agency.gateway, { vn: vnOf(1) });
  expect(decrees).toMatchObject([{ decreeId: "D1b", beginMonth: "2026-03", person }]);
  expect(await net.agency.sql("select from rp_reaction where closed_at is null")).toEqual([]);
  for (const one of [insurer, clerk]) one.expectCalm();
});

browserTest("a clerk reconciles a statement, and downloads its differences in German", async () => {
  const net = await exchange("2026-02-01");
  const { agency, insurer } = net;
  const numbers = Array.from({ length: 52 }, (_, index) => index + 1);
  await insure(
    insurer,
    numbers.map((number) => insured(number)),
  );
  const person = { ...inventedPerson(2), officialName: MARKUP, firstName: "=1+1" };
  await withRows(takeOverDecrees, agency, [
    year(2, { person, amount: "110" }),
    ...numbers.slice(2).map((number) => year(number)),
  ]);
  await withRows(
    takeOverDecrees,
    insurer,
    numbers.map((number) => year(number, { senderId: offices.agency })),
  );
  net.on("2027-01-10");
  const period = { inventoryDate: "2026-12-31", beginDate: "2026-01-01", endDate: "2026-12-31" };
  await sendInventory(agency.gateway, period);
  await sendStatement(insurer.gateway, { year: "2026" });
  await net.settle();

  const clerk = await clerkAt(agency);
  await clerk.press(/^Prämienverbilligung$/);
  await clerk.press("Jahresrechnung");
  await clerk.sees(/CHF 62’400\.00\s+Verbilligung insgesamt\s+52\s+Personen/);
  await clerk.sees(/Zeilen 1–50 von 52/);
  await clerk.press("Weiter");
  await clerk.sees(/Zeilen 51–52 von 52/);
  await clerk.expectFit("statement");

  await clerk.press("Abgleichen");
  await clerk.sees(/Abweichungen: 2\. Betroffene Personen: 2\.\s+61’320\.00[\s\S]+1’080\.00/);
  await clerk.sees(/Der abgerechnete Betrag weicht ab\s+1’320\.00\s+1’200\.00\s+-120\.00/);
  expect(await clerk.text()).toContain(MARKUP);
  await clerk.expectFit("reconciled");

  await clerk.tabTo(clerk.control("Als CSV herunterladen"));
  const [download] = await Promise.all([
    clerk.page.waitForEvent("download"),
    clerk.page.keyboard.press("Enter"),
  ]);
  expect(download.suggestedFilename()).toBe(
    `Jahresrechnung 2026 7-27-1 ${offices.agency} Abweichungen.csv`,
  );
  const lines = (await readFile(await download.path(), "utf8")).split("\r\n");
  expect(lines[0]).toMatch(/^\ufeffAHV-Nummer;Name;Vorname;Verfügungs-ID;.*;Differenz \(CHF\)$/);
  expect(lines[2]).toContain(
    ";'=1+1;D2;2026-01;2026-12;Der abgerechnete Betrag weicht ab;;1320.00",
  );
  expect(lines[4]).toBe("Total des ganzen Abgleichs;;;;;;;;61320.00;62400.00;1080.00");

  await clerk.type("AHV-Nummer", formatAhvNumber(vnOf(1)));
  await clerk.enter();
  expect(await clerk.page.locator("tbody").innerText()).toMatch(/Gemeldet, aber bei uns unbekannt/);
  expect(await clerk.page.locator("tbody tr").count()).toBe(1);
  expect(clerk.page.url()).not.toMatch(/756\.\d{4}/);

  const other = await clerkAt(insurer);
  await other.press(/^Prämienverbilligung$/);
  await other.press("Verfügungsbestand");
  await other.sees(/CHF 61’320\.00[\s\S]+Stichtag\s+31\.12\.2026/);
  await other.press("Abgleichen");
  await other.sees(/Bei uns: 01\.2026 bis 12\.2026 zu CHF 100\.00\. Gemeldet: keine\./);
  await other.expectFit("inventory");
  for (const one of [clerk, other]) one.expectCalm();
});
