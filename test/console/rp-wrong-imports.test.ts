import { expect } from "vitest";
import { bill, contentsOf, exchange, vnOf } from "../support/rp.js";
import { offices } from "../support/samples.js";
import { browserTest } from "./browser.js";
import { clerkAt } from "./rp-clerk.js";

const csv = (...lines) => Buffer.from(lines.map((cells) => cells.join(";")).join("\n"));
const PERSON = ["AHV-Nummer", "Name", "Vorname", "Geschlecht", "Geburtsdatum", "PLZ", "Ort"];
const regula = [vnOf(1), "Zumbühl", "Regula", "w", "14.03.1961", "3600", "Thun"];

browserTest(
  "each side confirms a wrong import, and puts it right before and after a run",
  async () => {
    const net = await exchange("2026-04-01");
    const [canton, insurer] = [await clerkAt(net.agency), await clerkAt(net.insurer)];
    const click = (clerk, name) => clerk.control(name).first().click();
    async function confirm(clerk, plan, shot?) {
      await click(clerk, "Prüfen");
      await clerk.sees(plan);
      if (shot) await clerk.expectFit(shot);
      await click(clerk, "Bestätigen");
      await clerk.sees(/Alles ist verbucht/);
    }
    async function upload(clerk, action, buffer, plan, shot?) {
      await click(clerk, /^Prämienverbilligung$/);
      await click(clerk, action);
      await clerk.field("Datei").setInputFiles({ name: "April.csv", buffer, mimeType: "text/csv" });
      await confirm(clerk, plan, shot);
    }
    async function takeBack(clerk, line, plan, { shot = undefined, annul = false } = {}) {
      await click(clerk, /^Prämienverbilligung$/);
      await click(clerk, `Zurückziehen: ${line}`);
      await clerk.field("Grund").fill("Falsche Datei");
      if (annul) {
        await click(clerk, "Prüfen");
        await clerk.sees(/Wählen Sie «Gesendete Verfügungen annullieren»/);
        await clerk.field("Gesendete Verfügungen annullieren").check();
      }
      await confirm(clerk, plan, shot);
    }
    async function runs(...clerks) {
      for (const clerk of clerks) {
        await click(clerk, /^Prämienverbilligung$/);
        await Promise.all([clerk.page.waitForEvent("load"), click(clerk, "Jetzt ausführen")]);
        await net.settle();
      }
    }
    const register = (end, why) =>
      csv(
        [...PERSON, "Prämie", "Unfall", "Vertragsbeginn", "Vertragsende", "endReason"],
        [...regula, "300", "ja", "01.01.2000", end, why],
      );
    const decrees = (id, amount) =>
      csv(
        [
          "Empfänger",
          "Verfügungs-ID",
          ...PERSON,
          "Erster Monat",
          "Letzter Monat",
          "Betrag",
          "Plafonierung",
        ],
        [offices.insurer, id, ...regula, "01.2026", "12.2026", amount, "nein"],
      );
    await upload(insurer, "Versicherte importieren", register("", ""), /1\s+Neue Personen/);

    const tooMuch =
      /CHF 126’300\.00[\s\S]+mehr als CHF 1500\.00 für einen Monat[\s\S]+Zumbühl, Regula/;
    await upload(
      canton,
      "Verfügungen importieren",
      decrees("V1", "10525"),
      tooMuch,
      "plan-decrees",
    );
    await takeBack(canton, "Neue Verfügungen", /CHF -126’300\.00[\s\S]+Verfügung zurückgezogen/);
    await upload(canton, "Verfügungen importieren", decrees("V1", "10525"), tooMuch);
    await runs(canton, insurer, canton);
    await takeBack(canton, "Neue Verfügungen", /CHF -126’300\.00[\s\S]+1\s+Annulliert/, {
      annul: true,
      shot: "plan-annul",
    });
    await upload(canton, "Verfügungen importieren", decrees("V2", "105.25"), /CHF 1’263\.00/);
    await runs(canton, insurer, canton);

    const death = /CHF -947\.25[\s\S]+1\s+Todesfälle[\s\S]+Todesfall\s+15\.03\.2026/;
    await upload(
      insurer,
      "Versicherte importieren",
      register("15.03.2026", "2"),
      death,
      "plan-register",
    );
    await takeBack(
      insurer,
      "Versicherte importiert",
      /CHF 947\.25[\s\S]+1\s+Entfallende Mutationen/,
    );
    await upload(insurer, "Versicherte importieren", register("15.03.2026", "2"), death);
    await runs(insurer, canton);
    await takeBack(insurer, "Versicherte importiert", /1\s+Mutationen[\s\S]+Deckung läuft weiter/);
    await runs(insurer, canton);

    await click(canton, /^Prämienverbilligung$/);
    await canton.sees(
      /Das auf den 15\.03\.2026 gemeldete Ende gilt nicht\. Die Deckung läuft weiter/,
    );
    expect(await canton.text()).toMatch(/Bestätigt: 2, zurückgewiesen: 0, fehlgeschlagen: 0/);
    expect(await canton.text()).not.toContain("gestorben");
    await canton.expectFit("overview-cover-goes-on");
    await click(canton, "Zumbühl, Regula");
    await canton.sees(/Mutation V2 Gilt nicht mehr[\s\S]+Die Deckung läuft weiter/);
    await canton.expectFit("timeline-cover-goes-on");
    expect(await bill(net.insurer, 2026, { dryRun: true })).toEqual({
      [offices.agency]: "1263.00",
    });
    expect(
      (await contentsOf(net.agency, "mutation")).map(({ mutationReason }) => mutationReason),
    ).toEqual(["2", "6"]);
    for (const clerk of [canton, insurer]) clerk.expectCalm();
  },
);
