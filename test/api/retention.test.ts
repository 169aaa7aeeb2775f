import { existsSync } from "node:fs";
import { utimes } from "node:fs/promises";
import { newId } from "@weibel/ledger";
import { prune } from "@weibel/operations";
import { DAY, HOUR } from "@weibel/runtime";
import { expect, test } from "vitest";
import { draft, sendFrom } from "../support/network.js";
import { filesBelow, office } from "../support/office.js";
import {
  decree,
  exchange,
  insure,
  insured,
  issue,
  noon,
  unscheduled,
  vnOf,
} from "../support/rp.js";
import { inventedInsuredPerson, offices, pairOf, sample } from "../support/samples.js";
import { clientOf, holdForms, outcomeOf } from "./client.js";

const keptIds = async (site) =>
  (await site.sql("select message_id from message where body is not null order by 1")).map(
    (row) => row.message_id,
  );

async function wholeLedger(site) {
  const tables = await site.sql("select tablename from pg_tables where schemaname = 'public'");
  const rows = await Promise.all(
    tables.map(({ tablename }) => site.sql(`select * from "${tablename}"`)),
  );
  return JSON.stringify(rows);
}

test("pruning removes a person from ledger and archive, and a repeat is still known", async () => {
  const site = await office(unscheduled());
  const client = await clientOf(site);
  const message = sample("2021-000102", {
    ourBusinessReferenceId: "Chappuis-1",
    businessProcessId: "Chappuis-1",
  });
  const pair = await pairOf([message]);
  await site.drop(pair, "Chappuis");
  await site.idle();
  const personal = new RegExp(`Chappuis|${message.content.insuredPerson.vn}`, "i");
  site.clock.advance(31 * DAY);

  expect(outcomeOf(await client.post("/prune"))).toBe("400 invalid");
  expect((await client.post("/prune", { olderThan: "32d" })).json.packages).toBe(0);
  const counted = { packages: 1, messages: 1, bytes: pair.data.length };
  expect((await client.post("/prune", { olderThan: "30d", dryRun: true })).json).toMatchObject(
    counted,
  );
  expect(await wholeLedger(site)).toMatch(personal);
  expect((await client.post("/prune", { olderThan: "30d" })).json).toMatchObject(counted);
  expect(await wholeLedger(site)).not.toMatch(personal);
  expect(await filesBelow(site.gateway.archive.root)).toEqual([]);

  const [{ id, packageId, pruned }] = await client.items("/messages");
  expect(pruned).toBe(true);
  for (const path of [`/messages/${id}/xml`, `/packages/${packageId}/data`]) {
    expect(outcomeOf(await client.get(path))).toBe("410 pruned");
  }
  await site.drop(pair);
  await site.receive(message);
  expect(await site.delivered()).toHaveLength(1);
  expect(await site.status()).toMatchObject({
    packages: { duplicate: 1 },
    messages: { duplicate: 1 },
  });
});

test("the schedule spares what is open or failed, and an original that two packages share", async () => {
  const site = await office({
    ...holdForms,
    ...unscheduled(),
    retention: { after: "30d", every: "1d" },
    receiving: { reject: ["value.invalid"] },
  });
  await site.receive(sample("2021-000102", { messageId: "done" }));
  await site.receive(sample("2021-000101", { messageId: "open case" }));
  await site.receive(sample("2021-000102", { messageId: "rejected", messageDate: "never" }));
  await site.receive(sample("2504-003700", { messageId: "held" }));
  await site.receive(sample("5201-000101", { messageId: "unanswered" }));
  const transfer = draft(
    "2021-000101",
    { messageId: "unconfirmed", recipientId: offices.otherFund },
    { insuredPerson: inventedInsuredPerson(2) },
  );
  await sendFrom(site, transfer, { as: offices.fund });
  const shared = await pairOf([sample("2021-000102", { messageId: "shared" })]);
  shared.envelope.recipientId.push(offices.otherFund);
  await site.drop(shared);
  await site.idle();
  await site.sql("update package set state = 'quarantined' where participant_id = $1", [
    offices.otherFund,
  ]);
  const before = await filesBelow(site.gateway.archive.root);

  site.clock.advance(31 * DAY);
  await expect.poll(() => site.logs.findLast(({ msg }) => msg === "pruned")?.packages).toBe(2);
  expect(await keptIds(site)).toEqual([
    "held",
    "open case",
    "rejected",
    "shared",
    "unanswered",
    "unconfirmed",
  ]);
  expect(await filesBelow(site.gateway.archive.root)).toHaveLength(before.length - 2);
});

test("pruning leaves the premium-reduction ledger whole", async () => {
  const { agency, insurer, roundTrip, clock } = await exchange("2026-01-12");
  await insure(insurer, [insured(1)]);
  await issue(agency, [decree(1, "V1", "2026-01", "2026-12")]);
  await roundTrip();
  const client = await clientOf(agency);
  const timeline = async () => (await client.post("/rp/timeline", { vn: vnOf(1) })).json;
  clock.set(noon("2026-06-01"));
  const before = await timeline();
  expect(before.history).toMatchObject([{ outcome: "confirmed" }]);
  expect((await agency.cli("prune", "--older-than", "1s", "--json")).json.messages).toBe(2);
  // Only the links to the pruned messages go.
  const history = before.history.map((entry) => ({ ...entry, messageRef: undefined }));
  expect([await keptIds(agency), await timeline()]).toEqual([[], { ...before, history }]);
});

test("pruning removes old archive folders that the ledger does not name, and no others", async () => {
  const site = await office(unscheduled());
  const { archive } = site.gateway;
  await site.receive(sample("2021-000101", { messageId: "open case" }));
  const [left, ofReceipt, ofEarlierLedger] = [newId(), newId(), newId()];
  const keys = [left, ofReceipt, ofEarlierLedger, "notes-00"];
  for (const key of keys) await archive.store(key, new Map([["data.zip", () => "Chappuis"]]));
  await utimes(archive.folderOf(ofEarlierLedger), 0, 0);
  await site.sql(
    `insert into receipt (sender_id, recipient_id, envelope_id, status_code, status_info, event_date,
       created_at, archive_key) values ('', '', '', '100', '', now(), now(), $1)`,
    [ofReceipt],
  );
  const found = async (options) => (await prune(site.gateway, options)).unnamedFolders;
  const files = await filesBelow(archive.root);

  site.clock.advance(HOUR);
  expect(await found({ olderThan: 1 })).toBe(0);
  site.clock.advance(31 * DAY);
  expect(await found({ olderThan: 32 * DAY })).toBe(0);
  expect(await found({ olderThan: 30 * DAY, dryRun: true })).toBe(1);
  expect(await filesBelow(archive.root)).toEqual(files);
  expect(await found({ olderThan: 30 * DAY })).toBe(1);
  expect(existsSync(archive.folderOf(left))).toBe(false);
  expect(await filesBelow(archive.root)).toHaveLength(files.length - 1);
});
