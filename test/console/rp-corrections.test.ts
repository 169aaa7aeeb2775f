import { readAudit } from "@weibel/operations";
import { takeOverDecrees, timelineOf } from "@weibel/rp";
import { formatAhvNumber } from "@weibel/rules";
import { expect } from "vitest";
import { decree, exchange, insure, insured, issue, vnOf, withRows } from "../support/rp.js";
import { inventedPerson, offices } from "../support/samples.js";
import { browserTest } from "./browser.js";
import { clerkAt, MARKUP } from "./rp-clerk.js";

const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);
const decreesAt = async (site, number) =>
  (await timelineOf(site.gateway, { vn: vnOf(number) })).decrees;

async function openTimeline(clerk, number) {
  await clerk.press(/^Prämienverbilligung$/);
  await clerk.type("AHV-Nummer oder Name", vnOf(number));
  await clerk.enter();
}

browserTest("a clerk withdraws a decree, and then the rest of its import", async () => {
  const { agency } = await exchange("2026-02-01");
  await issue(agency, [year(1)]);
  await issue(agency, [year(2), year(3)]);
  const clerk = await clerkAt(agency);

  await openTimeline(clerk, 2);
  await clerk.press("Zurückziehen: D2");
  await clerk.press("Prüfen");
  await clerk.sees(/Grund: Geben Sie an, warum berichtigt wird/);
  await clerk.expectFit("withdraw-refused");
  await clerk.type("Grund", MARKUP);
  await clerk.enter();
  await clerk.sees(/1\s+Zurückgezogen/);
  expect(await decreesAt(agency, 2)).toHaveLength(1);
  await clerk.press("Bestätigen");
  await clerk.press("Zur Zeitachse");
  await clerk.sees(/keine Verfügung[\s\S]+Verfügung D2 Zurückgezogen/);
  expect(await clerk.text()).toContain(`Zurückgezogen am 01.02.2026: ${MARKUP}`);
  await clerk.expectFit("timeline-withdrawn");
  const trail = await readAudit(agency.gateway, { subject: vnOf(2), limit: 50 });
  expect(trail.items.find(({ action }) => action === "rp.withdraw")).toMatchObject({
    outcome: "done",
    subjects: expect.arrayContaining([expect.stringMatching(/^journal:\d+$/)]),
  });

  await clerk.press(/^Prämienverbilligung$/);
  await clerk.press("Zurückziehen: Neue Verfügungen");
  await clerk.type("Grund", "Falsches Jahr");
  await clerk.expectFit("withdraw-import");
  await clerk.enter();
  await clerk.press("Bestätigen");
  await clerk.press("Zur Prämienverbilligung");
  await clerk.sees(/Falsches Jahr[\s\S]+Neue Verfügungen Zurückgezogen/);
  await clerk.expectFit("overview-journal");
  expect([await decreesAt(agency, 3), (await decreesAt(agency, 1)).length]).toEqual([[], 1]);
  clerk.expectCalm();
});

browserTest("of a decree that was sent, only its unsent stop can be withdrawn", async () => {
  const net = await exchange("2026-02-01");
  const { agency } = net;
  await issue(agency, [year(1)]);
  await net.run(agency);
  const clerk = await clerkAt(agency);
  await openTimeline(clerk, 1);
  await clerk.sees(/Stoppen/);
  expect(await clerk.control("Zurückziehen").count()).toBe(0);
  await clerk.press(/^Prämienverbilligung$/);
  await clerk.press("Stopps importieren");
  await clerk.upload("Stopps.csv", Buffer.from("Verfügungs-ID;Annullieren\nD1;ja\n"));
  await clerk.press("Prüfen");
  await clerk.sees(/1\s+Zeilen\s+1\s+Stopps/);
  await clerk.press("Bestätigen");
  await clerk.sees(/Alles ist verbucht/);
  expect(await decreesAt(agency, 1)).toMatchObject([{ annulled: true }]);

  await openTimeline(clerk, 1);
  await clerk.press("Zurückziehen: D1");
  await clerk.type("Grund", "Falsche Liste");
  await clerk.enter();
  await clerk.sees(
    /1\s+Zurückgezogen\s+1\s+Gesendet[\s\S]+Was schon gesendet ist, lässt sich nicht zurückziehen/,
  );
  await clerk.expectFit("withdraw-checked");
  await clerk.press("Bestätigen");
  await clerk.sees(/Alles ist verbucht/);
  expect(await decreesAt(agency, 1)).toMatchObject([{ annulled: false, endMonth: "2026-12" }]);
  clerk.expectCalm();
});

