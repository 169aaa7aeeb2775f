import { randomUUID } from "node:crypto";
import { workers } from "@weibel/cli";
import { startHost } from "@weibel/runtime";
import { expect, onTestFinished, test } from "vitest";
import { draft } from "../support/network.js";
import { install, participants } from "../support/office.js";
import { decree, issue, unscheduled, vnOf } from "../support/rp.js";
import { inventedInsuredPerson, offices, pairOf, sample } from "../support/samples.js";
import { call, clientOf, holdForms, outcomeOf, sessionCookie } from "./client.js";

// The routes are read off the server, so a new one is tested without being listed here.

const OPEN = /^\S+ \/(login|assets\/.*)$/;
const LOOKING =
  /^GET |^POST \/(logout|messages|rp\/decrees|rp\/lists\/:id\/find|api\/v1\/(messages\/search|inspect|route|rp\/timeline))$/;

/** Pages from which something is sent, and which a reader therefore does not get. */
const COMPOSING = /^GET \/(drafts|messages\/(new|:id\/(reply|forward|anew)))/;

const NEW_REQUEST = `as=${offices.fund}&type=2021-000101`;

const STRANGER = "2-ZH-1";
const stranger = {
  ...participants.insurer,
  ...{ id: STRANGER, roles: ["compensation-fund", "rp-agency", "insurer"], canton: "ZH" },
};

async function busySite() {
  const { fund, agency } = participants;
  const site = await install({
    participants: [fund, agency, stranger],
    ...holdForms,
    ...unscheduled(),
  });
  const routes = new Set();
  const listen = async (server) =>
    server.addHook("onRoute", ({ method, url }) => {
      for (const verb of [method].flat()) if (verb !== "HEAD") routes.add(`${verb} ${url}`);
    });
  const spy = { name: "spy", create: () => ({ routes: listen }) };
  const host = await startHost(site.gateway, site.backend, [spy, ...workers]);
  onTestFinished(host.stop);
  site.url = host.url;

  const form = await site.receive(
    sample("2504-003700"),
    sample("2504-003700", { senderId: offices.suva }),
  );
  await issue(site, [decree(1, "V1", ...thisYear())], { as: offices.agency });
  const [ids] = await site.sql(
    "select id, package_id, case_id from message where state = 'accepted'",
  );
  const owner = await clientOf(site, "operator", [offices.fund, offices.agency]);
  const runId = (await owner.post("/rp/runs")).json.id;
  await site.idle();
  const own = await pairOf([
    sample("2021-000101", { senderId: offices.fund, recipientId: offices.otherFund }),
  ]);
  const draftId = randomUUID();
  const fields = new FormData();
  fields.set("content.insuredPerson.officialName", "Chappuis");
  await call(`${site.url}/drafts/${draftId}?${NEW_REQUEST}`, {
    method: "POST",
    headers: bearer(owner),
    body: fields,
  });
  const known = { ...ids, runId, draftId, form, own };
  const requests = [...routes].map((route) => requestFor(route, known));
  const changes = () =>
    site.sql(
      "select (select count(*) from event) + (select count(*) from token) + (select count(*) from rp_run) as n",
    );
  const send = ({ method, path, body }, headers) =>
    call(site.url + path, { method, body, headers });
  return { site, owner, requests, ids, changes, send };
}

const thisYear = () => ["01", "12"].map((month) => `${new Date().getFullYear()}-${month}`);

