import { readFile } from "node:fs/promises";
import axe from "axe-core";
import { expect } from "vitest";
import { browserTest, visit } from "../console/browser.js";
import { office, participants } from "../support/office.js";
import { plain, portfolio } from "./odd-pdfs.js";
import { pageOf, scan } from "./scans.js";
import { dossier, letter, receive, textsOf } from "./support.js";

const MARKUP = "<img src=x onerror=alert(1)>";

async function expectAccessible(page, part = "html") {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    (within) => window.axe.run(within, { iframes: false }),
    part,
  );
  expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
}

async function tabTo(page, target) {
  for (let presses = 0; presses < 100; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error("The Tab key does not lead there.");
}

/** What the browser has drawn: the brightness of each pixel. */
function drawn(image) {
  return image.evaluate(async (element) => {
    await element.decode();
    const { naturalWidth: width, naturalHeight: height } = element;
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(element, 0, 0);
    return [...context.getImageData(0, 0, width, height).data.filter((_, i) => i % 4 === 0)];
  });
}

browserTest("a clerk reads scans page by page, in German and by keyboard alone", async () => {
  const site = await office({ participants: [participants.fund] });
  const documents = [
    { title: "Arztbericht", files: { "bericht.tif": scan("three-pages") } },
    {
      title: MARKUP,
      files: { "a.tif": scan("page-3"), "b.tif": Buffer.from("Dear Sir"), "c.tif": scan("page-1") },
    },
    letter,
    { title: "Mappe", files: { "mappe.pdf": portfolio({ "a.pdf": plain("70 Prozent") }) } },
  ];
  const id = await receive(site, dossier(documents, { person: { officialName: MARKUP } }));
  const { page, expectCalm } = await visit(site, { role: "reader", locale: "de-CH" });
  const press = async (key, url) => {
    await page.keyboard.press(key);
    await page.waitForURL(`**/messages/${id}${url}`);
  };
  const follow = async (name, url) => {
    await tabTo(page, page.getByRole("link", { name }));
    await press("Enter", url);
  };
  const expectPage = async (name, number) =>
    expect(await drawn(page.getByRole("img", { name }))).toEqual(pageOf(number).flat());

  await page.goto(`${site.url}/messages/${id}`);
  expect(await drawn(page.locator("#preview img"))).toEqual(pageOf(1).flat());
  await expectAccessible(page, ".card:has(#preview)");
  await follow("Seite für Seite lesen", "/documents/1");
  await expectPage("Arztbericht, Seite 1 von 3", 1);
  await follow("Nächste Seite", "/documents/1?page=2");
  await expectPage("Arztbericht, Seite 2 von 3", 2);
  await expectAccessible(page);
  await press("ArrowRight", "/documents/1?page=3");
  await expectPage("Arztbericht, Seite 3 von 3", 3);

  // The next document has a file for each page, as the specifications want it.
  await press("ArrowRight", "/documents/2");
  await expectPage(`${MARKUP}, Seite 1 von 3`, 3);
  expect(await page.locator("h1").innerText()).toContain(`${MARKUP}\n${MARKUP}, `);
  expect(await page.title()).toBe("Seite 1 von 3 · Weibel");
  await tabTo(page, page.getByRole("spinbutton"));
  await page.keyboard.type("3");
  await press("Enter", "/documents/2?page=3");
  await expectPage(`${MARKUP}, Seite 3 von 3`, 1);
  await press("ArrowLeft", "/documents/2?page=2");
  expect(await page.locator(".notice").innerText()).toMatch(/nicht angezeigt.+Dateiformat/);
  await expectAccessible(page);

  await press("ArrowLeft", "/documents/2?page=1");
  await press("ArrowLeft", "/documents/1?page=last");
  await expectPage("Arztbericht, Seite 3 von 3", 3);

  await follow("Mappe", "/documents/4");
  expect(await page.locator(".notice").innerText()).toContain("weitere Dateien");
  await follow("Begleitbrief", "/documents/3");
  expect(await page.locator(".notice").count()).toBe(0);
  expect(await page.locator("iframe").getAttribute("src")).toContain("/files/5#");
  await expectAccessible(page);
  const button = await page.getByRole("link", { name: "Alles als PDF" }).getAttribute("href");
  const print = await page.request.get(site.url + button);
  expect(print.headers()).toMatchObject({
    "content-type": "application/pdf",
    "content-language": "de",
  });
  expectCalm();
});

browserTest(
  "a long dossier is printed with its progress, and one that is too long is refused",
  async () => {
    const site = await office({ participants: [participants.fund], printing: { pages: 150 } });
    const scans = (length) => {
      const files = Object.fromEntries(
        Array.from({ length }, (_, at) => [`${at}.tif`, scan("page-1")]),
      );
      return receive(site, dossier([{ title: "Akten", files }]));
    };
    const [id, tooLong] = [await scans(150), await scans(151)];
    const { page, expectCalm } = await visit(site, { role: "reader", locale: "de-CH" });
    await page.goto(`${site.url}/messages/${id}`);
    const download = page.waitForEvent("download");
    await page.getByRole("link", { name: "PDF", exact: true }).click();
    const saved = await download;
    expect(saved.suggestedFilename()).toBe(`message-${id}.pdf`);
    const texts = await textsOf(await readFile(await saved.path()));
    expect(texts.filter((text) => text.startsWith("756"))).toHaveLength(150);
    expect(await page.locator("progress").evaluate(({ value, max }) => [value, max])).toEqual([
      150, 150,
    ]);
    expect(await page.locator(".notice:visible").innerText()).toBe("Das PDF ist bereit.");
    await expectAccessible(page);
    expectCalm();

    const refused = await page.goto(`${site.url}/messages/${tooLong}/print`);
    expect([refused.status(), await page.locator("main").innerText()]).toEqual([
      422,
      expect.stringContaining("printing.pages"),
    ]);
  },
);
