import { verify } from "@weibel/operations";
import {
  listJournal,
  listReactions,
  previewBatch,
  queryInsurers,
  registerOf,
  stopDecree,
  takeOverDecrees,
  timelineOf,
  withdraw,
} from "@weibel/rp";
import { expect, test } from "vitest";
import { rulesOf } from "../support/office.js";
import {
  answersAt,
  bill,
  contentsOf,
  decree,
  differences,
  exchange,
  insure,
  insured,
  issue,
  replace,
  vnOf,
  withRows,
} from "../support/rp.js";
import { inventedPerson, offices } from "../support/samples.js";

const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);
const dead = (number, day = "2026-03-15") =>
  insured(number, { contractEndDate: day, endReason: "2" });
const takeBack = (site, { journalId }, more?) =>
  withdraw(site.gateway, { importId: journalId, reason: "Wrong file", ...more });
const adviceOf = (refused) =>
  refused.then(
    () => [],
    ({ findings }) => findings.map(({ message }) => message),
  );
const timeline = (site, number) => timelineOf(site.gateway, { vn: vnOf(number) });
const standing = async (site, number) =>
  (await timeline(site, number)).decrees
    .filter((d) => !d.annulled)
    .map((d) => `${d.decreeId} ${d.endMonth} ${d.amount}`);
const toldTo = async (agency) =>
  (await contentsOf(agency, "mutation")).map(
    (m) => `${m.mutationReason} ${m.mutationDate} ${m.insuranceData.premium}`,
  );

/** The first two people are insured, and have a confirmed decree of 100 a month for 2026. */
async function confirmed() {
  const net = await exchange("2026-04-01");
  await insure(net.insurer, [insured(1), insured(2)]);
  await issue(net.agency, [year(1), year(2)]);
  await net.roundTrip();
  return net;
}

/** Closes 2026, and expects both sides to agree on the total. */
async function expectBilled(net, total) {
  net.on("2027-01-20");
  await net.roundTrip();
  expect(await bill(net.insurer, 2026)).toEqual({ [offices.agency]: total });
  await net.settle();
  expect((await differences(net.agency)).differences).toBe(0);
  for (const { gateway } of [net.agency, net.insurer])
    expect((await verify(gateway, {})).ok).toBe(true);
}

test("a register that is withdrawn before a run loses its changes, its new people and its mutations", async () => {
  const net = await confirmed();
  const { insurer } = net;
  const before = await registerOf(insurer.gateway, { vn: vnOf(1) });
  const renumbered = insured(2, {
    person: { ...inventedPerson(2), vn: vnOf(4) },
    previousVn: vnOf(2),
  });
  const wrong = await insure(insurer, [dead(1), insured(3), renumbered]);
  expect(wrong).toMatchObject({ added: 1, changed: 2, mutations: 1 });
  expect(await takeBack(insurer, wrong)).toMatchObject({
    withdrawn: 3,
    cancelled: 1,
    mutations: 0,
    findings: [],
  });
  const known = await Promise.all(
    [1, 3, 4].map((number) => registerOf(insurer.gateway, { vn: vnOf(number) })),
  );
  expect(known).toEqual([before, null, null]);
  expect((await timeline(insurer, 2)).otherVns).toEqual([]);
  expect(await takeBack(insurer, wrong)).toMatchObject({ withdrawn: 0, findings: [] });
  await expectBilled(net, "2400.00");
  expect(await toldTo(net.agency)).toEqual([]);
});

test("the right file after the wrong ones tells the canton only what is true", async () => {
  const net = await confirmed();
  const { insurer } = net;
  const dearer = { premium: "320", validFrom: "2026-07-01" };
  await insure(insurer, [dead(1), insured(2, dearer)]);
  expect(
    await insure(insurer, [dead(1, "2026-05-15"), insured(2, { ...dearer, premium: "330" })]),
  ).toMatchObject({
    ...{ cancelled: 2, mutations: 2 },
  });
  const right = await insure(insurer, [
    insured(1),
    insured(2, { ...dearer, premium: "330", canton: "ZH" }),
  ]);
  expect(right).toMatchObject({ changed: 2, cancelled: 1, mutations: 0 });
  await expectBilled(net, "2400.00");
  expect(await toldTo(net.agency)).toEqual(["6 2026-07-01 330.00"]);
});

