import { appendFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { INVARIANTS } from "@weibel/ledger";
import { createToken, prune, verify } from "@weibel/operations";
import { expect, test } from "vitest";
import { draft, network, sendFrom } from "../support/network.js";
import { install, participants } from "../support/office.js";
import { decree, insure, insured, issue, run, unscheduled } from "../support/rp.js";
import { inventedInsuredPerson, offices, pairOf, sample } from "../support/samples.js";

/** One installation that has been through every way in and out, with its workers stopped. */
async function busySite() {
  const { fund, otherFund, agency, insurer } = participants;
  const rules = [
    { name: "away", participant: fund.id, when: { form: "2504" }, forward: otherFund.id },
  ];
  const settings = { participants: [fund, otherFund, agency, insurer], forwarding: { rules } };
  const { site, settle } = await network({ site: { ...settings, ...unscheduled() } });
  const pair = await site.receive(
    sample("2021-000101"),
    sample("2021-000101", { senderId: offices.suva }),
  );
  await site.drop(pair, "again");
  await site.drop({ ...pair, envelope: { ...pair.envelope, messageId: "another" } });
  await site.drop(await pairOf([sample("2504-003700")]));
  const header = { senderId: offices.fund, recipientId: offices.otherFund };
  await sendFrom(site, draft("2021-000101", header, { insuredPerson: inventedInsuredPerson(1) }));
  const year = site.clock.now().getFullYear();
  await insure(site, [insured(1)]);
  await issue(
    site,
    [1, 2].map((n) => decree(n, `D${n}`, `${year}-01`, `${year}-12`)),
  );
  for (let round = 0; round < 3; round++) await run(site).then(settle);
  await site.stop();
  return site;
}

async function failedChecks(site) {
  const { checks } = await verify(site.gateway, { hashes: true });
  return checks.filter(({ violations }) => violations > 0).map(({ id }) => id);
}

const first = (table, where) => `id = (select id from ${table} where ${where} order by id limit 1)`;
const eventAgain = (type) => `insert into event (at, type, package_id, message_row, detail)
  select at, type, package_id, message_row, detail from event where type = '${type}' limit 1`;
const messageAgain = (where) => `insert into message (direction, state, package_id, participant_id,
    partner_id, test, message_type, message_id, digest, delivery_id, rules, created_at)
  select direction, state, package_id, participant_id, partner_id, test, message_type, message_id,
    digest, delivery_id, rules, created_at from message where ${first("message", where)}`;
const ownEntry = "book_id in (select id from rp_book where role = 'rp-agency')";

const damages = [
  ["ledger.taken-up", "insert into forgotten (at, entry, is_late) values (now(), '{}', false)"],
  [
    "ledger.settled",
    "insert into doubt (id, reasons, since) values (gen_random_uuid(), '{went-back}', now())",
  ],
  ["package.checked", `update package set state = 'received' where state = 'delivered'`],
  ["package.once", "update package set archive_key = 'same' where direction = 'in'"],
  ["package.duplicate", "update package set data_sha256 = 'other' where state = 'duplicate'"],
  ["package.messages", "delete from message where state = 'rejected'"],
  ["message.once", messageAgain("state = 'accepted'")],
  ["message.duplicate", "update message set digest = 'other' where state = 'duplicate'"],
  ["message.placed", "update message set delivery_id = null where message_type = '2021'"],
  ["message.placed", "update form set state = 'routing' where state = 'forwarded'"],
  ["message.placed", "update form set forwarded_in = null"],
  ["delivery.done", "update delivery set delivered_at = null, staging = null"],
  ["delivery.once", eventAgain("package.delivered")],
  ["sending.written", "update transmission set written_at = null"],
  ["sending.written", "delete from transmission"],
  ["sending.once", eventAgain("package.sent")],
  ["sending.message-once", messageAgain("state = 'outgoing'")],
  ["sending.receipt", "update package set state = 'sent' where state = 'arrived'"],
  ["rp.number-once", `update rp_entry set number = 1 where ${ownEntry}`],
  ["rp.counter", "update rp_counter set last = 1 where name = 'sent'"],
  ["rp.entry-sent", `update rp_entry set message_id = 'never packed' where ${ownEntry}`],
  ["rp.bundle", "update rp_bundle set messages = messages + 1"],
  ["rp.request-once", eventAgain("rp.decree-confirmed")],
  ["rp.request-once", "delete from event where type = 'rp.decree-rejected'"],
  ["rp.answer-once", "delete from message where state = 'outgoing' and message_type = '5211'"],
  ["rp.run", "update rp_run set state = 'processing'"],
  ["rp.run", "update rp_run set state = 'bundling'"],
];

const DAMAGED =
  "package message form delivery event transmission rp_entry rp_counter rp_bundle rp_run forgotten doubt";

test("each check of the ledger fails on the damage that it is for", async () => {
  const site = await busySite();
  expect(new Set(damages.map(([id]) => id))).toEqual(new Set(INVARIANTS.map(({ id }) => id)));
  const tables = DAMAGED.split(" ");
  await site.sql(tables.map((table) => `create table ${table}_sound as table ${table}`).join(";"));
  // Without triggers and foreign keys, as a bad restore or a careless hand would write.
  const force = (statement) => site.sql(`set session_replication_role = replica; ${statement}`);
  const restore = (table) =>
    `delete from ${table}; insert into ${table} overriding system value table ${table}_sound`;
  for (const [id, damage] of damages) {
    expect(await failedChecks(site)).toEqual([]);
    await force(damage);
    expect(await failedChecks(site), damage).toContain(id);
    await force(tables.map(restore).join(";"));
  }
});

test("each check of the files fails on the damage that it is for, and pruning is none", async () => {
  const site = await busySite();
  const { archive } = site.gateway;
  const [kept] = await site.sql("select * from package where state = 'delivered' order by id");
  const [data, envelope] = [kept.data_file, kept.envelope_file].map((name) =>
    join(archive.folderOf(kept.archive_key), name),
  );
  async function expectFailure(id, path, damage) {
    const sound = await readFile(path);
    await damage(sound);
    expect(await failedChecks(site)).toEqual([id]);
    await writeFile(path, sound);
  }
  await expectFailure("archive.package", data, () => rm(data));
  await expectFailure("archive.package", envelope, () => rm(envelope));
  await expectFailure("archive.package", data, () => appendFile(data, "x"));
  await expectFailure("archive.hash", data, (sound) => writeFile(data, sound.toReversed()));

  const [{ staging }] = await site.sql("select staging from delivery where id = $1", [kept.id]);
  await mkdir(join(staging, kept.id), { recursive: true });
  expect(await failedChecks(site)).toEqual(["staging.moved"]);
  await site.sql("update delivery set delivered_at = null where id = $1", [kept.id]);
  await site.sql("insert into work (queue, subject) values ('deliver', $1)", [kept.id]);
  expect(await failedChecks(site)).toEqual([]);
  await rm(staging, { recursive: true });
  expect(await failedChecks(site)).toEqual(["staging.present"]);
  await site.sql("update delivery set delivered_at = now(); delete from work");

  site.clock.advance(10_000);
  expect((await prune(site.gateway, { olderThan: 1 })).packages).toBeGreaterThan(0);
  expect(await failedChecks(site)).toEqual([]);

  const [receipt] = await site.sql("select archive_key from receipt");
  await archive.remove(receipt.archive_key);
  expect(await failedChecks(site)).toEqual(["archive.receipt"]);
});

test("pending work is no violation; the command exits with 1 on one, and names only ids", async () => {
  const site = await install();
  await site.start("ingest");
  const pair = await pairOf([sample("2021-000101")]);
  for (let number = 0; number < 22; number++) {
    await site.drop(
      { ...pair, envelope: { ...pair.envelope, messageId: `${number}` } },
      `Chappuis${number}`,
    );
  }
  await expect.poll(site.inbox).toEqual([]);
  expect(await site.cli("verify", "--json")).toMatchObject({ code: 0, json: { ok: true } });

  await site.sql("delete from work");
  await rm(site.gateway.archive.root, { recursive: true });
  const ids = (await site.sql("select id from package order by id limit 20")).map(({ id }) => id);
  const [text, { code, json }] = [await site.cli("verify"), await site.cli("verify", "--json")];
  expect([text.code, code, json.ok]).toEqual([1, 1, false]);
  expect(json.checks.filter(({ violations }) => violations > 0)).toMatchObject([
    { id: "package.checked", violations: 22, ids },
    { id: "archive.package", violations: 22, ids },
  ]);
  expect(text.stdout).toMatch(new RegExp(`FAILED package.checked.*\n +package ${ids[0]}`));
  expect(text.stdout).toContain("and 2 more");
  expect(text.stdout + JSON.stringify(json)).not.toContain("Chappuis");
  expect((await site.cli("verify", "--as", site.id)).code).toBe(2);
});

test("the API gives the audit to an operator, and not to a reader", async () => {
  const site = await install();
  const { url } = await site.start("api");
  async function callAs(role) {
    const { token } = await createToken(site.gateway, { name: role, role });
    const headers = { authorization: `Bearer ${token}` };
    return fetch(`${url}/api/v1/verify?hashes=true`, { headers });
  }
  expect((await callAs("reader")).status).toBe(403);
  const answer = await (await callAs("operator")).json();
  expect(answer).toEqual(await verify(site.gateway, { hashes: true }));
});
