import { rename } from "node:fs/promises";
import { applyRemedy, closeCase, listCases, readWorkList } from "@weibel/operations";
import { answerRequests, queryPremiums } from "@weibel/rp";
import { expect, test } from "vitest";
import { doc, draft, network, sendFrom } from "../support/network.js";
import { install, office, participants } from "../support/office.js";
import { decree, exchange, insure, insured, issue, vnOf } from "../support/rp.js";
import { inventedInsuredPerson, offices, pairOf, sample } from "../support/samples.js";
import { clientOf, holdForms, outcomeOf, tokenFor } from "./client.js";

const linesOf = async (site) =>
  (await readWorkList(site.gateway, { limit: 20 })).groups.flatMap(({ items }) => items);
const stepsOf = async (site) =>
  (await linesOf(site)).map(({ kind, nextStep }) => `${kind}: ${nextStep}`);
const answer = (site, replyTo, leading) =>
  sendFrom(site, draft("", { attachment: [doc(leading)] }), { replyTo });

test("a request is listed until its answer is on its way, and has one line when that fails", async () => {
  const { fund, sedex, settle } = await network({ fund: {} });
  await fund.receive(sample("2021-000101", { messageId: "asked" }));
  await fund.receive(sample("2021-000102"));
  expect(await linesOf(fund)).toMatchObject([
    {
      ...{ kind: "request", nextStep: "reply", messageId: "asked", partnerId: offices.otherFund },
      person: { officialName: "Chappuis", vn: vnOf(1) },
      since: fund.clock.now().toISOString(),
    },
  ]);

  sedex.fate = () => ({ refuse: "301" });
  const { packageId } = await answer(fund, "asked", "01.01.01.02");
  await settle();
  expect(await linesOf(fund)).toMatchObject([
    { kind: "failed", nextStep: "resend", reasons: ["301"], person: { vn: vnOf(1) } },
  ]);
  await applyRemedy(fund.gateway, "dismiss", packageId);
  expect(await linesOf(fund)).toMatchObject([{ kind: "request" }]);
  await applyRemedy(fund.gateway, "reopen", packageId);
  expect(await linesOf(fund)).toMatchObject([{ kind: "failed" }]);
  sedex.fate = () => ({ silent: true });
  await applyRemedy(fund.gateway, "resend", packageId);
  await settle();
  expect(await linesOf(fund)).toEqual([]);
});

test("a case that opens again lists only its new request, and closing it by hand ends that", async () => {
  const site = await office({ participants: [participants.fund] });
  const asking = (messageId) => sample("2021-000101", { messageId, businessProcessId: "P" });
  await site.receive(asking("first"));
  await answer(site, "first", "01.01.01.02");
  await site.receive(asking("second"));
  expect(await linesOf(site)).toMatchObject([{ messageId: "second" }]);
  await closeCase(site.gateway, (await listCases(site.gateway))[0].id);
  await site.receive(asking("third"));
  expect(await linesOf(site)).toMatchObject([{ messageId: "third" }]);
});

test("rework hands the turn back, and a mandate stays open past an interim report", async () => {
  const { ivOffice, ivAbroad, settle } = await network({ ivOffice: {}, ivAbroad: {} });
  const turns = async () => {
    await settle();
    return [(await linesOf(ivOffice)).length, (await linesOf(ivAbroad)).length];
  };
  const decision = { attachment: [doc("02.08.05.11"), doc("02.03.04")] };
  const about = (number) => ({ insuredPerson: inventedInsuredPerson(number) });
  const request = await sendFrom(ivOffice, draft("2072-000101", decision, about(1)));
  expect(await turns()).toEqual([0, 1]);
  const rework = await answer(ivAbroad, request.messageId, "02.08.05.11");
  expect(await turns()).toEqual([1, 0]);
  const again = await sendFrom(ivOffice, draft("", decision), { replyTo: rework.messageId });
  expect(await turns()).toEqual([0, 1]);
  await answer(ivAbroad, again.messageId, "02.03.04.01");

  const order = { recipientId: offices.ivAbroad, attachment: [doc("02.07.11")] };
  const mandate = await sendFrom(ivOffice, draft("2065-003501", order, about(2)));
  expect(await turns()).toEqual([0, 1]);
  await answer(ivAbroad, mandate.messageId, "02.07.02");
  expect(await turns()).toEqual([0, 1]);
  await answer(ivAbroad, mandate.messageId, "02.07.02.02");
  expect(await turns()).toEqual([0, 0]);
});

