import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { answerRequests, issueDecrees, listReactions, takeOverDecrees } from "@weibel/rp";
import { expect, test } from "vitest";
import writeXlsx from "write-excel-file/node";
import { entriesFor } from "../../packages/rules/test/support/messages.js";
import { expectValidTraffic, refusedFor } from "../support/network.js";
import { install, participants, rulesOf, testClock } from "../support/office.js";
import {
  answersAt,
  contentsOf,
  decree,
  exchange,
  insure,
  insured,
  issue,
  noon,
  noticesOf,
  withRows,
} from "../support/rp.js";
import { inventedPerson, offices, pairOf, sample } from "../support/samples.js";

const site = (role) =>
  install({ participants: [participants[role]] }, { clock: testClock(noon("2026-06-15")) });
const year = (number, more?) => decree(number, `D${number}`, "2026-01", "2026-12", more);

function decreeMessage(number, more = {}) {
  const { recipientId: _, ...terms } = year(number, more);
  const header = { businessProcessId: `${number}`, messageDate: noon("2026-06-15") };
  return { ...sample("5201-000101", header), content: { decree: terms } };
}

test("what a workbook hides from its author is a finding of the import", async () => {
  const agency = await site("agency");
  const flat = ({ person: { address, ...person }, ...terms }) => ({
    ...terms,
    ...person,
    ...address,
  });
  const rows = [year(1), year(2)].map(flat);
  const file = join(agency.folder, "decrees.xlsx");
  async function importing(first) {
    const sheets = [
      { sheet: "One", data: [Object.keys(first), Object.values(first)] },
      { sheet: "Two", data: [Object.values(rows[1])] },
    ];
    await writeFile(file, await writeXlsx(sheets).toBuffer());
    return issueDecrees(agency.gateway, { file });
  }
  const madeADate = { value: new Date("2026-05-03T00:00:00Z"), format: "d-mmm" };
  expect(await refusedFor(importing({ ...rows[0], decreeId: madeADate }))).toEqual([
    "import.value",
  ]);
  expect(rulesOf(await importing(rows[0]))).toEqual(["import.other-sheet"]);
});

test("an id that an earlier import gave to someone else is warned of, and a family's is not", async () => {
  const agency = await site("agency");
  const family = [1, 2].map((number) => year(number, { decreeId: "F" }));
  expect(rulesOf(await issue(agency, family))).toEqual([]);
  expect(rulesOf(await issue(agency, family))).toEqual([]);
  const stranger = decree(3, "F", "2027-01", "2027-12");
  expect((await issue(agency, [...family, stranger])).findings).toMatchObject([
    { rule: "rp.id-shared", severity: "warning", cell: { row: 3, column: "decreeId" } },
  ]);
});

test("only a decree that is taken over may have an open end", async () => {
  const agency = await site("agency");
  const open = { endMonth: "9999-12" };
  expect(await refusedFor(issue(agency, [year(1, open)]))).toEqual(["rp.open-end"]);
  const existing = [year(1, { ...open, decreeId: "0" })];
  expect(await withRows(takeOverDecrees, agency, existing)).toMatchObject({
    rows: 1,
    findings: [],
  });
});

test("a service must last over 60 days, with those that adjoin it", async () => {
  const insurer = await site("insurer");
  const service = (suspensionBegin, suspensionEnd) =>
    insured(1, { suspensionBegin, suspensionEnd });
  const warnings = async (...rows) => rulesOf(await insure(insurer, rows, { dryRun: true }));
  const [march, april] = [service("03.2026", "03.2026"), service("04.2026", "04.2026")];
  expect(await warnings(service("01.03.2026", "29.04.2026"))).toEqual(["import.suspension-short"]);
  expect(await warnings(service("01.03.2026", "30.04.2026"))).toEqual([]);
  expect(await warnings(march, april)).toEqual([]);
  expect(await warnings(march, service("02.04.2026", "30.06.2026"))).toHaveLength(1);
  await insure(insurer, [march]);
  expect(await warnings(april)).toEqual([]);
});

