import {
  applyRemedy,
  closeCase,
  findReceived,
  forwardForm,
  listCases,
  markSignatureSheet,
  searchMessages,
} from "@weibel/operations";
import { DAY } from "@weibel/runtime";
import { expect, test } from "vitest";
import { casesOf, doc, draft, network, refusedFor, sendFrom } from "../support/network.js";
import { office, participants, rulesOf } from "../support/office.js";
import { inventedInsuredPerson, offices, pairOf, sample } from "../support/samples.js";

const businessProcessId = "KQ7XM2PA-01";
const inProcess = (key, header = {}) => sample(key, { businessProcessId, ...header });
const states = async (site) => (await listCases(site.gateway)).map(({ state }) => state).join();
const search = async (site, query) =>
  (await searchMessages(site.gateway, { limit: 50, ...query })).items;
const forward = async (site, id, to, options) =>
  forwardForm(site.gateway, await findReceived(site.gateway, id), to, undefined, options);
const THIRD = "6-002000-1";

async function silentFund(settings = {}) {
  const net = await network({ fund: settings });
  net.sedex.fate = () => ({ silent: true });
  async function receipt(index, code) {
    await net.settle();
    await net.sedex.writeReceipt(net.sedex.carried[index].envelope, code);
    await net.settle();
  }
  return { ...net, receipt };
}

test("Suva's request is open until the fund answers, with the claim number from the case", async () => {
  const site = await office({ participants: [participants.fund] });
  const asking = { action: "5", businessCaseClosed: false, ourBusinessReferenceId: "26.555 01" };
  await site.receive(inProcess("2038-000001", asking));
  await site.receive(inProcess("2064-003301"));
  expect(await states(site)).toBe("open");
  const header = { recipientId: offices.suva, businessProcessId, attachment: [doc("01.02.03.09")] };
  const json = draft("2038-000002", header, { insuredPerson: inventedInsuredPerson(1) });
  const { message } = await sendFrom(site, json, { dryRun: true });
  expect(message.header.yourBusinessReferenceId).toBe("26.555 01");
  await sendFrom(site, json);
  expect(await states(site)).toBe("closed");
});

test("a new request or order opens a closed case again", async () => {
  const site = await office();
  for (const key of ["2021-000102", "2021-000101"]) await site.receive(inProcess(key));
  expect(await casesOf(site)).toEqual(["open: transfer, request"]);

  const seen = [];
  for (const [leading, header] of [
    ["02.07.11", {}],
    ["02.08.05.11", { businessCaseClosed: true }],
    ["02.03.04", {}],
    ["02.07.08", { messageDate: "2020-01-01T00:00:00Z" }],
    ["02.07.08", {}],
  ]) {
    const message = inProcess("2065-003501", header);
    message.header.attachment[0].documentType = leading;
    await site.receive(message);
    seen.push((await listCases(site.gateway))[0].state);
  }
  expect(seen).toEqual(["open", "closed", "closed", "closed", "open"]);
});

test("a transfer that fails says so, and its case is open until it is on its way again", async () => {
  const { fund, receipt, settle } = await silentFund();
  await fund.receive(sample("2021-000101", { messageId: "asked" }));
  await fund.stop();
  const reply = draft("", { attachment: [doc("01.01.01.02")] });
  const { packageId } = await sendFrom(fund, reply, { replyTo: "asked" });
  const standing = async () => {
    const [{ id, outcome, outcomeReason }] = await search(fund, { packageId });
    expect((await search(fund, { outcome })).map((found) => found.id)).toEqual([id]);
    return [outcome, outcomeReason, await states(fund)];
  };
  expect(await standing()).toEqual(["queued", null, "closed"]);
  await fund.start();
  await receipt(0, "301");
  expect(await standing()).toEqual(["failed", "301", "open"]);
  expect((await fund.cli("search", "--outcome", "failed")).stdout).toMatch(
    /^.*outgoing .*failed \(301\).*\n$/,
  );
  await applyRemedy(fund.gateway, "resend", packageId);
  await settle();
  expect(await standing()).toEqual(["sent", null, "closed"]);
  await receipt(1, "204");
  await applyRemedy(fund.gateway, "dismiss", packageId);
  expect(await standing()).toEqual(["failed", "204", "open"]);
  await receipt(1, "100");
  expect(await standing()).toEqual(["arrived", null, "closed"]);
  expect(await search(fund, { outcome: "delivered" })).toMatchObject([{ messageId: "asked" }]);
});