test("premium reduction lists what no run answers, what is overdue, and what needs a reaction", async () => {
  const net = await exchange("2026-02-02", { insurer: { rp: { answers: "manual" } } });
  const { agency, insurer } = net;
  await issue(agency, [decree(1, "V1", "2026-01", "2026-12")]);
  await net.run(agency);
  const [request] = await linesOf(insurer);
  expect(request).toMatchObject({
    nextStep: "answer",
    dueDate: "2026-02-16",
    person: { vn: vnOf(1) },
  });
  expect(await linesOf(agency)).toEqual([]);

  net.on("2026-02-17");
  expect(await stepsOf(agency)).toEqual(["overdue: remind"]);
  expect(await stepsOf(insurer)).toEqual(["unanswered: answer"]);
  insurer.config.rp.answers = "automatic";
  expect(await stepsOf(insurer)).toEqual(["unanswered: import-register"]);
  await insure(insurer, [insured(2)]);
  expect(await stepsOf(insurer)).toEqual(["overdue: run-batch"]);

  const cells = { messageId: request.messageId, answer: "reject", reason: "5" };
  await answerRequests(insurer.gateway, { cells });
  for (const site of [insurer, agency]) await net.run(site);
  expect(await linesOf(insurer)).toEqual([]);
  expect(await linesOf(agency)).toMatchObject([
    { kind: "reaction", reasons: ["decree-rejected", "5"], partnerId: offices.insurer },
  ]);
});

test("a premium query waits only for the register, also where answers are manual", async () => {
  const net = await exchange("2026-02-02", { insurer: { rp: { answers: "manual" } } });
  const { agency, insurer } = net;
  await queryPremiums(agency.gateway, { year: "2026", to: [offices.insurer] });
  await net.settle();
  expect(await stepsOf(insurer)).toEqual(["unanswered: import-register"]);
  await insure(insurer, [insured(1)]);
  expect(await stepsOf(insurer)).toEqual([]);
  net.on("2026-02-17");
  expect(await stepsOf(insurer)).toEqual(["overdue: run-batch"]);
});

test("a decree that never arrived is to be issued anew, and one that lacks its premium waits for that", async () => {
  const net = await exchange("2026-02-02");
  const { agency, insurer, sedex } = net;
  const capped = (decreeId) => [decree(1, decreeId, "2026-01", "2026-12", { limitation: true })];
  await insure(insurer, [insured(1, { validFrom: "2026-02-01" })]);
  await issue(agency, capped("V1"));
  sedex.fate = () => ({ refuse: "301" });
  await net.run(agency);
  const [{ id }] = await linesOf(agency);
  await applyRemedy(agency.gateway, "dismiss", id);
  sedex.fate = () => undefined;
  await net.run(agency);
  expect(await linesOf(agency)).toMatchObject([
    { nextStep: "issue-anew", reasons: ["not-sent"], person: { vn: vnOf(1) } },
  ]);

  await issue(agency, capped("V2"));
  await net.roundTrip();
  expect(await linesOf(agency)).toEqual([]);
  net.on("2026-02-17");
  expect(await linesOf(insurer)).toMatchObject([
    { nextStep: "import-premium", dueDate: "2026-02-16", person: { vn: vnOf(1) } },
  ]);
  await insure(insurer, [insured(1, { validFrom: "2026-01-01" })]);
  await net.run(insurer);
  expect(await linesOf(insurer)).toEqual([]);
});

