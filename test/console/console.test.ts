import { once } from "node:events";
import { readdir } from "node:fs/promises";
import { createServer } from "node:http";
import { expect, onTestFinished } from "vitest";
import { holdForms } from "../api/client.js";
import { office, participants, testClock } from "../support/office.js";
import { decree, issue, noon, unscheduled, vnOf } from "../support/rp.js";
import { entriesOf, offices, pairOf, sample } from "../support/samples.js";
import { browserTest, visit } from "./browser.js";

const textOf = (page, selector = "main") => page.locator(selector).innerText();

browserTest("a clerk finds a held form by keyboard, reads it and forwards it", async () => {
  const traceUrl = "https://traces.example/{traceId}";
  const site = await office({
    participants: [participants.fund],
    ...holdForms,
    console: { traceUrl },
  });
  await site.receive(sample("2504-003700"));
  await site.receive(sample("2021-000101", {}, { number: 2 }));
  await site.sql("update package set traceparent = '00-abc123-1-01'");
  const { page, expectCalm } = await visit(site);
  expect(await textOf(page, ".needs")).toMatch(/1\s+Held forms/);

  await page.keyboard.press("/");
  await page.keyboard.type("loic chappuis\n");
  await page.waitForURL(/messages\?s=/);
  expect(page.url()).not.toMatch(/chappuis/i);
  expect(await page.locator("tbody tr").count()).toBe(1);
  await page.getByLabel("State").selectOption("held");
  await page.getByRole("button", { name: "Filter" }).press("Enter");
  await page.waitForURL(/outcome=held&s=/);

  const preview = page.waitForResponse(/files\/1/);
  await page.getByRole("link", { name: "eForm 318.370" }).press("Enter");
  expect((await preview).headers()["content-type"]).toBe("application/pdf");
  expect(await textOf(page)).toMatch(/Chappuis, Loïc[\s\S]+Formular\.pdf[\s\S]+Form held/);
  expect(await page.getByRole("link", { name: "abc123" }).getAttribute("href")).toBe(
    "https://traces.example/abc123",
  );
  await page.emulateMedia({ media: "print" });
  expect(await textOf(page, "body")).toContain("Chappuis, Loïc");
  expect(await textOf(page, "body")).not.toMatch(/Log out|Original XML/);
  await page.emulateMedia({ media: "screen" });

  const forward = await page.getByRole("link", { name: "Forward" }).getAttribute("href");
  expect(forward).toBe(`${new URL(page.url()).pathname}/forward`);
  const form = { to: offices.otherFund };
  const done = await page.request.post(site.url + forward, { form, headers: { origin: site.url } });
  await page.goto(done.url());
  expect(await textOf(page)).toMatch(/Done: 1[\s\S]+Form forwarded/);
  await site.idle();
  expect(await readdir(site.config.sedex.outbox)).toHaveLength(2);
  expectCalm();
});

browserTest("an operator reprocesses the quarantine in bulk, and looks at the queues", async () => {
  const site = await office({ limits: { packageSize: 100 } });
  for (const number of [1, 2, 3])
    await site.drop(await pairOf([sample("2021-000101", {}, { number })]));
  await site.idle();
  const { page, expectCalm } = await visit(site, { locale: "de-CH" });
  await page.getByRole("link", { name: /Quarantäne/ }).click();
  await page.waitForURL(/quarantined/);
  expect(await page.getByText("Das Paket ist grösser als erlaubt.").count()).toBe(3);

  site.config.limits.packageSize = 1e6;
  await page.getByLabel("Alle auf dieser Seite auswählen").check();
  await page.locator("[name=ids]").first().uncheck();
  await page.getByRole("button", { name: "Neu prüfen" }).click();
  await page.getByText("Jetzt angenommen: 2").waitFor();
  await site.idle();
  expect(await site.delivered()).toHaveLength(2);

  await page.getByRole("link", { name: "FR", exact: true }).click();
  await page.getByRole("link", { name: "Dossier 2021" }).click();
  await page.locator(".findings").getByText("Le paquet dépasse la taille admise.").waitFor();
  await page.getByRole("button", { name: "Classer" }).click();
  await page.getByText("Rien à faire ici.").waitFor();

  await page.getByRole("link", { name: "Files d’attente" }).click();
  await page.getByText("route-misaddressed").first().waitFor();
  expectCalm();
});

browserTest("an agency sees a person's decrees and the batch, and runs it now", async () => {
  const site = await office(
    { participants: [participants.agency], ...unscheduled() },
    { clock: testClock(noon("2026-01-12")) },
  );
  await issue(site, [decree(1, "V1", "2026-01", "2026-06")]);
  const { page, expectCalm } = await visit(site, { locale: "it" });
  await page.goto(`${site.url}/rp`);
  expect(await textOf(page)).toMatch(/Da inviare: Nuova decisione, Interruzione\s+7-27-1\s+1/);
  await page.getByRole("button", { name: "Esegui ora" }).click();
  await page.waitForURL(/done=1/);
  await site.idle();
  await page.reload();
  expect(await textOf(page, "#deadlines")).toMatch(
    /26\.01\.2026\s+Chappuis.*Decisione V1.*Attendiamo/s,
  );

  await page.getByLabel("Numero AVS").fill(vnOf(1));
  await page.keyboard.press("Enter");
  await page.waitForURL(/decrees/);
  expect(page.url()).not.toContain(vnOf(1));
  expect(await textOf(page)).toMatch(/V1\s+01\.2026 – 06\.2026\s+100\.00/);
  expectCalm();
});

browserTest("markup stays text, and neither an attachment nor another site can act", async () => {
  const site = await office(holdForms);
  const markup = '<img src=x onerror=alert(1)>"';
  const form = sample("2504-003700", { ourBusinessReferenceId: markup });
  form.content.insuredPerson.officialName = markup;
  form.header.attachment[0].title = markup;
  const [xml, ...files] = entriesOf([form]);
  const scripted = files.map((file) => ({ ...file, content: "<html><script>alert(2)</script>" }));
  await site.drop(await pairOf([form], [xml, ...scripted]));
  await site.idle();
  const { page, expectCalm } = await visit(site);

  await page.getByRole("searchbox").fill(markup);
  await page.keyboard.press("Enter");
  await page.waitForURL(/messages\?s=/);
  expect(await page.getByRole("searchbox").inputValue()).toBe(markup);
  expect(await textOf(page, "tbody")).toContain(markup);
  await page.getByRole("link", { name: "eForm 318.370" }).click();
  expect(await textOf(page, ".name")).toBe(`${markup}, Loïc`);
  expect(await page.locator("main img, iframe").count()).toBe(0);
  const { pathname } = new URL(page.url());
  const download = page.waitForEvent("download");
  await page.evaluate((url) => location.assign(url), `/api/v1${pathname}/files/1`);
  expect((await download).suggestedFilename()).toBe("Formular.pdf");
  expectCalm();

  // Another port of the same host counts as the same site, so the browser does send the cookie.
  const trap = `<form method=post action="${site.url}${pathname}/release"><input name=to><button>Go</button></form>`;
  const other = createServer((_, response) =>
    response.setHeader("content-type", "text/html").end(trap),
  );
  await once(other.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => other.close().closeAllConnections());
  await page.goto(`http://127.0.0.1:${other.address().port}`);
  await page.getByRole("button").click();
  await page.getByText("The request came from another site.").waitFor();
  expect((await site.status()).heldForms).toHaveLength(1);
});
