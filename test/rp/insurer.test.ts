import {
  answerRequests,
  isRunSent,
  listDeadlines,
  queryInsurers,
  requestRun,
  sendInventory,
  sendStatement,
  stopDecree,
  timelineOf,
} from "@weibel/rp";
import { sql } from "kysely";
import { expect, test } from "vitest";
import { refusedFor } from "../support/network.js";
import { rulesOf } from "../support/office.js";
import {
  answersAt,
  contentsOf,
  decree,
  exchange,
  insure,
  insured,
  issue,
  noticesOf,
  recordsOf,
  replace,
  run,
  vnOf,
  withRows,
} from "../support/rp.js";
import { inventedPerson, offices, sample } from "../support/samples.js";

const year = (number, id = `D${number}`) => decree(number, id, "2026-01", "2026-12");
const ask = (agency, numbers) =>
  withRows(
    queryInsurers,
    agency,
    numbers.map((number) => ({
      person: inventedPerson(number),
      beginMonth: "2025-01",
      endMonth: "2026-12",
    })),
    { to: [offices.insurer] },
  );

test("with a register that was never filled, requests wait", async () => {
  const net = await exchange("2026-06-15");
  const { agency, insurer } = net;
  await issue(agency, [year(1)]);
  await net.run(agency);
  expect(await net.run(insurer)).toMatchObject({ processed: 0, waiting: 1, bundles: [] });
  expect(await refusedFor(sendStatement(insurer.gateway, { year: "2025" }))).toEqual([
    "rp.register-empty",
  ]);
  await insure(insurer, [insured(1)]);
  expect(await net.run(insurer)).toMatchObject({ processed: 1, waiting: 0 });
  expect(await answersAt(agency)).toEqual(["D1: confirmed"]);
  const [request] = await insurer.delivered();
  const { messageId, businessProcessId } = request.header;
  expect((await agency.delivered())[0].header).toMatchObject({
    referenceMessageId: messageId,
    businessProcessId,
    action: "6",
  });
  expect(await noticesOf(insurer, "rp.")).toMatchObject([
    { type: "rp.decree-confirmed", messageId },
  ]);
});

test("messages are processed by number across bundles and replicas, and a late one is flagged", async () => {
  const net = await exchange("2026-06-15");
  const { agency, insurer } = net;
  await insurer.start("process-rp", "batch-rp-daily");
  await insure(insurer, [insured(1), insured(2)]);
  const message = (businessProcessId, { recipientId: _, ...terms }, stopMonth?) => ({
    ...sample(
      stopMonth ? "5201-000201" : "5201-000101",
      { businessProcessId },
      { now: net.clock.now() },
    ),
    content: stopMonth ? { stop: { decree: terms, stopMonth } } : { decree: terms },
  });
  // As text, or as floats, these numbers sort otherwise.
  await insurer.receive(message("100000000000000001", decree(1, "B", "2026-07", "2026-12")));
  await insurer.receive(message("100000000000000000", year(1, "A"), "2026-06"));
  await insurer.receive(message("99", year(1, "A")));
  const runs = await Promise.all([run(insurer), run(insurer), run(insurer)]);
  expect(runs.reduce((sum, { processed }) => sum + processed, 0)).toBe(3);
  await insurer.receive(message("98", year(2, "C")));
  await net.run(insurer);
  expect(await answersAt(agency)).toEqual([
    "A: confirmed",
    "stop A: confirmed",
    "B: confirmed",
    "C: confirmed",
  ]);
  expect(await noticesOf(insurer, "rp.out-of-sequence")).toMatchObject([{ number: "98" }]);
});

test("test deliveries are answered as tests, and leave the production ledger alone", async () => {
  const net = await exchange("2026-06-15");
  const { agency, insurer } = net;
  await insure(insurer, [insured(1)]);
  const trial = sample("5201-000101", { testDeliveryFlag: true }, { now: net.clock.now() });
  await insurer.receive(trial);
  await issue(agency, [year(1, trial.content.decree.decreeId)]);
  await net.roundTrip();
  const answers = (await agency.deliveries()).map(({ messages }) =>
    messages.map((m) => [m.test, ...Object.keys(m.content)]),
  );
  expect(answers.sort().reverse()).toEqual([
    [[true, "decreeConfirmation"]],
    [[undefined, "decreeConfirmation"]],
  ]);
  for (const test of [true, false]) {
    expect((await timelineOf(insurer.gateway, { vn: vnOf(1), test })).history).toHaveLength(1);
  }
});

