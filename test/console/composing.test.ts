import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "vitest";
import { holdForms } from "../api/client.js";
import { office, participants } from "../support/office.js";
import { messageXsd, OWN_XSDS, ownXml, pairOfXml, xsdFolder } from "../support/own-xsds.js";
import { inventedPerson, offices, sample } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";
import { browserTest, visit } from "./browser.js";
import { draftsOf, expectUsable, keyboardOf, outboxOf, pdf } from "./clerk.js";

const MARKUP = '<img src=x onerror=alert(1)>"';
const textOf = (page, selector = "main") => page.locator(selector).innerText();

/** A fund whose clerk reads German, with one message in its ledger if one is given. */
async function fund(settings, message?) {
  const list = join(await scratchFolder(), "offices.csv");
  const rows = [
    "sedex-ID;Name",
    `${offices.otherFund};Ausgleichskasse Rheinknie`,
    `6-014000-1;Ausgleichskasse Munot ${MARKUP}`,
    `${offices.ivOffice};IV-Stelle Ergolz`,
    `${offices.insurer};Krankenkasse Edelweiss`,
  ];
  await writeFile(list, rows.join("\n"));
  const site = await office({
    participants: [{ ...participants.fund, name: "Ausgleichskasse Limmat" }],
    directory: { offices: list, documentTypes: { "01.04.07": "Rentenberechnung" } },
    ...settings,
  });
  if (message) await site.receive(message);
  const [received] = await site.sql("select id from message");
  const { page, expectCalm } = await visit(site, { locale: "de-CH" });
  return { site, page, expectCalm, id: received?.id, keys: keyboardOf(page) };
}

const request = () =>
  sample("2021-000101", { senderId: offices.otherFund, recipientId: offices.fund });

browserTest("a clerk answers a dossier request with two files, by keyboard", async () => {
  const asked = request();
  const { site, page, expectCalm, id, keys } = await fund({}, asked);
  await page.goto(`${site.url}/messages/${id}/reply`);
  expect(await textOf(page)).toMatch(/Abtretung AK-Dossier[\s\S]+Ausgleichskasse Rheinknie/);
  expect(await page.getByLabel("Vorname").inputValue()).toBe("Loïc");
  await expectUsable(page);

  await keys.type(page.getByLabel("Bemerkung"), "Wie besprochen");
  await keys.type(page.getByLabel("Rentenbezug"), "Ja");
  await keys.choose(page.getByLabel("Dateien hierher ziehen"), [
    pdf("Berechnung März.pdf"),
    pdf("Begleitbrief.pdf"),
  ]);
  const calculation = page.getByRole("group", { name: "Berechnung März.pdf" });
  const letter = page.getByRole("group", { name: "Begleitbrief.pdf" });
  await keys.type(calculation.getByLabel("Dokumentdatum"), "31.2.2024");
  await keys.type(calculation.getByLabel("Titel"), MARKUP);
  await keys.enter();

  expect(await textOf(page, "[role=alert]")).toMatch(/nichts gesendet[\s\S]+1 › Dokumentdatum/);
  expect(await calculation.innerText()).toContain("Ein Wert ist ungültig.");
  expect(await calculation.getByLabel("Dokumentdatum").inputValue()).toBe("31.2.2024");
  expect(await page.getByLabel("Bemerkung").inputValue()).toBe("Wie besprochen");
  await expectUsable(page);
  await keys.reach(page.getByRole("link", { name: "Dokument 1 › Dokumentdatum" }));
  await page.keyboard.press("Enter");
  await keys.type(calculation.getByLabel("Dokumentdatum"), "12.3.2024");
  await keys.type(calculation.getByLabel("Dokumenttyp"), "Rentenb");
  await keys.type(letter.getByLabel("Dokumenttyp"), "Allgemein/Sonstiges:");
  await keys.press("button", "Weiter zur Kontrolle");

  expect(await textOf(page, ".summary")).toMatch(
    /Ausgleichskasse Rheinknie[\s\S]+Abtretung AK-Dossier[\s\S]+Chappuis, Loïc\s+756\.9000/,
  );
  expect(await textOf(page, ".enclosed")).toMatch(
    /Begleitbrief\s+Leitdokument[\s\S]+onerror[\s\S]+Rentenberechnung[\s\S]+12\.03\.2024/,
  );
  expect(await page.locator("main img").count()).toBe(0);
  await expectUsable(page);
  await page.keyboard.press("Enter");
  expect(await outboxOf(site)).toEqual([]);

  await keys.press("button", "Jetzt senden");
  expect(page.url()).toMatch(/messages\/\d+\?done=1$/);
  const [zip, ...more] = await outboxOf(site);
  expect(more).toEqual([]);
  expect(zip["attachments_00001/Berechnung_Maerz.pdf"]).toEqual(pdf("Berechnung März.pdf").buffer);
  expect(zip["attachments_00001/Begleitbrief.pdf"]).toEqual(pdf("Begleitbrief.pdf").buffer);
  const [{ body }] = await site.sql("select body from message where direction = 'out'");
  expect(body.content).toEqual({ ...asked.content, pensionRecipient: true });
  expect(body.header).toMatchObject({
    ...{ recipientId: offices.otherFund, action: "6", comment: "Wie besprochen" },
    referenceMessageId: asked.header.messageId,
    attachment: [
      { title: "Begleitbrief", documentType: "01.01.01.02", leadingDocument: true },
      { title: MARKUP, documentType: "01.04.07", documentDate: "2024-03-12" },
    ],
  });
  expect(await site.sql("select 1 from business_case where open")).toEqual([]);
  expect(await draftsOf(site)).toEqual([]);
  expect(JSON.stringify(site.logs)).not.toMatch(/Chappuis|Berechnung|besprochen/);
  expectCalm();
});

