import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { issueDecrees, timelineOf } from "@weibel/rp";
import { LANGUAGES, translate, words } from "@weibel/words";
import { expect, test } from "vitest";
import writeXlsx from "write-excel-file/node";
import { refusedFor } from "../support/network.js";
import { install, participants, rulesOf, testClock } from "../support/office.js";
import { decree, insure, insured, issue, noon, vnOf } from "../support/rp.js";

const site = (role) =>
  install({ participants: [participants[role]] }, { clock: testClock(noon("2026-06-15")) });

async function importBytes(agency, bytes) {
  const file = join(agency.folder, "decrees.csv");
  await writeFile(file, bytes);
  return issueDecrees(agency.gateway, { file });
}

const HEAD =
  "recipientId;decreeId;vn;officialName;firstName;sex;dateOfBirth;town;swissZipCode;country;beginMonth;endMonth;amount;limitation";
const ROW =
  "7-27-1;007;756.1111.1111.13;Lœffler;Zoë;w;31.12.1980;Zürich;8001;CH;01.2026;12.2026;1'234.50;oui";
const plain = `${HEAD}\r\n${ROW}\r\n`;
const reversed = (line) => line.split(";").reverse().join(";");

test("a file gives the same decree however it was saved, and a repeat changes nothing", async () => {
  const utf16 = Buffer.from(`\ufeff${plain.replaceAll(";", "\t")}`, "utf16le");
  const files = {
    "UTF-8": plain,
    "UTF-8 with a mark": `\ufeff${plain}`,
    "UTF-16 with tabs": utf16,
    "UTF-16, big-endian": Buffer.from(utf16).swap16(),
    "Windows-1252": Buffer.from(plain.replace("œ", "\x9c"), "latin1"),
    commas: plain.replaceAll(";", ",").replace("1'234.50", '"1234,50"'),
    "a title and empty rows": `Verfügungen 2026;;\n\n;;;\n${HEAD}\n\n${ROW}\n;;;\n`,
    "other case and order": `${reversed(HEAD).toUpperCase()}\r${reversed(ROW)}`,
  };
  const person = {
    vn: "7561111111113",
    officialName: "Lœffler",
    firstName: "Zoë",
    sex: "2",
    dateOfBirth: "1980-12-31",
  };
  const agency = await site("agency");
  for (const [index, [how, bytes]] of Object.entries(files).entries()) {
    const own = index === 0 ? agency : await site("agency");
    expect([how, await importBytes(own, bytes)]).toMatchObject([
      how,
      { rows: 1, issued: 1, findings: [] },
    ]);
    expect((await timelineOf(own.gateway, person)).decrees).toMatchObject([
      {
        ...{
          decreeId: "007",
          beginMonth: "2026-01",
          endMonth: "2026-12",
          amount: "1234.50",
          limitation: true,
        },
        person: { ...person, address: { town: "Zürich", swissZipCode: "8001", country: "8100" } },
      },
    ]);
    expect(await importBytes(agency, bytes)).toMatchObject({ issued: 0, unchanged: 1 });
  }
});

test("every bad cell is named with row, column and cause, and none is quoted", async () => {
  const agency = await site("agency");
  const rows = [
    ROW,
    ROW.replace("756.1111.1111.13", "7.56E+12"),
    "",
    ROW.replace("1'234.50", "1.234").replace("Zürich", ""),
  ];
  const { findings } = await importBytes(agency, ["Liste", HEAD, ...rows].join("\n")).catch(
    (error) => error,
  );
  expect(findings).toMatchObject([
    {
      rule: "import.value",
      path: "row 4, column vn",
      message: expect.stringContaining("spreadsheet has rounded"),
    },
    { rule: "import.value", path: "row 6, column amount" },
    { rule: "element.missing", path: "row 6, column town" },
  ]);
  expect(JSON.stringify(findings)).not.toMatch(/Lœffler|756/);
  expect(await importBytes(agency, plain)).toMatchObject({ issued: 1 });
});

test("a file that is no such table is refused, and an unknown column is named", async () => {
  const agency = await site("agency");
  for (const bytes of [
    "",
    "PK\x03\x04\0\0",
    plain.replace("amount", "sum"),
    `${plain}"open`,
    `${HEAD}\n${ROW};more`,
    '{"vn":1}\n[',
  ]) {
    expect(await refusedFor(importBytes(agency, bytes))).toContain("import.file");
  }
  for (const [bytes, cause] of [
    ["\n", /is empty/],
    ['[\n{"vn":1}]', /JSON array/],
  ]) {
    const { findings } = await importBytes(agency, bytes).catch((error) => error);
    expect(findings[0].message).toMatch(cause);
  }
  const result = await importBytes(agency, `${HEAD};stret\n${ROW};Gasse`);
  expect([rulesOf(result), result.findings[0].path]).toEqual([
    ["import.column-ignored"],
    "column stret",
  ]);
});