test("a query gets one answer for each contract, and none for a stranger", async () => {
  const net = await exchange("2026-06-15");
  const { agency, insurer } = net;
  await insure(insurer, [
    insured(1, { contractStartDate: "2026-01-01", premium: "320", franchise: "300" }),
    insured(1, { contractEndDate: "2025-03-31" }),
    insured(2, { contractEndDate: "2024-12-31" }),
  ]);
  await ask(agency, [1, 2, 3]);
  await net.roundTrip();
  expect(
    (await contentsOf(agency, "insuranceQueryResult")).map(({ insuranceData }) => insuranceData),
  ).toEqual([
    {
      premium: "300.00",
      accident: true,
      contractStartDate: "2000-01-01",
      contractEndDate: "2025-03-31",
    },
    { premium: "320.00", accident: true, contractStartDate: "2026-01-01" },
  ]);
  expect(await listDeadlines(insurer.gateway)).toEqual([]);
  expect(await listDeadlines(agency.gateway)).toMatchObject(
    Array(2).fill({ dueDate: "2026-06-22", overdue: false }),
  );
  net.on("2026-06-23");
  await expect.poll(() => noticesOf(agency, "deadline.lapsed")).toHaveLength(2);
  expect((await noticesOf(agency, "deadline.")).map(({ type }) => type).sort()).toEqual([
    "deadline.cleared",
    "deadline.lapsed",
    "deadline.lapsed",
  ]);
});

test("a change sends one mutation for each decree, and supplementary data only on request", async () => {
  const net = await exchange("2026-11-15");
  const { agency, insurer } = net;
  await insure(insurer, [insured(1, { franchise: "300" })]);
  await issue(agency, [
    decree(1, "Old", "2025-01", "2025-12"),
    year(1, "Now"),
    decree(1, "Next", "2027-01", "2027-12"),
  ]);
  await net.roundTrip();
  expect(
    await insure(insurer, [insured(1, { franchise: "2500", validFrom: "01.2026" })]),
  ).toMatchObject({ changed: 1, mutations: 0 });
  const raised = [insured(1, { premium: "333.30", franchise: "2500", validFrom: "12.2026" })];
  expect(await insure(insurer, raised)).toMatchObject({ changed: 1, mutations: 2 });
  expect(await insure(insurer, raised)).toMatchObject({ unchanged: 1, mutations: 0 });
  await net.run(insurer);
  insurer.config.partners.push({ id: offices.agency, supplementaryData: true });
  await insure(insurer, [
    insured(1, { premium: "333.30", franchise: "500", validFrom: "01.2027" }),
  ]);
  await net.run(insurer);
  const mutations = (await agency.delivered()).flatMap(({ header, content: { mutation: m } }) =>
    m
      ? [
          [
            header.businessProcessId,
            m.decreeId,
            m.mutationReason,
            m.mutationDate,
            m.insuranceData.franchise,
          ],
        ]
      : [],
  );
  expect(mutations).toEqual([
    ["1", "Now", "6", "2026-12-01", undefined],
    ["2", "Next", "6", "2026-12-01", undefined],
    ["3", "Next", "6", "2027-01-01", "500.00"],
  ]);
  expect(await listDeadlines(agency.gateway)).toEqual([]);
});

test("the inventory lists the canton's insured as known on the reference day", async () => {
  const net = await exchange("2026-03-01");
  const { agency, insurer } = net;
  await insure(insurer, [
    insured(1),
    insured(2, { canton: "ZH" }),
    insured(3, { canton: "" }),
    insured(4, { contractEndDate: "2025-12-31" }),
  ]);
  net.on("2026-03-02");
  await insure(insurer, [insured(1, { premium: "1" }), insured(5)]);
  const inventory = { inventoryDate: "2026-03-01", beginDate: "2026-01-01", endDate: "2026-12-31" };
  const result = await sendInventory(insurer.gateway, { ...inventory, to: [offices.agency] });
  await net.settle();
  expect(rulesOf(result)).toEqual(["rp.canton-unknown"]);
  expect(await recordsOf(agency, result.lists[0].messageId)).toMatchObject([
    { person: inventedPerson(1), insuranceData: { premium: "300.00" } },
  ]);
  expect(await refusedFor(sendInventory(insurer.gateway, { ...inventory, to: ["4-1-1"] }))).toEqual(
    ["rp.partner"],
  );
});

