import { expect } from "vitest";
import { axeFindings } from "./axe.js";
import { visit } from "./browser.js";

export const MARKUP = '<img src=x onerror=alert(1)>"';

/** A German-speaking clerk who has no mouse. */
export async function clerkAt(site) {
  const { page, expectCalm } = await visit(site, { locale: "de-CH" });
  async function tabTo(target) {
    const element = await target.first().elementHandle();
    for (let presses = 0; presses < 150; presses++) {
      if (await element.evaluate((wanted) => wanted === document.activeElement)) return;
      await page.keyboard.press("Tab");
    }
    throw new Error(`The keyboard does not reach ${target}.`);
  }
  async function enter() {
    await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
  }
  const field = (label) => page.getByLabel(label, { exact: true });
  const control = (name) => page.getByRole("button", { name }).or(page.getByRole("link", { name }));
  const text = () => page.locator("main").innerText();
  return {
    ...{ page, expectCalm, tabTo, enter, field, control, text },
    sees: (expected) => expect.poll(() => text().catch(() => "")).toMatch(expected),
    async press(name) {
      await tabTo(control(name));
      await enter();
    },
    /** Arriving by Tab selects what a field holds, so typing replaces it. */
    async type(label, value) {
      await tabTo(field(label));
      await page.keyboard.type(value);
    },
    async upload(name, buffer) {
      const choosing = page.waitForEvent("filechooser");
      await tabTo(field("Datei"));
      await page.keyboard.press("Space");
      await (await choosing).setFiles({ name, buffer, mimeType: "application/octet-stream" });
    },
    /** On a desk and on a phone, axe finds nothing, nothing sticks out, and no markup is alive. */
    async expectFit(shot) {
      for (const width of [375, 1280]) {
        await page.setViewportSize({ width, height: 800 });
        if (process.env.SHOTS)
          await page.screenshot({
            path: `${process.env.SHOTS}/${shot}-${width}.png`,
            fullPage: true,
          }); // SHOT
        expect.soft(await axeFindings(page)).toEqual([]);
        expect.soft(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
      }
      expect(await page.locator("main img").count()).toBe(0);
      expect(await text()).not.toMatch(/\b[a-z]+[A-Z][a-z]+/);
      expect(page.url()).not.toMatch(/756\.?\d{4}\.?\d{4}/);
    },
  };
}
