import {
  queryInsurers,
  queryPremiums,
  sendInventory,
  sendStatement,
  stopDecree,
  takeOverDecrees,
  timelineOf,
} from "@weibel/rp";
import { rpTypes } from "@weibel/rules";
import { expect, test } from "vitest";
import { expectValidTraffic, refusedFor } from "../support/network.js";
import { bundleFolder, reference, schemasFolder } from "../support/reference.js";
import {
  answersAt,
  contentsOf,
  decree,
  exchange,
  insure,
  insured,
  issue,
  recordsOf,
  replace,
  vnOf,
  withRows,
} from "../support/rp.js";
import { inventedPerson, offices, sample } from "../support/samples.js";

async function statementRows({ agency, insurer, settle }, year) {
  const { lists } = await sendStatement(insurer.gateway, { year });
  await settle();
  return (await recordsOf(agency, lists[0].messageId)).flatMap((record) =>
    record.statementPersonPeriod.map((p) =>
      [
        record.year,
        p.decreeId,
        p.beginMonth,
        p.endMonth,
        p.amount,
        p.premium,
        p.militarySuspension,
      ].join(" "),
    ),
  );
}

test("§3.10 played out gives every row of both tables in §3.11", async () => {
  const net = await exchange("2009-05-01");
  const { agency, insurer } = net;
  const V = (id, begin, end, amount) => [decree(1, `V${id}`, begin, end, { amount })];
  await insure(insurer, [insured(1, { suspensionBegin: "06.2010", suspensionEnd: "08.2010" })]);
  await issue(agency, V(1, "2009-01", "2010-02", "150"));
  await net.roundTrip();
  for (const [day, rows] of [
    ["2010-02-01", V(2, "2010-01", "2011-02", "170")],
    ["2010-05-20", V(3, "2010-07", "2011-02", "180")],
    ["2011-02-01", V(4, "2011-01", "2011-12", "150")],
    ["2011-08-31", V(5, "2010-01", "2010-12", "200")],
  ]) {
    net.on(day);
    await replace(agency, rows);
    await net.roundTrip();
  }

  const numbered = async (site) =>
    (await site.delivered()).map(({ header, content }) => {
      const [[kind, body]] = Object.entries(content);
      return `${header.businessProcessId} ${kind.replace("Confirmation", "")} ${(body.decree ?? body).decreeId}`;
    });
  const messages =
    "1 decree V1,2 stop V1,3 decree V2,4 stop V2,5 decree V3,6 stop V3,7 decree V4,8 stop V2,9 stop V3,10 decree V5";
  expect(await numbered(insurer)).toEqual(messages.split(","));
  expect(await numbered(agency)).toEqual(messages.split(","));

  // Both tables are asked for afterwards: the ledger must know its own past.
  net.on("2012-01-15");
  const inventories = [
    [["2009-01-01", "2009-04-30"], []],
    [["2009-05-01", "2010-01-31"], ["V1 2009-01 2010-02 1"]],
    [["2010-02-01", "2010-05-19"], ["V2 2010-01 2011-02 3"]],
    [
      ["2010-05-20", "2011-01-31"],
      ["V2 2010-01 2010-06 4", "V3 2010-07 2011-02 5"],
    ],
    [
      ["2011-02-01", "2011-08-30"],
      ["V2 2010-01 2010-06 4", "V3 2010-07 2010-12 6"],
    ],
    [["2011-08-31", "2012-01-14"], ["V5 2010-01 2010-12 10"]],
  ];
  for (const [days, rows] of inventories) {
    for (const inventoryDate of days) {
      const inventory = { inventoryDate, beginDate: "01.2010", endDate: "12.2010" };
      const { lists, findings } = await sendInventory(agency.gateway, inventory);
      await net.settle();
      const records = lists[0].messageId ? await recordsOf(insurer, lists[0].messageId) : [];
      const found = records.map(
        (r) => `${r.decreeId} ${r.beginMonth} ${r.endMonth} ${r.lastBusinessProcessId}`,
      );
      expect([inventoryDate, found]).toEqual([inventoryDate, rows]);
      expect(findings.map(({ rule }) => rule)).toEqual(
        rows.length > 0 ? [] : ["rp.inventory-empty"],
      );
    }
  }
  expect(await contentsOf(insurer, "decreeInventory")).toHaveLength(10);

  expect(await statementRows(net, "2009")).toEqual([
    "2009 V1 2009-01 2009-12 1800.00 3600.00 false",
  ]);
  expect(await statementRows(net, "2010")).toEqual([
    "2010 V2 2010-01 2010-05 850.00 1500.00 false",
    "2010 V2 2010-06 2010-06 0.00 0.00 true",
    "2010 V3 2010-07 2010-08 0.00 0.00 true",
    "2010 V3 2010-09 2010-12 720.00 1200.00 false",
  ]);
  expect(await statementRows(net, "2011")).toEqual([
    "2010 V2 2010-01 2010-05 -850.00 1500.00 false",
    "2010 V3 2010-09 2010-12 -720.00 1200.00 false",
    "2010 V5 2010-01 2010-05 1000.00 1500.00 false",
    "2010 V5 2010-06 2010-08 0.00 0.00 true",
    "2010 V5 2010-09 2010-12 800.00 1200.00 false",
    "2011 V4 2011-01 2011-12 1800.00 3600.00 false",
  ]);

  await insure(insurer, [insured(1, { premium: "10.00" })]);
  const again = await sendStatement(insurer.gateway, { year: "2010" });
  expect(again.lists).toMatchObject([{ state: "repeated", total: "1570.00" }]);
  expect(await refusedFor(sendStatement(insurer.gateway, { year: "2008" }))).toEqual([
    "rp.statement-year",
  ]);
  expect(await refusedFor(sendStatement(insurer.gateway, { year: "2012" }))).toEqual([
    "rp.statement-year",
  ]);
  const today = { inventoryDate: "2012-01-15", beginDate: "01.2010", endDate: "12.2010" };
  expect(await refusedFor(sendInventory(agency.gateway, today))).toEqual(["rp.reference-day"]);
});

