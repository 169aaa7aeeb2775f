import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { applyRemedy, listAttention } from "@weibel/operations";
import {
  importInsured,
  isRunSent,
  issueDecrees,
  readRun,
  reconcile,
  requestRun,
  sendStatement,
} from "@weibel/rp";
import { expect } from "vitest";
import { network } from "./network.js";
import { participants, readLines, testClock } from "./office.js";
import { inventedPerson, offices } from "./samples.js";

/** Runs happen when a test asks for one. */
export const unscheduled = (rp = {}) => ({ rp: { ...rp, batch: { weekdays: [], ...rp.batch } } });

export const noon = (day) => `${day}T11:00:00Z`;

/** A canton and an insurer as two installations, with a clock that stands at noon of `day`. */
export async function exchange(day, { agency = {}, insurer = {} } = {}) {
  const members = {
    agency: { ...agency, ...unscheduled(agency.rp) },
    insurer: { ...insurer, ...unscheduled(insurer.rp) },
  };
  const net = await network(members, testClock(noon(day)));
  async function runAndSettle(site) {
    const result = await run(site);
    await net.settle();
    return result;
  }
  return {
    ...net,
    on: (later) => net.clock.set(noon(later)),
    run: runAndSettle,
    /** The agency sends, the insurer answers, and the agency records. */
    async roundTrip() {
      for (const site of [net.agency, net.insurer, net.agency]) await runAndSettle(site);
    },
  };
}

export const partners = {
  bern: participants.agency,
  vaud: { ...participants.agency, id: "2-VD-20", canton: "VD" },
  insurer: participants.insurer,
  otherInsurer: { ...participants.insurer, id: "7-8-1", bagNumber: "01998" },
};

/** The named `partners`, each an installation of its own. */
export async function country(day, names) {
  const members = names.map((name) => [name, { participants: [partners[name]], ...unscheduled() }]);
  const net = await network(Object.fromEntries(members), testClock(noon(day)));
  const having = (role) => names.filter((name) => partners[name].roles.includes(role));
  return {
    ...net,
    on: (later) => net.clock.set(noon(later)),
    /** The cantons send, the insurers answer, and the cantons record. */
    async roundTrip() {
      for (const role of ["rp-agency", "insurer", "rp-agency"]) {
        await Promise.all(having(role).map((name) => run(net[name])));
        await net.settle();
      }
    },
  };
}

export async function run(site) {
  const id = await requestRun(site.gateway);
  await expect.poll(() => isRunSent(site.gateway, id)).toBe(true);
  return readRun(site.gateway, id);
}

export async function tableFile(site, rows) {
  const file = join(site.folder, `${randomUUID()}.jsonl`);
  await writeFile(file, rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
  return file;
}

/** Calls an importing operation with these rows. */
export async function withRows(operation, site, rows, options = {}) {
  return operation(site.gateway, { file: await tableFile(site, rows), ...options });
}

export const issue = (site, rows, options?) => withRows(issueDecrees, site, rows, options);
export const replace = (site, rows) => issue(site, rows, { replace: true });
export const insure = (site, rows, options?) => withRows(importInsured, site, rows, options);

export const vnOf = (number) => inventedPerson(number).vn;

/** `decree(1, "V1", "2026-01", "2026-12")` is a row for the first invented person. */
export function decree(number, decreeId, beginMonth, endMonth, more = {}) {
  const terms = { decreeId, beginMonth, endMonth, amount: "100.00", limitation: false };
  return { recipientId: offices.insurer, person: inventedPerson(number), ...terms, ...more };
}

export function insured(number, more = {}) {
  const contract = { premium: "300.00", accident: true, contractStartDate: "2000-01-01" };
  return { person: inventedPerson(number), canton: "BE", ...contract, ...more };
}

/** The contents of the messages of one kind that a site has had delivered. */
export async function contentsOf(site, kind) {
  return (await site.delivered()).flatMap(({ content }) => content[kind] ?? []);
}

/** `decreeId: confirmed` or `decreeId: reason` for each answer that the agency has had. */
export async function answersAt(agency) {
  return (await agency.delivered()).flatMap(({ content }) => {
    const [[kind, { decreeId, decreeRejectReason, stopRejectReason }]] = Object.entries(content);
    if (!/Confirmation|Reject/.test(kind)) return [];
    const outcome = decreeRejectReason ?? stopRejectReason ?? "confirmed";
    return `${kind.startsWith("stop") ? "stop " : ""}${decreeId}: ${outcome}`;
  });
}

/** The records of the list with this message id, as delivered. */
export async function recordsOf(site, messageId) {
  const { folder } = (await site.deliveries()).find(({ messages }) =>
    messages.some(({ header }) => header.messageId === messageId),
  );
  return readLines(join(folder, "records.jsonl"));
}

export async function noticesOf(site, prefix) {
  return (await site.notices()).filter(({ type }) => type.startsWith(prefix));
}

/** What an insurer bills each agency for a year, by sedex id. */
export async function bill(insurer, year, options = {}) {
  const { lists } = await sendStatement(insurer.gateway, { year: String(year), ...options });
  return Object.fromEntries(lists.map(({ recipientId, total }) => [recipientId, total]));
}

/** A list's reconciliation. `rows` has `decreeId kind ours theirs difference`, and then the totals. */
export async function differences(site, options = {}) {
  let csv = "";
  const write = async (text) => (csv += text);
  const result = await reconcile(site.gateway, { ...options, write });
  const lines = csv
    .split("\r\n")
    .slice(1, -1)
    .map((line) => line.split(";"));
  const rows = lines.map((cells) =>
    [cells[3] || cells[0], cells[6], ...cells.slice(-3)].filter(Boolean).join(" "),
  );
  return { ...result, csv, rows };
}

/** Resends or dismisses each sending that sedex has refused. Gives how many there were. */
export async function remedyFailed(site, remedy) {
  const { items } = await listAttention(site.gateway, { kind: "failed", limit: 100 });
  for (const { id } of items) await applyRemedy(site.gateway, remedy, id);
  return items.length;
}
