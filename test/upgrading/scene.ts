import { sendStatement } from "@weibel/rp";
import { clientOf } from "../api/client.js";
import { participants } from "../support/office.js";
import { noon, unscheduled, vnOf } from "../support/rp.js";
import { offices } from "../support/samples.js";

// What the release that makes a fixture and the code that opens it have in common.

export const TODAY = noon("2026-06-15");

export const settings = {
  participants: ["fund", "otherFund", "agency", "insurer"].map((name) => participants[name]),
  forwarding: { rules: [{ name: "desk", when: { form: "2504" }, hold: true }] },
  ...unscheduled(),
};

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
  for (const kind of ["rejected", "quarantined", "held"]) await get(`/attention?kind=${kind}`);
  await get("/cases");
  await get("/events?limit=1000");
  for (const as of [offices.agency, offices.insurer]) {
    for (const vn of [1, 2, 3].map(vnOf)) {
      const { status, json } = await api.post(`/rp/timeline?as=${as}`, { vn });
      seen[`timeline ${as} ${vn}`] = { status, body: json };
    }
  }
  const { lists } = await sendStatement(site.gateway, { year: "2026", dryRun: true });
  seen.statement = { status: 200, body: lists.map(({ total, records }) => ({ total, records })) };
  return seen;
}
