import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** Pages that have passed, so that the login page is not checked for every test. */
const passed = new Set();

/**
 * Keeps each page of ours that a browser context shows, and gives a function that checks them with
 * axe. They are checked afterwards and in a tab of their own, so that no test races with the check.
 */
export async function watchPages(context, origin) {
  const shown = new Map();
  await context.exposeBinding("keepPage", ({ page }, url, html) => {
    const viewport = page.viewportSize();
    shown.set(`${viewport.width} ${html}`, { url, html, viewport });
  });
  await context.addInitScript(() =>
    addEventListener("DOMContentLoaded", () => {
      // Bull Board's pages are not ours, and lack this link.
      if (document.querySelector("a.skip"))
        keepPage(location.href, document.documentElement.outerHTML);
    }),
  );

  return async function violations() {
    const unchecked = [...shown].filter(
      ([key, { url }]) => !passed.has(key) && url.startsWith(origin),
    );
    if (unchecked.length === 0) return [];
    const tab = await emptyTab(context, origin);
    const found = [];
    for (const [key, { url, html, viewport }] of unchecked) {
      await tab.setViewportSize(viewport);
      await tab.evaluate(show, html);
      const rules = await axeFindings(tab, { iframes: false });
      if (rules.length === 0) passed.add(key);
      found.push(...rules.map((rule) => `${new URL(url).pathname}: ${rule}`));
    }
    return found;
  };
}

/** What axe finds on the page as it is now. */
export async function axeFindings(page, options = {}) {
  if (!(await page.evaluate(() => "axe" in window))) {
    // Chromium compiles a script once for all pages, but not one that goes through `page.evaluate`.
    const session = await page.context().newCDPSession(page);
    await session.send("Runtime.evaluate", { expression: AXE });
    await session.detach();
  }
  return page.evaluate(async (options) => {
    const { violations } = await window.axe.run({ ...options, resultTypes: ["violations"] });
    return violations.map(
      ({ id, nodes }) => `${id} at ${nodes.map(({ html }) => html).join(", ")}`,
    );
  }, options);
}

/**
 * Only assets come from the server, so looking again changes nothing there. No script runs, since a
 * page is kept with what its scripts have made of it.
 */
async function emptyTab(context, origin) {
  const tab = await context.newPage();
  const policy = `default-src ${origin}/assets/ data: 'unsafe-inline'; script-src 'none'`;
  const headers = { "content-type": "text/html; charset=utf-8", "content-security-policy": policy };
  await tab.route(`${origin}/axe`, (route) => route.fulfill({ headers, body: "" }));
  await tab.goto(`${origin}/axe`);
  await tab.unrouteAll();
  return tab;
}

/** Runs in the tab. Its window stays, and with it an axe that is loaded and warm. */
async function show(html) {
  document.open();
  const loaded = new Promise((resolve) => addEventListener("load", resolve));
  document.write(`<!doctype html>${html}`);
  document.close();
  await loaded;
  const unstyled = [...document.querySelectorAll("link[rel=stylesheet]")].find(
    ({ sheet }) => !sheet?.cssRules.length,
  );
  if (unstyled) throw new Error(`${unstyled.href} did not load.`);
}
