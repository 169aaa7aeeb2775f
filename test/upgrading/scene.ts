import { sendStatement } from "@weibel/rp";
import { LoopbackNetwork } from "../../packages/cli/src/demo/loopback.js";
import { call, clientOf } from "../api/client.js";
import { participants } from "../support/office.js";
import { noon, unscheduled, vnOf } from "../support/rp.js";
import { offices, samplePdf } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

// What the release that makes a fixture and the code that opens it have in common.

export const TODAY = noon("2026-06-15");

export const settings = {
  participants: ["fund", "otherFund", "agency", "insurer"].map((name) => participants[name]),
  forwarding: { rules: [{ name: "desk", when: { form: "2504" }, hold: true }] },
  ...unscheduled(),
};

export const LETTER = { name: "Brief an Zoë.pdf", bytes: samplePdf("Brief") };

/** A network that carries mail between the site's own participants, when it is told to. */
export async function sedexFor(site) {
  const sedex = new LoopbackNetwork(await scratchFolder(), site.clock);
  sedex.connect(site.config);
  async function settle() {
    for (let turn = 0; turn < 3; turn++) await site.idle().then(() => sedex.turn());
    await site.idle();
  }
  return Object.assign(sedex, { settle });
}

/** The console and the API, as the holder of a token or of a login's cookie calls them. */
export function visitor(url, { token, cookie }) {
  const headers = token ? { authorization: `Bearer ${token}` } : { cookie, origin: url };
  const request = (method) => (path, body?) => call(url + path, { method, body, headers });
  return { get: request("GET"), post: request("POST"), delete: request("DELETE") };
}

/** The values of a page's text fields, by their names. */
export function fieldsIn({ text }) {
  const inputs = text.matchAll(/<input [^>]*?name="([^"]+)"[^>]*? value="([^"]*)"/g);
  const areas = text.matchAll(/<textarea [^>]*?name="([^"]+)"[^>]*>\n?([^<]*)/g);
  return Object.fromEntries([...inputs, ...areas].map(([, name, value]) => [name, value]));
}

/** The audit trail from `cursor` backwards. */
export async function auditTrail(operator, cursor) {
  const { json } = await operator.get(`/api/v1/audit?limit=100&cursor=${cursor}`);
  return [...json.items, ...(json.nextCursor ? await auditTrail(operator, json.nextCursor) : [])];
}

/** What a program sees of the ledger and the archive, by the request that shows it. */
export async function lookAround(site, url) {
  const api = await clientOf({ ...site, url });
  const seen = {};
  const get = async (path) => {
    const { status, json, bytes } = await api.get(path);
    seen[path] = { status, body: json ?? bytes.toString("base64") };
    return json;
  };
  const { items } = await get("/messages?limit=100");
  for (const { id } of items) await get(`/messages/${id}`);
  for (const id of new Set(items.flatMap(({ packageId }) => packageId ?? []))) {
    for (const part of ["", "/data"]) await get(`/packages/${id}${part}`);
  }
  for (const kind of ["rejected", "quarantined", "held", "failed", "unconfirmed", "reported"]) {
    await get(`/attention?kind=${kind}`);
  }
  await get("/attention/work-list");
  for (const { id } of (await get("/cases")).items) await get(`/cases/${id}`);
  await get("/events?limit=1000");
  for (const as of [offices.agency, offices.insurer]) {
    for (const vn of [1, 2, 3].map(vnOf)) {
      const { status, json } = await api.post(`/rp/timeline?as=${as}`, { vn });
      seen[`timeline ${as} ${vn}`] = { status, body: json };
    }
    for (const path of ["/rp/runs", "/rp/journal", "/deadlines"]) await get(`${path}?as=${as}`);
  }
  await get(`/rp/reactions?as=${offices.agency}`);
  const { lists } = await sendStatement(site.gateway, { year: "2026", dryRun: true });
  seen.statement = { status: 200, body: lists.map(({ total, records }) => ({ total, records })) };
  return seen;
}
