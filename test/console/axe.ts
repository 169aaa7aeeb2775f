import axe from "axe-core";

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
    const tab = await context.newPage();
    const found = [];
    for (const [key, { url, html, viewport }] of unchecked) {
      const rules = await check(tab, `${origin}/axe`, html, viewport);
      if (rules.length === 0) passed.add(key);
      found.push(...rules.map((rule) => `${new URL(url).pathname}: ${rule}`));
    }
    return found;
  };
}

async function check(tab, url, html, viewport) {
  await tab.unrouteAll();
  // Only the assets come from the server, so looking again changes nothing there.
  await tab.route(
    ({ pathname }) => !pathname.startsWith("/assets/"),
    (route) =>
      route.fulfill({
        contentType: "text/html; charset=utf-8",
        body: route.request().url() === url ? `<!doctype html>${html}` : "",
      }),
  );
  await tab.setViewportSize(viewport);
  await tab.goto(url);
  await tab.evaluate(axe.source);
  const { violations } = await tab.evaluate(() =>
    window.axe.run({ iframes: false, resultTypes: ["violations"] }),
  );
  return violations.map(
    ({ id, nodes }) => `${id} at ${nodes.map(({ target }) => target).join(", ")}`,
  );
}
