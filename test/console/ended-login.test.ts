import { randomUUID } from "node:crypto";
import { DAY } from "@weibel/runtime";
import { expect, test } from "vitest";
import { call, holdForms, outcomeOf, sessionCookie, tokenFor } from "../api/client.js";
import { office, participants } from "../support/office.js";
import { offices, sample, samplePdf } from "../support/samples.js";
import { browserTest, visit } from "./browser.js";
import { draftsOf, pdf } from "./clerk.js";

const BROWSER = {
  accept: "text/html,*/*",
  "accept-language": "en",
  "sec-fetch-site": "same-origin",
};
const TYPED = 'Grüsse & "Dank" <b>100%</b>';

/** Message 1 is a request, and message 2 a held form. */
async function desk(settings = {}) {
  const site = await office({ participants: [participants.fund], ...holdForms, ...settings });
  await site.receive(
    sample("2021-000101", { senderId: offices.otherFund, recipientId: offices.fund }),
  );
  await site.receive(sample("2504-003700"));
  const get = (path, headers?) => call(site.url + path, { headers: { ...BROWSER, ...headers } });
  const post = (path, body, headers?) =>
    call(site.url + path, { method: "POST", body, headers: { ...BROWSER, ...headers } });
  return { site, get, post, token: await tokenFor(site) };
}

function hiddenIn({ text }) {
  const inputs = text.matchAll(/<input type="hidden" name="([^"]+)" value="([^"]*)"/g);
  return [...inputs].map(([, name, value]) => [name, value.replaceAll("&amp;", "&")]);
}

const loginWith = (page, token) => new URLSearchParams([...hiddenIn(page), ["token", token]]);

test("a download leads a browser to the login and back, and a program gets JSON", async () => {
  const { site, get, post, token } = await desk();
  for (const path of [
    "/api/v1/messages/1/pdf?lang=fr",
    "/api/v1/messages/1/xml",
    "/rp/lists/1/records.csv",
  ]) {
    const login = await get((await get(path)).headers.get("location"));
    expect((await post("/login", loginWith(login, token))).headers.get("location")).toBe(path);
    expect(outcomeOf(await get(path, { accept: "*/*" }))).toBe("401 unauthenticated");
  }
  const missing = "/api/v1/messages/99/xml";
  const page = await get(missing, { cookie: await sessionCookie(site, token) });
  expect([page.status, page.text]).toEqual([404, expect.stringContaining("<h1>Not found.</h1>")]);
  expect(outcomeOf(await get(missing, { authorization: `Bearer ${token}` }))).toBe("404 not-found");
  expect(outcomeOf(await post("/api/v1/messages/search", {}))).toBe("401 unauthenticated");
});

test("a post outlasts a wrong token, and a change waits for a click that names it", async () => {
  const { site, get, post, token } = await desk();
  const fields = [
    ["ids", "a"],
    ["ids", "b"],
    ["reason", "Zoë & 100%"],
  ];
  const login = await post("/attention/rejected/dismiss", new URLSearchParams(fields));
  const again = await post("/login", loginWith(login, "wrong"));
  expect([login.status, again.status]).toEqual([401, 401]);
  const resumed = await post("/login", loginWith(again, token));
  expect(hiddenIn(resumed)).toEqual(fields);
  expect(resumed.text).toContain('action="/attention/rejected/dismiss"');
  expect(resumed.text).toContain("Dismiss items of the work list");
  expect(resumed.text).not.toContain("data-go-on");

  const search = await post("/messages", new URLSearchParams({ q: "Chappuis" }));
  expect((await post("/login", loginWith(search, token))).text).toContain("data-go-on");
  // Neither a link nor another site's page can bring a form along.
  expect((await get(`/login?${loginWith(search, token)}`)).status).toBe(303);
  const foreign = { "sec-fetch-site": "cross-site" };
  expect((await post("/login", loginWith(search, token), foreign)).status).toBe(403);
  const trap = await post("/messages/2/release", new URLSearchParams({ to: "x" }), foreign);
  expect(trap.headers.get("location")).toBe("/login?next=%2F");
  expect((await site.status()).heldForms).toHaveLength(1);
});

test("a form is carried whole but for its files, or else not at all", async () => {
  const { site, post, token } = await desk({ http: { port: 0, uploadSize: "10KB" } });
  const draft = `/drafts/${randomUUID()}?replyTo=1`;
  const form = (file, comment) => {
    const body = new FormData();
    body.append("header.attachment", new Blob([file]), "Brief.pdf");
    body.append("header.comment", comment);
    return body;
  };
  const login = await post(draft, form(samplePdf("Brief"), "Grüsse"));
  const resumed = await post("/login", loginWith(login, token));
  expect(hiddenIn(resumed)).toEqual([["header.comment", "Grüsse"]]);
  expect(resumed.text).toContain("not the files that you were uploading");

  const multipart = { "content-type": "multipart/form-data; boundary=x" };
  for (const [body, headers] of [
    [form("", "x".repeat(900_000))],
    [form(Buffer.alloc(1024 ** 2 + 11_000), "Grüsse")],
    [new URLSearchParams(Array(20_001).fill(["a", "b"]))],
    ['--x\r\nContent-Disposition: form-data; name="a"; filename="b"\r\n\r\ncut', multipart],
    ["{}", { "content-type": "application/json" }],
  ]) {
    const refused = await post(draft, body, headers);
    expect(refused.text).toContain("could not be kept");
    expect(hiddenIn(refused)).toEqual([["next", "/"]]);
  }
  expect(await draftsOf(site)).toEqual([]);
});

browserTest("a clerk whose login ends goes on where she was, with what she has typed", async () => {
  const { site, token } = await desk();
  const { page } = await visit(site);
  async function interrupted(act) {
    site.clock.advance(DAY);
    await act();
    await page.getByLabel("Access token").fill(token);
    await page.keyboard.press("Enter");
  }
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const comment = page.locator('[name="header.comment"]:not([type=hidden])');

  await page.goto(`${site.url}/messages/1/reply`);
  await comment.fill(TYPED);
  await interrupted(() => page.locator("button[name=save]:visible").last().click());
  await page.waitForURL(/notice=saved/);
  expect(await comment.inputValue()).toBe(TYPED);

  await comment.fill("Later");
  await interrupted(() => page.locator("[data-drop] input").setInputFiles(pdf("Brief.pdf")));
  await page.getByText("Add them again afterwards.").waitFor();
  await press("Continue");
  await page.waitForURL(/notice=saved/);
  expect(await comment.inputValue()).toBe("Later");

  await page.getByRole("searchbox").fill("Chappuis");
  await interrupted(() => press("Search"));
  await page.waitForURL(/messages\?s=/);
  expect(await page.getByRole("searchbox").inputValue()).toBe("Chappuis");

  await page.goto(`${site.url}/messages/2`);
  const download = page.waitForEvent("download");
  await interrupted(() => page.locator("a.download").first().click());
  expect((await download).suggestedFilename()).toBe("Formular.pdf");
  await page.getByRole("link", { name: "Back to the last page" }).click();

  await interrupted(() => page.locator('form[action$="/release"] button').click());
  await page.getByText("Deliver the withheld message").waitFor();
  expect((await site.status()).heldForms).toHaveLength(1);
  await press("Do it now");
  await page.waitForURL(/messages\/2\?done/);
  expect((await site.status()).heldForms).toEqual([]);
});
