import axe from "axe-core";
import { expect } from "vitest";
import { browserTest, visit } from "../console/browser.js";
import { office, participants } from "../support/office.js";
import { pageOf, scan } from "./scans.js";
import { dossier, letter, receive } from "./support.js";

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
      files: { "a.tif": scan("page-3"), "b.tif": scan("big-tiff"), "c.tif": scan("page-1") },
    },
    letter,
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

  await follow("Begleitbrief", "/documents/3");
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