browserTest("a clerk sends a type that only an XSD describes, by keyboard", async () => {
  const { site, page, expectCalm, keys } = await fund({ schemas: { folder: await xsdFolder() } });
  await expect
    .poll(() => page.goto(`${site.url}/messages/new`).then(() => textOf(page)))
    .toContain("Rentenende");
  await expectUsable(page);
  await keys.type(page.getByLabel("Name oder Nummer suchen"), "rentenende");
  expect(await page.locator(".choices a:visible").count()).toBe(1);
  await keys.press("link", /Rentenende/);

  const person = page.getByRole("group", { name: "Versicherte <b>Person" });
  await keys.type(page.getByLabel("Empfänger", { exact: true }), "ergolz");
  await keys.type(person.getByLabel("Name", { exact: true }), "Caduff");
  await keys.type(person.getByLabel("AHV-Nummer"), inventedPerson(3).vn.replace(/^756/, "756."));
  await keys.press("button", "Kind hinzufügen");
  await keys.press("button", "Kind hinzufügen");
  // The first stays empty, so the second is the message's first.
  const child = page.getByRole("group", { name: "Kind 2" });
  await keys.type(child.getByLabel("Name", { exact: true }), "Caduff");
  await keys.type(page.getByLabel("Died"), "28.02.2026");
  await keys.type(page.getByLabel("Wert"), "1'200,50");
  await keys.type(page.getByLabel("Währung"), "CHF");
  await keys.type(page.getByLabel("Bemerkung"), "Ende März");
  await keys.press("button", "Weiter zur Kontrolle");
  expect(await textOf(page, "[role=alert]")).toMatch(/:\s+Kind 2 › AHV-Nummer: Bitte ausfüllen.$/);
  expect(await child.getByLabel("AHV-Nummer").getAttribute("aria-invalid")).toBe("true");
  await expectUsable(page);
  await keys.type(child.getByLabel("AHV-Nummer"), inventedPerson(7).vn);
  await keys.enter();

  expect(await textOf(page, ".summary")).toMatch(/IV-Stelle Ergolz[\s\S]+Rentenende[\s\S]+Caduff/);
  expect(await page.locator("main b").count()).toBe(0);
  await expectUsable(page);
  await keys.press("button", "Jetzt senden");
  const [zip] = await outboxOf(site);
  const xml = zip["message_00001.xml"].toString().replace(/>\s+</g, "><");
  expect(xml).toContain(`<recipientId>${offices.ivOffice}</recipientId>`);
  expect(xml).toContain(`<vn>${inventedPerson(3).vn}</vn></insuredPerson><child>`);
  expect(xml).toContain('</child><died>2026-02-28</died><amount currency="CHF">1200.50</amount>');
  expectCalm();
});