test("paper that has come stays received, and a signature sheet can be awaited", async () => {
  const site = await office();
  const mother = inProcess("2509-007500");
  mother.header.extension.hasPaperAttachments = true;
  await site.receive(mother);
  const [{ id }] = await listCases(site.gateway, { state: "open" });
  await closeCase(site.gateway, id);
  await site.receive(inProcess("2509-007510"));
  expect(await listCases(site.gateway)).toMatchObject([{ state: "closed", paperToCome: [] }]);

  expect(await markSignatureSheet(site.gateway, { case: id, state: "awaited" })).toMatchObject({
    state: "open",
    paperToCome: [],
  });
  const scanned = `*${businessProcessId}*`;
  const { stdout } = await site.cli(
    "cases",
    "signature-sheet",
    "arrived",
    scanned,
    "--form",
    "S318.750",
  );
  expect(stdout).toMatch(/^open .*318.750: arrived.*318.751: awaited/s);
  expect((await markSignatureSheet(site.gateway, { case: scanned, state: "arrived" })).state).toBe(
    "closed",
  );
});

test("a form whose companion was forwarded is held, and can only follow it", async () => {
  const { fund } = await silentFund();
  await fund.receive(inProcess("2509-007500", { messageId: "mother" }));
  expect(await refusedFor(forward(fund, "mother", offices.insurer))).toEqual(["role.recipient"]);
  await forward(fund, "mother", THIRD);
  await fund.receive(inProcess("2509-007510", { messageId: "employer" }));
  expect(await fund.delivered()).toHaveLength(1);
  expect((await fund.notices()).at(-1)).toMatchObject({
    type: "form.held",
    reason: "apart",
    belongsAt: THIRD,
  });
  expect((await fund.status()).heldForms[0].reason).toContain(THIRD);
  expect(await refusedFor(forward(fund, "employer", offices.otherFund))).toEqual([
    "forward.target",
  ]);
  expect(rulesOf(await forward(fund, "employer", THIRD))).toEqual([]);
});

test("a rule does not part forms, and a person who does is told", async () => {
  const rules = [{ name: "employers", when: { form: "318.751" }, forward: THIRD }];
  const { fund } = await silentFund({ forwarding: { rules } });
  await fund.receive(inProcess("2509-007500"));
  await fund.receive(inProcess("2509-007510", { messageId: "employer" }));
  expect(await search(fund, { outcome: "held" })).toMatchObject([{ messageId: "employer" }]);
  expect(rulesOf(await forward(fund, "employer", "4-78-1"))).toEqual([
    "role.unknown",
    "forward.apart",
  ]);

  await fund.drop(
    await pairOf(
      ["2509-007500", "2509-007510"].map((key) => sample(key, { businessProcessId: "P2" })),
    ),
  );
  await fund.idle();
  expect(await search(fund, { outcome: "held" })).toMatchObject([{ subMessageType: "007500" }]);
});

test("a forwarding that was dismissed without a receipt may have arrived", async () => {
  const { fund, clock, settle, receipt } = await silentFund();
  for (const messageId of ["a", "b"]) await fund.receive(sample("2504-003700", { messageId }));
  const sendings = [];
  for (const id of ["a", "b"]) {
    sendings.push((await forward(fund, id, THIRD)).packageId);
    await settle();
  }
  clock.advance(60 * DAY);
  await expect
    .poll(async () => (await fund.sql("select from transmission where flags <> '{}'")).length)
    .toBe(2);
  for (const id of sendings) await applyRemedy(fund.gateway, "dismiss", id);
  expect(await search(fund, { outcome: "sent" })).toHaveLength(2);
  expect(await refusedFor(forward(fund, "a", offices.otherFund))).toEqual(["forward.message"]);

  await receipt(0, "204");
  expect(await states(fund)).toBe("closed,open");
  await forward(fund, "a", offices.otherFund);
  await forward(fund, "b", offices.otherFund, { unconfirmed: true });
  expect(await states(fund)).toBe("closed,closed");
});
