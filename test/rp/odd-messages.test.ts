import { rm } from "node:fs/promises";
import { findPackage } from "@weibel/ledger";
import { verify } from "@weibel/operations";
import {
  answerRequests,
  listDeadlines,
  readRun,
  requestRun,
  sendInventory,
  sendStatement,
} from "@weibel/rp";
import { expect, test } from "vitest";
import { entriesFor } from "../../packages/rules/test/support/messages.js";
import { expectValidTraffic, refusedFor } from "../support/network.js";
import { install, participants, rulesOf, testClock } from "../support/office.js";
import { ownXml, pairOfXml } from "../support/own-xsds.js";
import {
  answersAt,
  decree,
  exchange,
  insure,
  insured,
  issue,
  noon,
  noticesOf,
  unscheduled,
} from "../support/rp.js";
import { inventedPerson, offices, pairOf, sample } from "../support/samples.js";

const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);

test("a message from the ends of the calendar is answered like any other", async () => {
  const net = await exchange("2026-06-15");
  await insure(net.insurer, [insured(1)]);
  for (const [index, day] of ["0001-01-01", "0026-06-15", "9999-12-31"].entries()) {
    const header = { messageDate: `${day}T23:30:00Z`, businessProcessId: `${index + 1}` };
    const { recipientId: _, ...terms } = year(index + 1);
    await net.insurer.receive({ ...sample("5201-000101", header), content: { decree: terms } });
  }
  await net.run(net.insurer);
  expect(await answersAt(net.agency)).toEqual(["D1: 2", "D2: 2", "D3: 1"]);
});

test("a mutation that references our decree does not count as its answer", async () => {
  const net = await exchange("2026-06-15");
  await issue(net.agency, [year(1)]);
  await net.run(net.agency);
  const [{ messageId }] = await listDeadlines(net.agency.gateway);
  await net.agency.receive(sample("5211-000301", { referenceMessageId: messageId }));
  expect(await net.run(net.agency)).toMatchObject({ processed: 1 });
  expect(await listDeadlines(net.agency.gateway)).toMatchObject([{ messageId }]);
});

test("a sender whose messages cannot be processed stops nobody else", async () => {
  const net = await exchange("2027-01-10");
  const { agency, insurer } = net;
  await insure(insurer, [insured(1)]);
  await sendStatement(insurer.gateway, { year: "2026", to: [offices.agency] });
  await net.settle();
  const [{ id }] = await agency.sql("select id from package where message_type = '5214'");
  const { archive, ledger } = agency.gateway;
  await rm(archive.dataPathOf(await findPackage(ledger.db, id)));
  await issue(agency, [year(1)]);
  expect(await net.run(agency)).toMatchObject({
    bundles: [{ messages: 1 }],
    failures: [{ recipientId: offices.insurer, messageType: null, messages: 1 }],
  });
  expect(await noticesOf(agency, "rp.")).toMatchObject([{ type: "rp.processing-failed" }]);
});

test("a run for a participant who has left the config ends", async () => {
  const site = await install({
    participants: [participants.agency, participants.insurer],
    ...unscheduled(),
  });
  const id = await requestRun(site.gateway, { as: offices.insurer });
  site.config.participants.pop();
  await site.start("process-rp", "batch-rp-daily");
  await expect.poll(async () => (await readRun(site.gateway, id)).state).toBe("done");
});

test("an answer that is quicker than process-rp is not taken for a repeat", async () => {
  const net = await exchange("2026-06-15", { insurer: { rp: { answers: "manual" } } });
  const { agency, insurer } = net;
  await insurer.stop();
  await insurer.start("ingest", "validate", "deliver");
  await issue(agency, [year(1)]);
  await requestRun(agency.gateway);
  await expect.poll(() => insurer.delivered()).toHaveLength(1);
  const [{ header }] = await insurer.delivered();
  const cells = { messageId: header.messageId, answer: "reject", reason: "5" };
  expect(await answerRequests(insurer.gateway, { cells })).toMatchObject({ answered: 1 });

  // An inventory asks for no answer, so it does not wait for one.
  await insurer.start("process-rp", "batch-rp-daily", "dispatch", "respond-within-14-days");
  net.on("2026-06-16");
  const inventory = { inventoryDate: "15.06.2026", beginDate: "01.2026", endDate: "12.2026" };
  await sendInventory(agency.gateway, inventory);
  await net.settle();
  expect(await net.run(insurer)).toMatchObject({ waiting: 0 });
  expect(await answersAt(agency)).toEqual(["D1: 5"]);
  expect(await listDeadlines(insurer.gateway)).toEqual([]);
});

test("a character that XML cannot carry is refused at the import", async () => {
  const clock = testClock(noon("2026-06-15"));
  const site = await install({ participants: [participants.agency] }, { clock });
  for (const officialName of ["Zum\u0000bühl", "Zum\u001abühl", "Zum\ud800bühl"]) {
    const row = year(1, { person: { ...inventedPerson(1), officialName } });
    expect(await refusedFor(issue(site, [row]))).toEqual(["value.invalid"]);
  }
});

test("a decree with an impossible address is decided, and one with an impossible amount is not", async () => {
  const net = await exchange("2026-06-15");
  await insure(net.insurer, [insured(1), insured(2)]);
  for (const [number, change] of [
    [1, (terms) => Object.assign(terms.person, { address: { swissZipCode: "79539" } })],
    [2, (terms) => Object.assign(terms, { amount: "viel" })],
  ]) {
    const { recipientId: _, ...terms } = structuredClone(year(number));
    change(terms);
    const message = {
      ...sample("5201-000101", { businessProcessId: `${number}` }),
      content: { decree: terms },
    };
    await net.insurer.drop(await pairOf([message], entriesFor(message)));
    await net.insurer.idle();
  }
  await net.run(net.insurer);
  expect(await answersAt(net.agency)).toEqual(["D1: confirmed"]);
  expect((await net.agency.delivered()).flatMap(rulesOf)).toEqual([]);
  expect((await net.insurer.status()).messages).toMatchObject({ accepted: 1, rejected: 1 });
  await expectValidTraffic(net.sedex);
});

test("with rp.books off, a decree is delivered, and neither booked nor answered", async () => {
  const net = await exchange("2026-06-15", { insurer: { rp: { books: false } } });
  await insure(net.insurer, [insured(1)]);
  await issue(net.agency, [year(1)]);
  await net.roundTrip();
  expect(await net.insurer.delivered()).toHaveLength(1);
  expect([await answersAt(net.agency), await listDeadlines(net.insurer.gateway)]).toEqual([[], []]);
  expect((await verify(net.insurer.gateway, {})).ok).toBe(true);
});

test("a premium-reduction type that the books do not know is delivered, and holds up no run", async () => {
  const net = await exchange("2026-06-15");
  await insure(net.insurer, [insured(1)]);
  const addressing = { senderId: offices.agency, recipientId: offices.insurer };
  for (const [messageType, subMessageType] of [
    ["5205", "000101"],
    ["5201", "000999"],
  ]) {
    const xml = ownXml({ ...addressing, messageType, subMessageType, businessProcessId: "7" });
    await net.insurer.drop(await pairOfXml([xml], { ...addressing, messageType }));
  }
  await issue(net.agency, [year(1)]);
  await net.roundTrip();
  expect(await answersAt(net.agency)).toEqual(["D1: confirmed"]);
  expect(await net.insurer.delivered()).toHaveLength(3);
});