test("answers can be left to the business application, which must keep to the sequence", async () => {
  const net = await exchange("2026-06-15", { insurer: { rp: { answers: "manual" } } });
  const { agency, insurer } = net;
  await insure(insurer, [insured(1)]);
  await issue(agency, [year(1, "A"), year(2), year(3)]);
  await replace(agency, [decree(1, "B", "2026-07", "2026-12")]);
  await stopDecree(agency.gateway, { decreeId: "D3", stopMonth: "2026-02" });
  await ask(agency, [2, 4]);
  await net.run(agency);
  expect(await net.run(insurer)).toMatchObject({ processed: 0, waiting: 8 });
  const ids = (await insurer.delivered())
    .map(({ header }) => header)
    .sort((a, b) => a.businessProcessId - b.businessProcessId);
  const [a, d2, d3, stopA, b, stopD3, known, stranger] = ids.map(({ messageId }) => messageId);
  const one = (messageId, answer, more = {}) =>
    answerRequests(insurer.gateway, { cells: { messageId, answer, ...more } });

  expect(await refusedFor(one(stopA, "confirm"))).toEqual(["rp.answer"]);
  expect(await refusedFor(one(d2, "confirm"))).toEqual(["rp.answer"]);
  expect(await refusedFor(one(d3, "reject", { reason: "7" }))).toEqual(["rp.answer"]);
  expect(await refusedFor(one(d3, "reject", { reason: "4" }))).toEqual(["rp.reason-detail"]);
  expect(await refusedFor(one("never-seen", "confirm"))).toEqual(["rp.answer"]);
  expect(await one(a, "confirm")).toMatchObject({ answered: 1 });
  const overlapping = [
    { messageId: stopA, answer: "reject", reason: "1" },
    { messageId: b, answer: "confirm" },
  ];
  expect(await refusedFor(withRows(answerRequests, insurer, overlapping))).toEqual(["rp.overlap"]);

  const own = {
    premium: "410,50",
    accident: "nein",
    contractStartDate: "01.01.2026",
    franchise: "300",
  };
  const rows = [
    { messageId: b, answer: "confirm" },
    { messageId: stopD3, answer: "reject", reason: "1" },
    { messageId: stopA, answer: "confirm" },
    { messageId: d2, answer: "confirm", ...own },
    { messageId: d3, answer: "reject", reason: "4", newInsurance: "8" },
    { messageId: known, answer: "confirm", ...own },
    { messageId: stranger, answer: "none" },
  ];
  expect(await withRows(answerRequests, insurer, rows)).toMatchObject({
    answered: 7,
    unchanged: 0,
  });
  expect(await withRows(answerRequests, insurer, rows)).toMatchObject({
    answered: 0,
    unchanged: 7,
  });
  expect(await refusedFor(one(a, "reject", { reason: "5" }))).toEqual(["rp.answer"]);
  await net.run(insurer);
  expect(await answersAt(agency)).toEqual([
    "A: confirmed",
    "D2: confirmed",
    "D3: 4",
    "stop A: confirmed",
    "B: confirmed",
    "stop D3: 1",
  ]);
  const insuranceData = { premium: "410.50", accident: false, contractStartDate: "2026-01-01" };
  expect(await contentsOf(agency, "insuranceQueryResult")).toEqual([
    { person: inventedPerson(2), insuranceData },
  ]);
  expect(await listDeadlines(insurer.gateway)).toEqual([]);
});

test("pages that are decided while others are written see each other's answers and numbers", async () => {
  const net = await exchange("2026-06-15");
  const numbers = Array.from({ length: 2200 }, (_, index) => index + 1);
  // One in a hundred has a new premium in July, and so gets a mutation.
  const raised = numbers.filter((number) => number % 100 === 0);
  await insure(net.insurer, [
    ...numbers.map((number) => insured(number)),
    ...raised.map((number) => insured(number, { premium: "320", validFrom: "07.2026" })),
  ]);
  const issueFor = (some) =>
    issue(
      net.agency,
      some.map((number) => decree(number, `D${number}`, "2026-01", "2026-12")),
    );
  // Each stop is one or two pages behind its decree.
  for (const [from, until, decreeId] of [
    [0, 1100, "D1"],
    [1100, 2200, "D600"],
  ]) {
    await issueFor(numbers.slice(from, until));
    await stopDecree(net.agency.gateway, { decreeId, stopMonth: "2026-03" });
  }
  await net.run(net.agency);
  expect(await net.run(net.insurer)).toMatchObject({ confirmed: 2202, declined: 0, failures: [] });
  const mutations = (await net.agency.delivered()).filter(({ content }) => content.mutation);
  expect(mutations.map(({ header }) => Number(header.businessProcessId))).toEqual(
    numbers.slice(0, 22),
  );
  expect(await noticesOf(net.insurer, "rp.out-of-sequence")).toEqual([]);
  expect(await noticesOf(net.insurer, "deadline.cleared")).toHaveLength(2202);
});

test("a run and an administrator who locks whole tables do not wait for each other without end", async () => {
  const net = await exchange("2025-11-03");
  const { agency, insurer } = net;
  await insure(insurer, [insured(1)]);
  await issue(agency, [year(1)]);
  await net.run(agency);

  const waiting = `select from pg_stat_activity
    where datname = current_database() and wait_event = 'relation' and query like '%rp_number%'`;
  const runId = await insurer.gateway.ledger.as("administrator").transaction(async (tx) => {
    await sql`set local deadlock_timeout = '10min'`.execute(tx);
    await sql`lock table rp_number`.execute(tx);
    const id = await requestRun(insurer.gateway);
    // The run holds its book by now, and cannot read the register.
    await expect.poll(() => insurer.sql(waiting)).not.toEqual([]);
    await sql`lock table rp_book`.execute(tx);
    return id;
  });

  await expect.poll(() => isRunSent(insurer.gateway, runId)).toBe(true);
  await net.settle();
  expect(await answersAt(agency)).toEqual(["D1: confirmed"]);
});