test("a fictitious insurer, and a zone of another country, do not enter the register", async () => {
  const insurer = await site("insurer");
  const refusal = (more) => refusedFor(insure(insurer, [insured(1, more)]));
  const leaving = { contractEndDate: "2026-12-31" };
  expect(await refusal({ ...leaving, newInsurance: "99999" })).toEqual(["rp.bag-number"]);
  expect(await refusal({ premiumCountry: "DE", premiumZoneCH: "BE" })).toEqual(["rp.premium-zone"]);
  expect(await refusal({ premiumCountry: "CH", premiumRegionForeign: "Nord" })).toEqual([
    "rp.premium-zone",
  ]);
  expect(await refusal({ ...leaving, newInsurance: "9998" })).toBe("not refused");
});

test("a decree with an impossible name, sex or birth date is answered with those of the register", async () => {
  const net = await exchange("2026-06-15");
  await insure(net.insurer, [insured(1), insured(2), insured(3)]);
  const faults = [{ sex: "3" }, { firstName: "" }, { dateOfBirth: "1970-00-00" }];
  const ofStranger = Object.assign({}, ...faults);
  for (const [index, fault] of [...faults, ofStranger].entries()) {
    const message = decreeMessage(index + 1, {
      person: { ...inventedPerson(index + 1), ...fault },
    });
    await net.insurer.drop(await pairOf([message], entriesFor(message)));
  }
  await net.insurer.idle();
  expect(await net.run(net.insurer)).toMatchObject({ processed: 4, confirmed: 3, declined: 1 });
  expect((await net.insurer.delivered()).map(({ findings }) => findings.length).sort()).toEqual([
    1, 1, 1, 3,
  ]);
  expect(await answersAt(net.agency)).toEqual([
    "D1: confirmed",
    "D2: confirmed",
    "D3: confirmed",
    "D4: 5",
  ]);
  const confirmations = await contentsOf(net.agency, "decreeConfirmation");
  expect(confirmations.map(({ person }) => person)).toEqual([1, 2, 3].map(inventedPerson));
  await expectValidTraffic(net.sedex);
});

test("the application hears of a decree that comes twice, so that the sender can be told", async () => {
  const insurer = await site("insurer");
  await insurer.start();
  const message = decreeMessage(1);
  for (const _ of [1, 2]) await insurer.receive(message);
  expect(await insurer.delivered()).toHaveLength(1);
  expect(await noticesOf(insurer, "message.")).toMatchObject([
    { type: "message.duplicate", senderId: offices.agency, messageId: message.header.messageId },
  ]);
});

test("reason 6 waits until the other decree's canton is known", async () => {
  const net = await exchange("2026-06-15");
  const { agency, insurer } = net;
  await insure(insurer, [insured(1)]);
  const other = year(1, { decreeId: "X", recipientId: undefined, senderId: "1-351-1" });
  await withRows(takeOverDecrees, insurer, [other]);
  await issue(agency, [year(1)]);
  await net.roundTrip();
  expect(await answersAt(agency)).toEqual([]);
  expect(await listReactions(insurer.gateway)).toMatchObject([{ kind: "canton-unknown" }]);

  insurer.config.partners.push({ id: "1-351-1", canton: "SO" });
  await net.run(insurer);
  expect(await net.run(agency)).toMatchObject({ confirmed: 0, declined: 1 });
  expect(await contentsOf(agency, "decreeReject")).toMatchObject([
    { decreeRejectReason: "6", agency: "SO" },
  ]);
  expect(await listReactions(insurer.gateway)).toEqual([]);
});

test("confirming by hand what a run would decline is warned of", async () => {
  const insurer = await site("insurer");
  await insurer.start("ingest", "validate", "deliver", "process-rp");
  await insure(insurer, [insured(1), insured(2, { contractStartDate: "2026-04-01" })]);
  const messages = [1, 2].map((number) => decreeMessage(number));
  await insurer.receive(...messages);
  const rows = messages.map(({ header }) => ({ messageId: header.messageId, answer: "confirm" }));
  expect(await withRows(answerRequests, insurer, rows)).toMatchObject({
    answered: 2,
    findings: [
      {
        rule: "rp.against-register",
        cell: { row: 2 },
        message: expect.stringContaining("reason 5"),
      },
    ],
  });
});
