import { randomUUID } from "node:crypto";
import { chmod, mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { countForgotten, markTakenUp, nextForgotten } from "@weibel/ledger";
import { applyRemedies, listAttention, prune, verify } from "@weibel/operations";
import { DAY, startHost } from "@weibel/runtime";
import { expect, test } from "vitest";
import { workers } from "../../packages/cli/src/workers.js";
import { holdForms } from "../api/client.js";
import { backUpLedger } from "../support/going-back.js";
import { casesOf, draft, sendFrom } from "../support/network.js";
import { filesBelow, office, participants } from "../support/office.js";
import { contentsOf, decree, exchange, insure, insured, issue } from "../support/rp.js";
import { offices, pairOf, sample } from "../support/samples.js";
import { team } from "../team/faults-scene.js";

const idsOf = (messages) => messages.map(({ header }) => header.messageId).sort();
const failing = async ({ gateway }) =>
  (await verify(gateway)).checks.filter((one) => one.violations).map(({ id }) => id);
const doubts = async ({ gateway }) =>
  (await listAttention(gateway, { kind: "doubtful", limit: 100 })).items;
const reasons = async (site) => (await doubts(site)).map(({ reasons: [first] }) => first).sort();
const settle = (site, remedy, reason?) =>
  applyRemedies(site.gateway, remedy, { kind: "doubtful", reason });
const fund = () => office({ participants: [participants.fund] });
const request = () =>
  draft("2021-000101", { recipientId: offices.otherFund }, sample("2021-000101").content);

test("forgotten mail is taken up again, and delivered only if a person says that it is missing", async () => {
  const site = await fund();
  const [before, had, missing] = [1, 2, 3].map(() => sample("2021-000102"));
  await site.receive(before);
  const goBack = await backUpLedger(site);
  await site.receive(had);
  await site.receive(missing);
  const [, first, second] = await site.deliveries();
  await rm(second.folder, { recursive: true });
  await goBack({ isStarted: false });

  // A command notices it as well as a worker, and pruning leaves the archive alone.
  const audit = await site.cli("verify");
  expect([audit.code, audit.stdout]).toEqual([
    1,
    expect.stringContaining("FAILED ledger.taken-up"),
  ]);
  const later = { ...site.gateway, clock: { now: () => new Date(Date.now() + 9 * DAY) } };
  expect(await prune(later, { olderThan: DAY })).toMatchObject({ unnamedFolders: 0 });

  const { url } = await site.start();
  await site.idle();
  expect(await (await fetch(`${url}/metrics`)).text()).toContain("weibel_ledger_went_back 1");
  const lineFor = async ({ packageId }) =>
    (await doubts(site)).find((line) => line.reasons.includes(packageId)).id;
  const [hadLine, missingLine] = [await lineFor(first), await lineFor(second)];
  expect((await site.cli("status")).stdout).toContain(`weibel release ${missingLine}`);
  expect(idsOf(await site.delivered())).toEqual(idsOf([before, had]));

  // A wrong dismissal can be undone.
  await applyRemedies(site.gateway, "dismiss", { ids: [hadLine, missingLine] });
  expect((await applyRemedies(site.gateway, "release", { ids: [missingLine] })).ok).toBe(false);
  await applyRemedies(site.gateway, "reopen", { ids: [missingLine] });
  expect((await site.cli("release", missingLine)).code).toBe(0);
  await site.idle();
  expect(idsOf(await site.delivered())).toEqual(idsOf([before, had, missing]));
  expect(await failing(site)).toEqual(["ledger.settled"]);
  expect((await settle(site, "release")).refused).toHaveLength(1);
  await settle(site, "dismiss");
  expect(await failing(site)).toEqual([]);

  // The next server has nothing to be told.
  await (await backUpLedger(site))();
  expect([await reasons(site), await failing(site)]).toEqual([[], []]);
});

test("what was taken and never delivered needs nobody, and a repeat that overtakes is held", async () => {
  const site = await fund();
  const goBack = await backUpLedger(site);
  const [delivered, waiting] = [sample("2021-000102"), sample("2021-000102")];
  const pair = await site.receive(delivered);
  // It is staged, and cannot be moved.
  const obstacle = join(site.config.delivery.folder, offices.fund, "2057");
  const blocked = sample("2057-002501", { recipientId: offices.fund });
  await writeFile(obstacle, "");
  await site.drop(await pairOf([blocked]));
  await expect.poll(async () => (await site.status()).failing).toHaveLength(1);
  await site.stop();
  await site.start("ingest");
  await site.drop(await pairOf([waiting]));
  await expect.poll(site.inbox).toEqual([]);
  await goBack({ isStarted: false });

  await rm(obstacle);
  await site.drop({ ...pair, envelope: { ...pair.envelope, messageId: randomUUID() } });
  await site.start();
  await site.idle();
  expect(idsOf(await site.delivered())).toEqual(idsOf([delivered, waiting, blocked]));
  expect(await reasons(site)).toEqual(["delivered-before", "went-back"]);
  expect(await filesBelow(join(site.config.dataDir, "staging"))).toEqual([]);
});

test("a reply, its resending, its receipts and its key come back, and nothing is sent again", async () => {
  const { site, sedex, lines, reply } = await team({ sending: { attempts: 1 } });
  const goBack = await backUpLedger(site);
  await site.receive(sample("2021-000101", { messageId: "asked" }));
  const { packageId } = await reply("asked", { refuse: "204" });
  sedex.fate = () => undefined;
  await applyRemedies(site.gateway, "resend", { ids: [packageId] });
  const json = request();
  await sendFrom(site, json, { idempotencyKey: "went" });
  await sedex.settle();
  await site.stop();
  const unsent = await sendFrom(site, json, { idempotencyKey: "waits" });
  const [cases, lastId] = [
    await casesOf(site),
    (await site.sql("select max(id) from message"))[0].max,
  ];
  await goBack({ isStarted: false });

  for (const idempotencyKey of ["went", "waits"])
    expect(await sendFrom(site, json, { idempotencyKey })).toMatchObject({ state: "repeated" });
  site.url = (await site.start()).url;
  await sedex.settle();
  expect(sedex.carried.map(({ envelope }) => envelope.messageId).slice(3)).toEqual([
    unsent.packageId,
  ]);
  expect(await site.status()).toMatchObject({
    unmatchedReceipts: 0,
    sendings: { arrived: 3, failed: 0 },
  });
  expect(await casesOf(site)).toEqual(cases);
  // An id that was given out stands for no other message.
  expect(await site.sql("select from message where id <= $1", [lastId])).toEqual([]);
  expect(await reasons(site)).toEqual([
    "delivered-before",
    "sent-before",
    "sent-before",
    "went-back",
  ]);
  await settle(site, "dismiss");
  expect([await lines(), await failing(site)]).toEqual([[], []]);
});

test("a form that was forwarded stays forwarded, and the line says what people had done", async () => {
  const { site, sedex, anna, lines } = await team(holdForms);
  await site.receive(sample("2504-003700"));
  const goBack = await backUpLedger(site);
  await site.receive(sample("2504-003700", {}, { number: 2 }));
  for (const { id } of await anna.lines())
    await anna.post(`/api/v1/messages/${id}/forward`, { to: offices.otherFund });
  await sedex.settle();
  await expect.poll(() => site.sql("select from audit_unsealed")).toEqual([]);
  await goBack();
  await sedex.settle();
  expect(sedex.carried).toHaveLength(2);
  expect(await site.sql("select state from form")).toEqual(Array(2).fill({ state: "forwarded" }));
  expect((await lines()).sort()).toEqual([
    ...Array(2).fill("doubtful: sent-before"),
    "doubtful: went-back,audit.entries,forms.forward",
  ]);
  expect(await failing(site)).toEqual(["ledger.settled"]);
});

test("books that have gone back use no number twice, and send nothing unseen", async () => {
  const { agency, insurer, ...net } = await exchange("2026-01-05");
  await insure(
    insurer,
    [1, 2, 3].map((number) => insured(number)),
  );
  const goBack = await backUpLedger(agency);
  await issue(agency, [decree(1, "forgotten", "2026-01", "2026-12")]);
  await net.run(agency);
  await goBack();

  await issue(agency, [decree(2, "next", "2026-01", "2026-12")]);
  await net.run(agency);
  const received = async () =>
    (await contentsOf(insurer, "decree")).map(({ decreeId }) => decreeId);
  expect(await received()).toEqual(["forgotten"]);
  expect(await reasons(agency)).toEqual(["books-behind", "sent-before", "went-back"]);
  expect(await failing(agency)).toEqual(["ledger.settled"]);

  await settle(agency, "release", "books-behind");
  await issue(agency, [decree(3, "later", "2026-01", "2026-12")]);
  await net.settle();
  await net.run(agency);
  expect(await received()).toEqual(["forgotten", "next", "later"]);
  const numbers = (await insurer.delivered()).map(({ header }) => header.businessProcessId);
  expect(numbers).toEqual(["1", "2", "3"]);
});

test("answers that the insurer has given before are not given twice", async () => {
  const { agency, insurer, ...net } = await exchange("2026-01-05");
  await insure(insurer, [insured(1)]);
  await issue(agency, [decree(1, "D1", "2026-01", "2026-12")]);
  await net.run(agency);
  const goBack = await backUpLedger(insurer);
  await net.run(insurer);
  await goBack();
  await net.run(insurer);
  expect(await reasons(insurer)).toContain("books-behind");
  await settle(insurer, "dismiss");
  await net.settle();
  expect(await contentsOf(agency, "decreeConfirmation")).toHaveLength(1);
  expect(await failing(insurer)).toEqual([]);
});

async function deliveredUnnoted() {
  const site = await fund();
  const goBack = await backUpLedger(site);
  await site.stop();
  // Like an ingest that is killed right after its commit.
  const witness = async () => ({ confirm: () => Promise.reject(new Error("killed")) });
  const logbook = { witness, isRecovering: async () => false };
  const ingest = workers.filter(({ name }) => name === "ingest");
  const killed = await startHost({ ...site.gateway, logbook }, site.backend, ingest);
  await site.start("validate", "deliver");
  await site.drop(await pairOf([sample("2021-000102")]), "same");
  await expect.poll(() => site.delivered()).toHaveLength(1);
  await killed.stop();
  return { site, goBack };
}

test("new mail under the names of a forgotten pair is not taken for its leftover", async () => {
  const { site, goBack } = await deliveredUnnoted();
  await site.drop(await pairOf([sample("2021-000102")]), "same");
  await goBack();
  await site.idle();
  expect(await site.delivered()).toHaveLength(2);
});

// Kubernetes sets the group and mode of a volume's files when a pod starts.
test.for([
  ["as it was", []],
  ["with a new mode", ["envl_same.xml", "data_same.zip"]],
])("a pair that was delivered before ingest could note it comes once, %s", async ([, names]) => {
  const { site, goBack } = await deliveredUnnoted();
  for (const name of names) await chmod(join(site.config.sedex.inbox, name), 0o660);
  await goBack();
  await site.idle();
  expect([await reasons(site), await site.inbox()]).toEqual([
    ["delivered-before", "went-back"],
    [],
  ]);
  expect(await site.delivered()).toHaveLength(1);
});

/** The copy has a delivery that is planned and not yet made. No worker runs afterwards. */
async function copiedBeforeDelivery() {
  const site = await fund();
  await site.stop();
  await site.start("ingest", "validate");
  await site.drop(await pairOf([sample("2021-000102")]));
  await expect.poll(() => site.sql("select queue from work")).toEqual([{ queue: "deliver" }]);
  await expect.poll(site.inbox).toEqual([]);
  return { site, goBack: await backUpLedger({ ...site, start: async () => ({}) }) };
}

test("a job that ends after the ledger has gone back leaves its work to be done", async () => {
  const { site, goBack } = await copiedBeforeDelivery();
  const deliver = workers.find(({ name }) => name === "deliver");
  let hasGoneBack = false;
  async function create(...parts) {
    const [job] = (await deliver.create(...parts)).jobs;
    async function handle(id) {
      await job.handle(id);
      await goBack({ isStarted: false });
      hasGoneBack = true;
    }
    return { jobs: [{ ...job, handle }] };
  }
  const slow = await startHost(site.gateway, site.backend, [{ name: "deliver", create }]);
  await expect.poll(() => hasGoneBack).toBe(true);
  await slow.stop();
  await site.start();
  await site.idle();
  expect(await reasons(site)).toEqual(["delivered-before", "went-back"]);
  await settle(site, "dismiss");
  expect([await failing(site), (await site.delivered()).length]).toEqual([[], 1]);
});

test("a step of a recovery counts only on the server where it began", async () => {
  const { site, goBack } = await copiedBeforeDelivery();
  await site.start();
  await site.idle();
  const { ledger } = site.gateway;
  const before = await ledger.server();
  await goBack({ isStarted: false });
  await expect.poll(() => countForgotten(ledger.db)).toBeGreaterThan(0);
  const { id } = await nextForgotten(ledger.db);
  await markTakenUp(ledger.db, id, before);
  expect((await nextForgotten(ledger.db)).id).toBe(id);
  await markTakenUp(ledger.db, id, await ledger.server());
  expect((await nextForgotten(ledger.db))?.id).not.toBe(id);
});

test("a release that is forgotten in its turn puts the delivery in doubt again", async () => {
  const { site, goBack } = await copiedBeforeDelivery();
  await site.start();
  await site.idle();
  await rm((await site.deliveries())[0].folder, { recursive: true });
  await goBack({ isStarted: false });
  await site.start();
  await site.idle();
  await settle(site, "dismiss", "went-back");

  const goBackAgain = await backUpLedger(site);
  await settle(site, "release");
  await site.idle();
  await goBackAgain();
  await site.idle();
  expect(await reasons(site)).toEqual(["delivered-before", "went-back"]);
  await settle(site, "dismiss");
  expect([await failing(site), (await site.delivered()).length]).toEqual([[], 1]);
});

test("without a logbook, the archive shows forgotten pairs", async () => {
  const site = await fund();
  await site.receive(sample("2021-000102"));
  const goBack = await backUpLedger(site);
  await site.receive(sample("2021-000102"));
  // What a crash has left is no mail.
  const leftover = site.gateway.archive.folderOf("a".repeat(32));
  await mkdir(leftover, { recursive: true });
  await writeFile(join(leftover, "data_half.zip"), "");
  await goBack({ isStarted: false });
  await rm(join(site.config.dataDir, "logbook"), { recursive: true });
  await site.start();
  await site.idle();
  expect(await reasons(site)).toEqual(["delivered-before", "went-back"]);
  expect([(await site.status()).packages.received, (await site.delivered()).length]).toEqual([
    2, 2,
  ]);
});

test("what the archive has lost as well is named", async () => {
  const site = await fund();
  const goBack = await backUpLedger(site);
  await site.receive(sample("2021-000102"));
  const [{ archive_key: key }] = await site.sql("select archive_key from package");
  await site.gateway.archive.remove(key);
  await goBack();
  await site.idle();
  expect((await doubts(site)).map((line) => line.reasons)).toEqual([["lost", key], ["went-back"]]);
  expect(await readdir(join(site.config.dataDir, "logbook"))).toHaveLength(1);
});