browserTest("a replacement that is opened under an old AHV number takes the new one", async () => {
  const { agency } = await exchange("2026-02-01");
  const person = { ...inventedPerson(1), vn: vnOf(2) };
  await withRows(takeOverDecrees, agency, [year(1)]);
  await issue(agency, [decree(1, "D2", "2027-01", "2027-03", { person, previousVn: vnOf(1) })]);
  const clerk = await clerkAt(agency);
  await openTimeline(clerk, 1);
  expect(await clerk.text()).toContain(`dieser Person: ${formatAhvNumber(vnOf(2))}`);
  await clerk.expectFit("timeline-linked");
  await clerk.press("Ersetzen: D1");
  expect(await clerk.field("AHV-Nummer").inputValue()).toBe(formatAhvNumber(vnOf(2)));
  await clerk.type("Verfügungs-ID", "D3");
  await clerk.type("Erster Monat", "07.2026");
  await clerk.enter();
  await clerk.press("Bestätigen");
  await clerk.sees(/Alles ist verbucht/);
  const decrees = await decreesAt(agency, 1);
  expect(decrees.map((d) => `${d.decreeId} ${d.endMonth} ${d.person.vn}`).sort()).toEqual([
    `D1 2026-06 ${vnOf(1)}`,
    `D2 2027-03 ${vnOf(2)}`,
    `D3 2026-12 ${vnOf(2)}`,
  ]);
});

browserTest("a clerk asks for premiums, and reads the insurer's answer", async () => {
  const net = await exchange("2026-02-01");
  await insure(net.insurer, [insured(1)]);
  const clerk = await clerkAt(net.agency);
  await clerk.press(/^Prämienverbilligung$/);
  await clerk.press("Tarifprämien nach Liste anfragen");
  const rows = [1, 2].map((number) => JSON.stringify({ person: inventedPerson(number) }));
  await clerk.upload("Personen.jsonl", Buffer.from(rows.join("\n")));
  await clerk.type("Versicherer", offices.insurer);
  await clerk.enter();
  await clerk.sees(/Geben Sie eines der letzten vier Jahre/);
  await clerk.expectFit("premiums-refused");
  await clerk.type("Beitragsjahr", "2026");
  await clerk.enter();
  await clerk.press("Bestätigen");
  await clerk.sees(/auf dem Weg zu den Empfängern[\s\S]+7-27-1\s+2\s+Wird gesendet/);
  await net.settle();
  await net.run(net.insurer);

  await clerk.press("Zur Prämienverbilligung");
  await clerk.press("Antwort Tarifprämie");
  await clerk.sees(/300\.00\s+300\.00/);
  await clerk.sees(/Die Person ist unbekannt/);
  await clerk.expectFit("premiums");

  await clerk.press(/^Prämienverbilligung$/);
  await clerk.press("Alle Tarifprämien anfragen");
  await clerk.type("Beitragsjahr", "2026");
  await clerk.type("Versicherer", offices.insurer);
  await clerk.enter();
  await clerk.press("Bestätigen");
  await clerk.press("Zur Prämienverbilligung");
  await clerk.press(/^Anfrage Tarifprämie$/);
  await clerk.sees(/Die Anfrage gilt für alle Personen des Kantons/);
  await clerk.expectFit("premium-query");
  clerk.expectCalm();
});