test("where a false death has gone out, the canton sees that the cover goes on", async () => {
  const net = await confirmed();
  const { agency, insurer } = net;
  const wrong = await insure(insurer, [dead(1), dead(2, "2026-03-31")]);
  await net.roundTrip();
  // For one of them the canton has reacted, and no month of the decree is left to tell it on.
  await stopDecree(agency.gateway, { decreeId: "D2", stopMonth: "2026-03" });
  await net.roundTrip();
  net.on("2027-01-05");
  expect(await takeBack(insurer, wrong)).toMatchObject({
    withdrawn: 2,
    cancelled: 0,
    mutations: 2,
  });
  await net.roundTrip();
  const reactions = await listReactions(agency.gateway);
  expect(reactions.map(({ decreeId, detail }) => `${decreeId} ${detail.liftedEnd}`).sort()).toEqual(
    ["D1 2026-03-15", "D2 2026-03-31"],
  );
  expect(reactions[0].explanation).toContain("the cover goes on");
  expect((await timeline(agency, 1)).history).toMatchObject([
    { kind: "decree", state: "confirmed", premium: "300.00" },
    { kind: "mutation", reason: "2", state: "superseded" },
    { kind: "mutation", state: "received", liftedEnd: "2026-03-15" },
  ]);
  await expectBilled(net, "1500.00");
});

test("people on whom something later rests stay, and the warning names the step that frees them", async () => {
  const net = await confirmed();
  const { insurer } = net;
  const wrong = await insure(insurer, [dead(1), dead(2), insured(3)]);
  const later = await insure(insurer, [dead(2, "2026-03-20")]);
  await issue(net.agency, [year(3)]);
  await net.roundTrip();
  const partly = await takeBack(insurer, wrong);
  expect([partly.withdrawn, partly.kept, rulesOf(partly)]).toEqual([
    1,
    2,
    ["rp.built-upon", "rp.built-upon"],
  ]);
  expect(partly.findings[0].message).toContain(`Line ${later.journalId} of the journal`);
  await takeBack(insurer, later);
  expect(await takeBack(insurer, wrong)).toMatchObject({ withdrawn: 1, kept: 1 });
  expect(await adviceOf(takeBack(insurer, wrong))).toEqual([
    expect.stringContaining("Import the end"),
  ]);
  await expectBilled(net, "3600.00");
});

test("a register import of an earlier release is refused with the step that works", async () => {
  const net = await confirmed();
  const wrong = await insure(net.insurer, [dead(1)]);
  await net.insurer.sql("delete from rp_register_change");
  await net.insurer.sql("update rp_entry set journal_id = null");
  expect(await adviceOf(takeBack(net.insurer, wrong))).toEqual([
    expect.stringContaining("Import the right rows"),
  ]);
  expect(await insure(net.insurer, [insured(1)], { correct: "Alive" })).toMatchObject({
    cancelled: 1,
  });
  await expectBilled(net, "2400.00");
  expect(await toldTo(net.agency)).toEqual(["6 2026-03-16 300.00"]);
});

test("a sent import is annulled as a whole, and even that can be taken back before its run", async () => {
  const net = await exchange("2026-04-01");
  const { agency } = net;
  await insure(net.insurer, [insured(1), insured(2)]);
  const wrong = await issue(agency, [year(1), year(2), year(3)]);
  await net.roundTrip();
  expect(await adviceOf(takeBack(agency, wrong))).toEqual([expect.stringContaining("Add --annul")]);
  const annulment = await takeBack(agency, wrong, { annul: true });
  expect(annulment).toMatchObject({ withdrawn: 0, annulled: 2, sent: 0, findings: [] });
  expect(await takeBack(agency, annulment)).toMatchObject({ withdrawn: 2 });
  expect(await standing(agency, 1)).toEqual(["D1 2026-12 100.00"]);
  expect((await listJournal(agency.gateway)).at(-1)).toMatchObject({
    withdrawnBy: null,
    withdrawable: true,
  });

  const again = await takeBack(agency, wrong, { annul: true });
  await net.roundTrip();
  expect((await answersAt(agency)).slice(3)).toEqual(["stop D1: confirmed", "stop D2: confirmed"]);
  expect(await standing(net.insurer, 1)).toEqual([]);
  expect(await adviceOf(takeBack(agency, again))).toEqual([
    expect.stringContaining("Issue a new decree"),
  ]);
});