browserTest(
  "where several types can follow, the clerk chooses one, and ticks a branch",
  async () => {
    const content = `<xs:choice>
    <xs:element name="agreed"><xs:simpleType>
      <xs:restriction base="xs:string"><xs:length value="0"/></xs:restriction>
    </xs:simpleType></xs:element>
    <xs:element name="objection" type="xs:token"/>
  </xs:choice>`;
    const subtype = (number, title) =>
      messageXsd({ content })
        .replace(/<xs:include [^>]+>/, "")
        .replaceAll("000101", number)
        .replace("Rentenende", title);
    const folder = await xsdFolder({
      ...OWN_XSDS,
      "9953/test-9953-000102-2-0.xsd": subtype("000102", "Stellungnahme"),
      "9953/test-9953-000103-2-0.xsd": subtype("000103", "SubMessageType: 103"),
    });
    const { site, page, expectCalm, keys } = await fund({ schemas: { folder } });
    await site.drop(await pairOfXml([ownXml()]));
    await site.idle();
    const [{ id }] = await site.sql("select id from message");
    await page.goto(`${site.url}/messages/${id}/reply`);
    expect(await textOf(page, ".choices")).toContain("Typ 9953-000103");
    await expectUsable(page);
    await keys.press("link", /Stellungnahme/);

    await keys.reach(page.getByRole("checkbox", { name: "Agreed" }));
    await page.keyboard.press("Space");
    await keys.press("button", "Entwurf speichern");
    expect(await page.getByLabel("Agreed").isChecked()).toBe(true);
    await expectUsable(page);
    await keys.press("button", "Weiter zur Kontrolle");
    expect(await textOf(page)).toMatch(/IV-Stelle Ergolz[\s\S]+Agreed\s+Ja/);
    await keys.press("button", "Jetzt senden");
    const [zip] = await outboxOf(site);
    expect(zip["message_00001.xml"].toString()).toMatch(/<content>\s*<agreed\/>\s*<\/content>/);
    expectCalm();
  },
);

browserTest("a clerk forwards a form to an office by its name, after a last look", async () => {
  const { site, page, expectCalm, id, keys } = await fund(holdForms, sample("2504-003700"));
  await page.goto(`${site.url}/messages/${id}/forward`);
  const offered = await page.locator("option").evaluateAll((all) => all.map(({ value }) => value));
  expect(offered).toEqual([
    `Ausgleichskasse Munot ${MARKUP} (6-014000-1)`,
    `Ausgleichskasse Rheinknie (${offices.otherFund})`,
  ]);
  await expectUsable(page);

  const target = page.getByLabel("Zuständige Stelle");
  for (const [typed, finding] of [
    ["Edelweiss", "Diese Stelle empfängt diesen Meldungstyp nicht."],
    ["Ausgleichskasse", "Wählen Sie eine andere Stelle aus der Liste"],
  ]) {
    await keys.type(target, typed);
    await keys.enter();
    expect(await textOf(page, ".field")).toContain(finding);
    expect(await target.inputValue()).toBe(typed);
  }
  await expectUsable(page);
  await keys.type(target, "munot");
  await keys.enter();
  expect(await textOf(page, ".summary")).toMatch(/Munot <img[\s\S]+318\.370[\s\S]+Chappuis, Loïc/);
  await expectUsable(page);
  await page.keyboard.press("Enter");
  expect(await outboxOf(site)).toEqual([]);

  await keys.press("button", "Jetzt weiterleiten");
  const [zip, ...more] = await outboxOf(site);
  expect(more).toEqual([]);
  expect(Object.values(zip).join()).toContain("recipientId>6-014000-1<");
  expect(await page.locator("main img").count()).toBe(0);
  expectCalm();
});

browserTest(
  "a dropped file is attached, a draft waits, and a double click sends once",
  async () => {
    const { site, page, expectCalm, id } = await fund({}, request());
    await page.goto(`${site.url}/messages/${id}/reply`);
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], "Brief.pdf"));
        return transfer;
      },
      [...pdf("Brief.pdf").buffer],
    );
    await page.locator("[data-drop]").dispatchEvent("drop", { dataTransfer });
    await page.getByLabel("Dokumenttyp").selectOption("01.01.01.02");
    await page.getByRole("button", { name: "Entwurf speichern" }).click();
    await page.getByText("Der Entwurf ist gespeichert.").waitFor();

    await page.goto(`${site.url}/messages/new`);
    await expectUsable(page);
    await page.getByRole("link", { name: "Abtretung AK-Dossier – Chappuis, Loïc" }).click();
    await page.getByRole("button", { name: "Weiter zur Kontrolle" }).click();
    await page.getByRole("button", { name: "Jetzt senden" }).dblclick({ delay: 20 });
    // The second click cancels the first one's navigation.
    await expect.poll(() => page.url()).toMatch(/done=1/);
    await page.waitForLoadState();
    expect(await outboxOf(site)).toHaveLength(1);

    await page.goBack();
    await page.getByText("Dieser Entwurf wurde schon gesendet.").waitFor();
    await expectUsable(page);
    await page.goto(`${site.url}/messages/${id}/reply`);
    expect(await textOf(page)).toContain("Auf diese Meldung wurde schon geantwortet.");
    expectCalm();
  },
);
