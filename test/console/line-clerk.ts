import { readWorkList } from "@weibel/operations";
import { formatAhvNumber } from "@weibel/rules";
import { translate } from "@weibel/words";
import { expect } from "vitest";
import { templates } from "../../packages/words/src/catalogue.js";
import { vnOf } from "../support/rp.js";
import { visit } from "./browser.js";

export const german = (text) => translate("de", text);

export const OPERATIONS = { name: "Informatik Pikett", phone: "0315550199" };

/** What stands between the places of each English template, where it is a phrase that German lacks. */
const ENGLISH = Object.entries(templates.en).flatMap(([group, texts]) =>
  Object.entries(texts).flatMap(([name, template]) =>
    template
      .split(/\{[^}]*\}/)
      .map((phrase) => phrase.trim())
      .filter(
        (phrase) => phrase.split(" ").length > 2 && !templates.de[group][name].includes(phrase),
      ),
  ),
);

export async function linesAt(site, kind, reason?) {
  const { groups } = await readWorkList(site.gateway, { kind, reason, limit: 50 });
  return groups.flatMap(({ items }) => items);
}

/** A German-speaking clerk with a mouse. `followed` gets each line that has gone by its next step. */
export async function lineClerk(site, followed = [], options = {}) {
  const { page, expectCalm } = await visit(site, { locale: "de-CH", ...options });
  const main = page.locator("main");

  async function expectGerman() {
    const text = await page.evaluate(() => {
      const copy = document.body.cloneNode(true);
      for (const quote of copy.querySelectorAll("[lang=en]")) quote.remove();
      return copy.textContent;
    });
    const english = ENGLISH.filter((phrase) => text.includes(phrase));
    expect.soft(english, page.url()).toEqual([]);
  }
  async function open(path) {
    await page.goto(site.url + path);
    await expectGerman();
  }
  async function press(name, within = main) {
    const role = (kind) => within.getByRole(kind, { name, exact: true });
    await Promise.all([page.waitForEvent("load"), role("button").or(role("link")).first().click()]);
    await expectGerman();
  }

  /**
   * Follows the next step of the one line of this kind and cause. The page must show `reason`, the
   * invented `person` of that number, and whom to `call`. After `take`, the line must be gone.
   */
  async function follow(kind, cause, { step, reason, person, call = "partner" }, take) {
    const waiting = () => linesAt(site, kind, cause);
    await expect.poll(waiting, { message: `${kind} ${cause}` }).toHaveLength(1);
    const [line] = await waiting();
    const list = `/attention/${kind}${cause ? `?reason=${cause}` : ""}`;
    await open(list);
    await press(step, page.locator("td.next"));

    const shown = await main.innerText();
    const about = `${kind} ${cause}: ${step}`;
    expect.soft(shown, about).toContain(reason);
    if (person) {
      const typed = await page.locator("main input").evaluateAll((all) => all.map((i) => i.value));
      expect.soft([shown, ...typed].join(), about).toContain(formatAhvNumber(vnOf(person)));
    }
    const phones = await page.locator(".line a[href^='tel:']").allInnerTexts();
    if (call !== "partner") expect.soft(phones, about).toContain(OPERATIONS.phone);
    if (call !== "operations")
      expect
        .soft(
          phones.filter((phone) => phone !== OPERATIONS.phone),
          about,
        )
        .not.toEqual([]);

    await take();
    await expect.poll(waiting, { message: about }).toEqual([]);
    await open(list);
    expect(await page.locator("td.next").count(), about).toBe(0);
    followed.push(line);
  }

  const field = (label) => main.getByLabel(label, { exact: true });
  const sees = (expected) => expect.poll(() => main.innerText().catch(() => "")).toMatch(expected);
  return { page, expectCalm, open, press, follow, field, sees };
}