test("replacing an unsent decree withdraws it, and withdrawing the replacement brings it back", async () => {
  const net = await confirmed();
  const { agency } = net;
  const july = (number, id, amount) => decree(number, id, "2026-07", "2026-12", { amount });
  await replace(agency, [july(1, "E", "950"), july(2, "E", "950")]);
  const right = await replace(agency, [july(1, "E", "95"), july(2, "F", "95")]);
  expect(right).toMatchObject({ issued: 2, stopped: 2, withdrawn: 4 });
  await withdraw(agency.gateway, { decreeId: "F", reason: "950 was right" });
  await net.roundTrip();
  const sent = (await contentsOf(net.insurer, "decree")).slice(2);
  expect(sent.map(({ decreeId, amount }) => `${decreeId} ${amount}`)).toEqual([
    "E 95.00",
    "E 950.00",
  ]);
  expect(await standing(net.insurer, 2)).toEqual(["D2 2026-06 100.00", "E 2026-12 950.00"]);
  await expectBilled(net, "7470.00");
});

test("corrected names, corrected take-overs and queries can be taken back too", async () => {
  const net = await exchange("2026-04-01");
  const { agency, insurer } = net;
  await issue(agency, [year(1)]);
  const renamed = await issue(agency, [
    year(1, { person: { ...inventedPerson(1), firstName: "Wrong" } }),
  ]);
  expect(await takeBack(agency, renamed)).toMatchObject({ withdrawn: 1 });

  const query = [{ person: inventedPerson(1), beginMonth: "2026-01", endMonth: "2026-12" }];
  const ask = () => withRows(queryInsurers, agency, query, { to: [offices.insurer] });
  expect(await takeBack(agency, await ask())).toMatchObject({ withdrawn: 1, sent: 0 });
  expect((await previewBatch(agency.gateway)).bundles).toMatchObject([{ messageType: "5201" }]);
  const asked = await ask();
  await insure(insurer, [insured(1), insured(2)]);
  await net.roundTrip();
  expect(await contentsOf(insurer, "decree")).toMatchObject([{ person: inventedPerson(1) }]);
  expect((await timeline(agency, 1)).queryAnswers).toMatchObject([
    { insuranceData: { premium: "300.00" } },
  ]);
  expect(await adviceOf(takeBack(agency, asked))).toEqual([
    expect.stringContaining("Queries that have gone out"),
  ]);

  const old = (amount) => [
    decree(2, "A", "2025-01", "2026-12", {
      amount,
      recipientId: undefined,
      senderId: offices.agency,
    }),
  ];
  await withRows(takeOverDecrees, insurer, old("100"), { billedThrough: "2025" });
  const slip = await withRows(takeOverDecrees, insurer, old("10"), { correct: "Typo" });
  expect(await takeBack(insurer, slip)).toMatchObject({ withdrawn: 1 });
  expect(await bill(insurer, 2026, { dryRun: true })).toEqual({ [offices.agency]: "2400.00" });
});

test("the journal pages, and names each line's file or person", async () => {
  const { agency } = await exchange("2026-04-01");
  await issue(agency, [year(1), year(2)], { fileName: "April.xlsx" });
  await stopDecree(agency.gateway, { decreeId: "D1", stopMonth: "2026-06" });
  await withdraw(agency.gateway, { decreeId: "D2", reason: "Moved" });
  const [withdrawal, stop] = await listJournal(agency.gateway, { limit: 2 });
  const { officialName, firstName } = inventedPerson(1);
  expect(stop).toMatchObject({
    decreeId: "D1",
    vn: vnOf(1),
    name: `${officialName}, ${firstName}`,
  });
  expect(withdrawal).toMatchObject({ decreeId: "D2", vn: vnOf(2), withdrawable: false });
  expect(await listJournal(agency.gateway, { before: stop.id })).toMatchObject([
    { fileName: "April.xlsx", withdrawable: true },
  ]);
});
