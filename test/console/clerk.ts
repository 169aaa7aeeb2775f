import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "vitest";
import { unzip } from "../support/network.js";
import { samplePdf } from "../support/samples.js";
import { axeFindings } from "./axe.js";

export const pdf = (name) => ({ name, mimeType: "application/pdf", buffer: samplePdf(name) });

/** The pages as someone without a mouse works them: Tab leads to every control. */
export function keyboardOf(page) {
  async function reach(control) {
    await control.waitFor();
    await page.waitForLoadState();
    const element = await control.elementHandle();
    for (let presses = 0; presses < 150; presses++) {
      const place = await element.evaluate((wanted) => {
        if (wanted === document.activeElement) return "here";
        const order = document.activeElement.compareDocumentPosition(wanted);
        return order & Node.DOCUMENT_POSITION_FOLLOWING ? "Tab" : "Shift+Tab";
      });
      if (place === "here") return;
      await page.keyboard.press(place);
    }
    throw new Error(`Tab does not reach ${control}.`);
  }
  /** Presses Enter, and waits for the page that this brings. */
  const enter = () => Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
  return {
    enter,
    reach,
    /** Replaces a field's text. In a list, typing chooses. */
    async type(control, text) {
      await reach(control);
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.type(text);
    },
    async press(role, name) {
      await reach(page.getByRole(role, { name }).first());
      await enter();
    },
    async choose(control, files) {
      // Playwright takes a moment to begin catching the dialog, so it is told before the keys go there.
      const [chooser] = await Promise.all([
        page.waitForEvent("filechooser"),
        reach(control).then(() => page.keyboard.press("Space")),
      ]);
      await Promise.all([page.waitForEvent("load"), chooser.setFiles(files)]);
    },
  };
}

/** axe finds nothing, and at the width of a phone nothing sticks out. */
export async function expectUsable(page) {
  expect(await axeFindings(page)).toEqual([]);
  const size = page.viewportSize();
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await page.setViewportSize(size);
}

/** What has been written to the outbox: each zip's files by path. */
export async function outboxOf(site) {
  await site.idle();
  const { outbox } = site.config.sedex;
  const zips = (await readdir(outbox)).filter((name) => name.endsWith(".zip"));
  return Promise.all(zips.map((name) => unzip(join(outbox, name))));
}

export const draftsOf = (site) => readdir(join(site.config.dataDir, "drafts")).catch(() => []);