test("the statement of §6.3", async () => {
  const net = await exchange("2012-03-01", { agency: { rp: { numbersFrom: "3" } } });
  const { agency, insurer } = net;
  const [current, earlier] = ["9345040f-c60e-4514-bfd8-66f5f1", "5f33992d-c323-45b3-b039-cf3458"];
  await insure(
    insurer,
    [1, 2].map((number) => insured(number, { premium: "280.50" })),
  );
  await issue(agency, [decree(1, current, "2012-01", "2012-12", { amount: "105.25" })]);
  agency.config.rp.numbersFrom = "5467";
  await issue(agency, [decree(2, earlier, "2011-01", "2011-12", { amount: "50.00" })]);
  await net.roundTrip();
  net.on("2013-01-31");
  const { lists } = await sendStatement(insurer.gateway, { year: "2012" });
  await net.settle();

  const record = (year, number, decreeId, lastBusinessProcessIdAgency, amount) => ({
    year,
    person: inventedPerson(number),
    statementPersonPeriod: [
      {
        ...{
          decreeId,
          lastBusinessProcessIdAgency,
          beginMonth: `${year}-01`,
          endMonth: `${year}-12`,
        },
        ...{ premium: "3366.00", amount, militarySuspension: false },
      },
    ],
  });
  expect(await recordsOf(agency, lists[0].messageId)).toEqual([
    record("2011", 2, earlier, "5467", "600.00"),
    record("2012", 1, current, "3", "1263.00"),
  ]);
  expect(await contentsOf(agency, "statement")).toMatchObject([
    { statementDate: "2013-01-31", statementYear: "2012" },
  ]);
});