/** A well-formed request that is about the fund's or the agency's affairs. */
function requestFor(route, known) {
  const { id, package_id: packageId, case_id: caseId, runId, draftId, form, own } = known;
  const [method, pattern] = route.split(" ");
  const idOf = { messages: id, packages: packageId, cases: caseId, runs: runId, drafts: draftId };
  const as = offices.agency;
  const [day, year] = ["2020-01-01", "2020"];
  const bodies = [
    [/forward(\/confirm)?$/, { to: offices.otherFund }],
    [/drafts.*send$/, { revision: "any" }],
    [
      /v1\/messages$/,
      draft(
        "2021-000101",
        { senderId: offices.fund, recipientId: offices.otherFund },
        { insuredPerson: inventedInsuredPerson(1) },
      ),
    ],
    [/v1\/packages$/, own.data],
    [/attention/, { ids: [packageId] }],
    [/(inspect|route|import-\w+|query|take-over)$/, form.data],
    [/v1\/rp\/timeline$/, { vn: vnOf(1) }],
    [/stop$/, { decreeId: "V1", annul: true }],
    [/answer$/, { messageId: "1", answer: "confirm" }],
    [/v1.*reactions/, { ids: ["1"] }],
    [/inventory$/, { inventoryDate: day, beginDate: day, endDate: day }],
    [/(statement|query-all)$/, { year }],
    [/v1.*withdraw$/, { decreeId: "V1", reason: "Wrong" }],
    [/unlink$/, { vn: vnOf(1), reason: "Wrong" }],
    [/successor$/, { predecessor: offices.insurer, successor: "7-99-1", from: day }],
    [/numbers-reset$/, { predecessor: offices.insurer, from: day }],
    [/former-id$/, { formerId: "2-BE-9" }],
    [/^\/rp\//, { as, vn: vnOf(1) }],
    [/tokens$/, { name: "new", role: "operator" }],
  ];
  const path = pattern
    .replace(/(\w+)\/:id/, (_, kind) => `${kind}/${idOf[kind]}`)
    .replace(":kind", "rejected")
    .replace(/:\w+\??|\*/g, "1");
  const queries = [
    [/premiums\/query$/, `?as=${as}&year=${year}`],
    [/\/(rp|deadlines)/, `?as=${as}`],
    [/^\/api\/v1\/attention$/, "?kind=rejected"],
    [/^\/(messages\/new|drafts\/[^/]+)$/, `?${NEW_REQUEST}`],
  ];
  // A plan is asked for as its action is.
  const actionOf = (text) => text.replace(/\/plan\.csv$/, "");
  const query = queries.find(([fits]) => fits.test(actionOf(path)))?.[1] ?? "";
  const body =
    method === "GET"
      ? undefined
      : (bodies.find(([fits]) => fits.test(actionOf(pattern)))?.[1] ?? {});
  return { route, method, path: path + query, body };
}

const bearer = ({ token }) => ({ authorization: `Bearer ${token}` });

test("every route refuses a missing token, a reader who acts, and an action from another site", async () => {
  const { site, requests, changes, send } = await busySite();
  const [reader, operator] = [await clientOf(site, "reader"), await clientOf(site)];
  const cookie = await sessionCookie(site, operator.token);
  const guarded = requests.filter(({ route }) => !OPEN.test(route));
  const acting = guarded.filter(({ route }) => COMPOSING.test(route) || !LOOKING.test(route));
  const writing = guarded.filter(({ method }) => method !== "GET");
  expect([guarded.length > 60, acting.length > 25]).toEqual([true, true]);

  const before = await changes();
  const attempts = [
    [guarded, {}, 401],
    [guarded, { authorization: "Bearer wrong", cookie: "weibel_session=wrong" }, 401],
    [acting, bearer(reader), 403],
    [writing, { cookie, "sec-fetch-site": "cross-site" }, 403],
    [writing, { cookie, "sec-fetch-site": "same-site" }, 403],
    [writing, { cookie, origin: "http://elsewhere.example" }, 403],
    [writing, { cookie }, 403],
  ];
  for (const [chosen, headers, status] of attempts) {
    for (const request of chosen) {
      expect.soft((await send(request, headers)).status, request.route).toBe(status);
    }
  }
  expect(await changes()).toEqual(before);

  const release = acting.find(({ route }) => route === "POST /messages/:id/release");
  expect((await send(release, { cookie, origin: site.url })).status).toBe(303);
  expect(await changes()).not.toEqual(before);
  for (const path of ["/healthz", "/readyz", "/metrics"]) {
    expect((await call(site.url + path)).status).toBe(200);
  }
});

test("every route refuses another participant's token, or shows it nothing", async () => {
  const { site, owner, requests, ids, changes, send } = await busySite();
  const outsider = await clientOf(site, "operator", [STRANGER]);
  const secrets = new RegExp(
    [ids.package_id, ids.case_id, vnOf(1), "Chappuis", offices.fund].join("|"),
  );
  // They list what is the caller's own, or act on each item that is.
  const listing =
    /^\S+ (\/api\/v1)?\/(|openapi.json|types|status|overview|events|messages(\/search)?|attention.*|cases|logout|rp\/decrees)$/;
  const before = await changes();

  for (const request of requests.filter(
    ({ route }) => !OPEN.test(route) && !route.endsWith("/inspect"),
  )) {
    const answer = await send(request, bearer(outsider));
    if (listing.test(request.route) && request.route !== "POST /api/v1/messages") {
      expect
        .soft(answer.text.replaceAll(`"id":"${request.body?.ids}"`, ""), request.route)
        .not.toMatch(secrets);
    } else {
      const rules = answer.json?.findings?.map(({ rule }) => rule) ?? [];
      expect
        .soft([outcomeOf(answer), ...rules].join(" "), request.route)
        .toMatch(/^(403|404 not-found|422 refused send.sender)/);
    }
  }
  expect(await changes()).toEqual(before);

  for (const request of requests.filter(({ route }) =>
    /^GET (\/api\/v1)?\/(messages|packages|cases|drafts\/:id(\/review)?$)/.test(route),
  )) {
    // A message that we have received cannot be written anew, and that leads to its page.
    const status = request.route.endsWith("/anew") ? 303 : 200;
    expect.soft((await send(request, bearer(owner))).status, request.route).toBe(status);
  }
  expect((await owner.get("/messages")).text).toMatch(secrets);
  const { id } = (await outsider.post("/rp/runs")).json;
  expect(await site.sql("select participant_id from rp_run where id = $1", [id])).toEqual([
    { participant_id: STRANGER },
  ]);
  expect((await outsider.get("/status")).json.messages).toEqual({
    accepted: 0,
    duplicate: 0,
    rejected: 0,
  });

  const described = Object.entries((await owner.get("/openapi.json")).json.paths).flatMap(
    ([path, verbs]) =>
      Object.keys(verbs).map(
        (verb) => `${verb.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ":$1")}`,
      ),
  );
  const served = requests.map(({ route }) => route).filter((route) => route.includes(" /api/"));
  expect(described.sort()).toEqual(served.sort());
});