test("a long file shows progress, and one bad row at its end takes all of it back", async () => {
  const agency = await site("agency");
  const rows = Array.from({ length: 2500 }, (_, number) =>
    decree(number, "A", "2026-01", "2026-12"),
  );
  const seen = [];
  const onProgress = (progress) => seen.push(progress.rows);
  expect(
    await refusedFor(
      issue(agency, [...rows, decree(0, "B", "2026-05", "2026-05")], { onProgress }),
    ),
  ).toEqual(["rp.overlap"]);
  expect(seen).toEqual([1000, 2000]);
  expect(await issue(agency, rows)).toMatchObject({ issued: 2500 });
  expect((await timelineOf(agency.gateway, { vn: vnOf(2499) })).history).toMatchObject([
    { businessProcessId: "2500" },
  ]);
});

test("a person's rows must agree with each other", async () => {
  const insurer = await site("insurer");
  for (const second of [
    { premium: "301" },
    { contractStartDate: "2020-01-01" },
    { contractEndDate: "2026-12-31" },
  ]) {
    expect(await refusedFor(insure(insurer, [insured(1), insured(2), insured(1, second)]))).toEqual(
      ["import.conflict"],
    );
  }
  expect(await refusedFor(insure(insurer, [insured(1, { newInsurance: "8" })]))).toEqual([
    "element.missing",
  ]);
  expect(
    await refusedFor(insure(insurer, [insured(1, { contractEndDate: "1999-01-01" })])),
  ).toEqual(["rp.period"]);
  const rows = [
    insured(1, { premium: "301", validFrom: "01.2026" }),
    insured(2),
    insured(1),
    insured(1),
  ];
  expect(await insure(insurer, rows)).toMatchObject({ rows: 4, added: 2 });
  expect(await insure(insurer, rows)).toMatchObject({ added: 0, changed: 0, unchanged: 2 });
});

test("NULL and a first day are empty where that is allowed, with one warning, and else refused", async () => {
  const agency = await site("agency");
  const second = ROW.replace("007", "008").replaceAll(".2026", ".2025");
  const result = await importBytes(
    agency,
    `${HEAD};street\n${ROW};NULL\n${second.replace(";CH;", ";NULL;")};NULL`,
  );
  expect(result.findings).toMatchObject([
    { rule: "import.no-value", path: "row 2, column street" },
    { rule: "import.no-value", path: "row 3, column country" },
  ]);
  const { decrees } = await timelineOf(agency.gateway, { vn: "7561111111113" });
  const address = { town: "Zürich", swissZipCode: "8001", country: "8100" };
  expect(decrees.map(({ person }) => person.address)).toEqual([address, address]);

  for (const [from, to] of [
    ["31.12.1980", "01.01.0001"],
    ["Zoë", "NULL"],
    ["Zoë", "#REF!"],
    ["Zoë", "Zo\ufffd"],
  ]) {
    expect(await refusedFor(importBytes(agency, plain.replace(from, to))), to).toEqual([
      "import.value",
    ]);
  }
  expect(await importBytes(await site("agency"), plain.replace("Lœffler", "Null"))).toMatchObject({
    issued: 1,
    findings: [],
  });
});

test.each(LANGUAGES)(
  "a workbook with the console's labels in %s gives the same decree as CSV",
  async (language) => {
    const agency = await site("agency");
    await importBytes(agency, plain);
    const date = (day) => ({ value: new Date(day), format: "mmm yy" });
    const row = [
      "7-27-1",
      "007",
      7561111111113,
      "Lœffler",
      "Zoë",
      2,
      date("1980-12-31"),
      "Zürich",
      8001,
      "CH",
      date("2026-01-01"),
      date("2026-12-01"),
      1234.5,
      true,
    ];
    const headings = HEAD.split(";").map((name) => translate(language, words.columns[name]));
    const result = await importBytes(agency, await writeXlsx([headings, row]).toBuffer());
    expect(result).toMatchObject({ unchanged: 1, findings: [] });
  },
);