test("the four stops of §6.4 annul decrees with id 0, across gaps and whatever the amount", async () => {
  const net = await exchange("2014-03-01");
  const { agency, insurer } = net;
  const cases = [
    {
      ours: ["2012-01", "2012-12"],
      theirs: [
        ["2012-01", "2012-03"],
        ["2012-05", "2012-12"],
      ],
      left: ["2012-01 2012-03", "2012-05 2012-06"],
    },
    {
      ours: ["2012-08", "2012-12"],
      theirs: [
        ["2012-01", "2012-07"],
        ["2012-08", "2012-12"],
      ],
      left: ["2012-01 2012-07"],
    },
    {
      ours: ["2012-08", "2013-02"],
      theirs: [
        ["2012-08", "2012-11"],
        ["2013-01", "2013-02"],
      ],
      left: [],
    },
    {
      ours: ["2012-08", "9999-12"],
      theirs: [
        ["2012-08", "2012-12"],
        ["2013-01", "2013-12"],
        ["2014-01", "2014-12"],
      ],
      left: [],
    },
  ];
  await insure(
    insurer,
    cases.map((_, number) => insured(number)),
  );
  const atInsurer = cases.flatMap(({ theirs }, number) =>
    theirs.map((months) =>
      decree(number, "0", ...months, { amount: "45", senderId: offices.agency }),
    ),
  );
  await withRows(takeOverDecrees, insurer, atInsurer, { billedThrough: "2013" });
  await withRows(
    takeOverDecrees,
    agency,
    cases.map(({ ours }, number) => decree(number, "0", ...ours, { amount: "50" })),
  );
  for (const number of cases.keys()) {
    await stopDecree(agency.gateway, { decreeId: "0", vn: vnOf(number), stopMonth: "2012.06" });
  }
  await net.roundTrip();

  expect((await contentsOf(insurer, "stop")).map(({ stopMonth }) => stopMonth)).toEqual(
    Array(4).fill("2012-06"),
  );
  expect(await answersAt(agency)).toEqual(Array(4).fill("stop 0: confirmed"));
  for (const [number, { left }] of cases.entries()) {
    const { decrees } = await timelineOf(insurer.gateway, { vn: vnOf(number) });
    expect(decrees.filter((d) => !d.annulled).map((d) => `${d.beginMonth} ${d.endMonth}`)).toEqual(
      left,
    );
  }
  // What was billed before is taken back: 6, 5, 4 + 2 and 5 + 12 months at 45 francs.
  net.on("2015-01-10");
  expect((await sendStatement(insurer.gateway, { year: "2014" })).lists[0].total).toBe("-1530.00");
});

test.skipIf(!reference)(
  "all fourteen messages, as the workers send them, validate against the XSDs",
  async () => {
    const schemas = { folder: schemasFolder };
    const partners = [{ id: offices.agency, supplementaryData: true }];
    const net = await exchange("2026-02-02", {
      agency: { schemas },
      insurer: { schemas, partners },
    });
    const { agency, insurer } = net;
    const more = {
      franchise: "2'500",
      premiumGroup: "3",
      productName: "R&D; <Hausarzt>",
      premiumCountry: "CH",
      premiumZoneCH: "BE",
    };
    await insure(insurer, [insured(1, more)]);
    await issue(agency, [
      decree(1, "A", "2026-01", "2026-12"),
      decree(2, "A", "2026-01", "2026-12"),
    ]);
    await stopDecree(agency.gateway, { decreeId: "A", stopMonth: "2026-10" });
    const query = { person: inventedPerson(1), beginMonth: "2026-01", endMonth: "2026-12" };
    await withRows(queryInsurers, agency, [query], { to: [offices.insurer] });
    await net.roundTrip();
    // What we accept with a warning must not come back in a form that the XSD refuses.
    const sloppy = sample(
      "5201-000101",
      { businessProcessId: "99" },
      { number: 7, now: net.clock.now() },
    );
    sloppy.content.decree.person.address.town = "Ort ".repeat(20);
    await insurer.receive(sloppy);
    await insure(insurer, [
      insured(1, { ...more, contractEndDate: "30.06.2026", newInsurance: "8" }),
    ]);
    await net.run(insurer);
    net.on("2027-01-04");
    const inventory = { inventoryDate: "31.12.2026", beginDate: "01.2026", endDate: "12.2026" };
    await sendInventory(agency.gateway, inventory);
    await sendInventory(insurer.gateway, { ...inventory, to: [offices.agency] });
    await sendStatement(insurer.gateway, { year: "2026" });
    await queryPremiums(agency.gateway, { year: "2027", to: [offices.insurer] });
    await net.settle();
    await net.run(insurer);

    const namespaces = Object.values(rpTypes).map(({ namespace }) => namespace);
    for (const [folder, unpublished] of [
      [schemasFolder, namespaces.filter((namespace) => /pv-52[01]5/.test(namespace))],
      [bundleFolder, []],
    ]) {
      const checked = await expectValidTraffic(net.sedex, { folder, unpublished });
      expect([...checked, ...unpublished]).toEqual(expect.arrayContaining(namespaces));
    }
    expect(await contentsOf(agency, "decreeReject")).toHaveLength(2);
    const sent = [
      ...(await agency.delivered()),
      ...(await insurer.delivered()).filter((m) => m.header.businessProcessId !== "99"),
    ];
    expect(sent.flatMap(({ findings }) => findings)).toEqual([]);
  },
);