test("the status has the same lines without the people, and only the work list is audited", async () => {
  const receiving = { reject: ["value.invalid"] };
  const site = await office({ participants: [participants.fund], receiving, ...holdForms });
  const withPaper = sample("2509-007500");
  withPaper.header.extension.hasPaperAttachments = true;
  for (const message of [sample("2021-000101"), withPaper, sample("2504-003700")]) {
    await site.receive(message);
  }
  await site.receive(sample("2021-000101", { messageDate: "never" }));
  await site.receive(sample("2021-000101", { recipientId: "6-099000-1" }));
  await site.sql(
    "insert into work (queue, subject, failures, last_error, offer_at) values ('deliver', 'x', 2, 'ENOSPC', 'infinity')",
  );
  expect(await stepsOf(site)).toEqual([
    ...["request: reply", "paper: await-paper", "rejected: tell-sender", "held: forward"],
    ...["stuck: mend-worker", "stranded: check-recipient"],
  ]);

  const api = await clientOf(site, "reader");
  const [status, list] = [await api.get("/status"), await api.get("/attention/work-list")];
  const nameless = ({ items, ...group }) => ({
    ...group,
    items: items.map(({ person, ...line }) => line),
  });
  expect(status.json.workList).toEqual(list.json.groups.map(nameless));
  expect(await site.sql("select action, cardinality(subjects) from audit")).toEqual([
    { action: "attention.work-list", cardinality: 4 },
  ]);
  const { stdout } = await site.cli("status");
  expect(stdout).toMatch(
    /Open requests \(1\)\n.*partner 6-012000-1, for \d+ minutes?\n +Next: weibel send/,
  );
  expect(stdout + status.text).not.toMatch(new RegExp(`Chappuis|${vnOf(1)}`));
});

test("the work list needs a token, and shows nothing of another participant", async () => {
  const site = await office(holdForms);
  for (const key of ["2021-000101", "2504-003700"]) await site.receive(sample(key));
  const [ours, theirs] = [
    await tokenFor(site, "reader", [offices.fund]),
    await tokenFor(site, "operator", [offices.suva]),
  ];
  const pages = ["/attention", "/attention/request", "/attention/held"];
  for (const path of ["/api/v1/attention/work-list", ...pages]) {
    const seenWith = async (token?) => {
      const headers = token && { authorization: `Bearer ${token}` };
      const response = await fetch(site.url + path, { headers, redirect: "manual" });
      return [response.ok, (await response.text()).includes("Chappuis")];
    };
    expect([await seenWith(ours), await seenWith(theirs), await seenWith()], path).toEqual([
      [true, true],
      [true, false],
      [false, false],
    ]);
  }
});

test("each kind is paged by itself, oldest first, and a wrong cursor is no failure", async () => {
  const site = await office(holdForms);
  for (const messageId of ["a", "b", "c"]) {
    await site.receive(sample("2021-000101", { messageId }));
    await site.receive(sample("2504-003700", { messageId }));
  }
  const api = await clientOf(site);
  const groups = async (query) => (await api.get(`/attention/work-list?${query}`)).json.groups;
  const firstPages = await groups("limit=2");
  expect(firstPages.map(({ kind }) => kind)).toEqual(["request", "held"]);
  for (const { kind, count, items, nextCursor } of firstPages) {
    const [rest] = await groups(`kind=${kind}&cursor=${nextCursor}`);
    const ids = [...items, ...rest.items].map(({ messageId }) => messageId);
    expect([count, ids, rest.nextCursor]).toEqual([3, ["a", "b", "c"], null]);
    expect(await groups(`kind=${kind}&cursor=z'`)).toHaveLength(1);
  }
  expect(await groups("kind=held&reason=apart")).toEqual([]);
  expect(outcomeOf(await api.get("/attention/work-list?cursor=1"))).toBe("400 invalid");
});

test("stranded mail is shown to those whose business it is, and an unreadable inbox to all", async () => {
  const site = await install({
    participants: [{ ...participants.fund, takes: ["2053"] }, participants.suva],
  });
  for (const recipientId of [offices.fund, offices.fund, "6-099000-1"]) {
    await site.drop(await pairOf([sample("2021-000101", { recipientId })]));
  }
  const { url } = await site.start("api");
  const seenBy = async (ids?) => {
    const { json } = await (await clientOf({ ...site, url }, "reader", ids)).get(
      "/attention/work-list",
    );
    const lines = json.groups.flatMap(({ items }) => items);
    return lines.map((line) => `${line.reasons[0]} ${line.count} ${line.partnerId}`).sort();
  };
  expect(await seenBy()).toEqual(["not-taken 2 6-012000-1", "other-id 1 6-012000-1"]);
  expect(await seenBy([offices.fund])).toEqual(["not-taken 2 6-012000-1"]);
  expect(await seenBy([offices.suva])).toEqual([]);
  await rename(site.config.sedex.inbox, `${site.config.sedex.inbox}-gone`);
  expect(await seenBy([offices.suva])).toEqual(["unreadable null null"]);
});
