import iconv from "iconv-lite";
import { expect, test } from "vitest";
import writeXlsx from "write-excel-file/node";
import { openTable } from "../src/index.js";
import { fileOf, rawZip } from "./support/raw-zip.js";

const columns = { names: { id: [], name: [], born: [], amount: [] }, required: ["id", "name"] };

async function read(bytes) {
  const rows = [];
  const table = await openTable(await fileOf(bytes, "table"), columns);
  for await (const { row, cells } of table.rows) rows.push({ row, ...cells });
  return rows;
}

const NAMES = ["Rüfli", "Bäriswyl", "Schöni", "Guénin-Maître", "Niccolò", "Françoise"];
const listOf = (names, end = "\r\n") => ["id;name", ...names.map((name) => `1;${name}`)].join(end);
const namesIn = async (bytes) => (await read(bytes)).map(({ name }) => name);

test.each([
  ["Windows-1252", iconv.encode(listOf(NAMES), "windows-1252")],
  ["Mac Roman", iconv.encode(listOf(NAMES), "macintosh")],
  ["Mac Roman with a Mac's line ends", iconv.encode(listOf(NAMES, "\r"), "macintosh")],
  ["the DOS code page, with its end mark", iconv.encode(`${listOf(NAMES)}\r\n\x1a`, "cp850")],
  [
    "UTF-8 that Windows has encoded twice",
    iconv.decode(Buffer.from(listOf(NAMES)), "windows-1252"),
  ],
  ["UTF-8 that a Mac has encoded twice", iconv.decode(Buffer.from(listOf(NAMES)), "macintosh")],
  ["UTF-8 that is filled up with NULs", `${listOf(NAMES)}\0\0\0`],
])("names in %s are read right", async (_, bytes) => {
  expect(await namesIn(bytes)).toEqual(NAMES);
});

test("rare letters are not taken for another encoding", async () => {
  for (const name of [
    "Hašek",
    "Žužek",
    "SÃO JOÃO",
    "Åsa Ørsted",
    "d’Épagnier",
    "MÜLLER",
    "McÉvoy",
  ]) {
    expect(await namesIn(iconv.encode(listOf([name, "Bär"]), "windows-1252"))).toEqual([
      name,
      "Bär",
    ]);
    expect(await namesIn(listOf([name]))).toEqual([name]);
  }
});

test("a file that fits no code page well is refused with the likeliest", async () => {
  const bytes = iconv.encode(listOf([...NAMES, "Meier™"]), "macintosh");
  await expect(read(bytes)).rejects.toThrow(/Mac Roman.*UTF-8/);
});

test("stray quotes do not swallow rows, and a remark may still wrap", async () => {
  const table = (first, last) =>
    `id;name;born;amount;note\n1;A;;;${first}\n2;B;;;\n3;C;;;${last}\n`;
  await expect(read(table('"urgent', 'by letter"'))).rejects.toThrow("A quote in row 2 ");
  await expect(read('id;name;"note\n1;A;\n2;B;x"\n3;C;\n')).rejects.toThrow("A quote in row 1 ");
  expect(await namesIn(table('"urgent;\nsee letter"', '5" disk'))).toEqual(["A", "B", "C"]);
});

test("a heading may wrap", async () => {
  const rows = await read('List\n"Own\nnote";id;"na\nme"\nx;1;A\n');
  expect(rows).toEqual([{ row: 3, id: "1", name: "A" }]);
});

const HEADINGS = ["id", "name", "born", "amount"];
const sheet = (name, data) => ({ sheet: name, data });

test("a workbook gives Excel's own dates and numbers", async () => {
  const born = { value: new Date("1961-03-04T00:00:00Z"), format: "dd/mm/yy" };
  const data = [
    ["Decrees"],
    HEADINGS,
    [
      { value: 7, format: "000" },
      "Rüfli & Co",
      born,
      { value: 0.1 + 0.2, format: '#,##0.00 "CHF"' },
    ],
    [null],
    [7561111111113, true, null, 1234.5],
    [Number("12345678901234567"), "X"],
  ];
  const bytes = await writeXlsx([sheet("Notes", [["Read me"]]), sheet("Rows", data)]).toBuffer();
  expect(await read(bytes)).toEqual([
    { row: 3, id: "007", name: "Rüfli & Co", born: "1961-03-04", amount: "0.3" },
    { row: 5, id: "7561111111113", name: "true", amount: "1234.5" },
    { row: 6, id: "1.23456789012346e+16", name: "X" },
  ]);
});

const text = (words) => `<x:c t="inlineStr"><x:is><x:t>${words}</x:t></x:is></x:c>`;
const rowOf = (cells, attributes = "") => `<x:row ${attributes}>${cells}</x:row>`;

/** What the library that writes the others cannot: another vendor's names and prefixes, and 1904. */
function workbookOf(cells, { more = "", after = "", settings = "" } = {}) {
  const linksTo = (links) =>
    `<Relationships>${links.map((link) => `<Relationship ${link}/>`).join("")}</Relationships>`;
  const rows = rowOf(HEADINGS.map(text).join("")) + rowOf(cells) + more;
  const parts = {
    "_rels/.rels": linksTo(['Type="x/officeDocument" Target="book/main.xml"']),
    "book/main.xml": `<workbook xmlns:r="urn:r"><workbookPr date1904="1"/><sheets><sheet r:id="a"/></sheets>${settings}</workbook>`,
    "book/_rels/main.xml.rels": linksTo([
      'Id="a" Target="/s.xml"',
      'Type="x/styles" Target="styles.xml"',
    ]),
    "book/styles.xml":
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="20"/></cellXfs></styleSheet>',
    "s.xml": `<x:worksheet xmlns:x="urn:x"><x:sheetData>${rows}</x:sheetData>${after}</x:worksheet>`,
  };
  return rawZip(Object.entries(parts).map(([path, content]) => ({ path, content })));
}

test("a workbook may count from 1904, and have formulas and formatted text", async () => {
  const name =
    '<x:c t="inlineStr"><x:is><x:r><x:t>von </x:t></x:r><x:r><x:t>Arx</x:t></x:r></x:is></x:c>';
  const cells = `<x:c><x:f>1+1</x:f><x:v>2</x:v></x:c>${name}<x:c s="1"><x:v>366</x:v></x:c>`;
  expect(await read(workbookOf(cells))).toEqual([
    { row: 2, id: "2", name: "von Arx", born: "1905-01-01" },
  ]);
});

test("a workbook that would lose rows or values is refused with the cause", async () => {
  const rows = [HEADINGS, [1, "A"]];
  const twice = await writeXlsx([sheet("Jan", rows), sheet("Feb", rows)]).toBuffer();
  await expect(read(twice)).rejects.toThrow("Several sheets");
  await expect(read(twice.subarray(0, -40))).rejects.toThrow("cannot be read");
  await expect(read(workbookOf("<x:c><x:f>1+1</x:f></x:c>"))).rejects.toThrow("formula in row 2");
  await expect(read(rawZip([{ path: "content.xml", content: "" }]))).rejects.toThrow(
    "no Excel workbook",
  );
  await expect(read(Buffer.from("d0cf11e0a1b11ae1", "hex"))).rejects.toThrow(".xls");
});

async function opened(bytes) {
  const table = await openTable(await fileOf(bytes, "table"), columns);
  const rows = [];
  for await (const row of table.rows) rows.push(row);
  return { rows, warnings: table.warnings.map(({ rule, message }) => `${rule}: ${message}`) };
}

const ANNA = text("1") + text("Anna");

test("a moment before midnight is the day that a spreadsheet shows", async () => {
  const bornAt = async (serial) =>
    (await read(workbookOf(`${ANNA}<x:c s="1"><x:v>${serial}</x:v></x:c>`)))[0].born;
  expect([await bornAt("365.9999999998"), await bornAt("365.9999")]).toEqual([
    "1905-01-01",
    "1904-12-31",
  ]);
});

test("a row says which of its cells are dates or times", async () => {
  const cells = '<x:c s="2"><x:v>0.13</x:v></x:c><x:c t="d"><x:v>2026-05-03</x:v></x:c>';
  const { rows } = await opened(workbookOf(`${cells}${text("1.1.1970")}`));
  expect(rows[0].dates).toEqual(["id", "name"]);
});

test("a formula's stand-in is refused, unless its column is not read", async () => {
  const formula = '<x:c><x:f>IF(1,"ja")</x:f><x:v>0</x:v></x:c>';
  const options = { settings: '<calcPr fullCalcOnLoad="1"/>' };
  await expect(read(workbookOf(ANNA + formula, options))).rejects.toThrow("Open the file in Excel");
  expect(await read(workbookOf(`${ANNA}<x:c/><x:c/>${formula}`, options))).toHaveLength(1);
});

test("merged cells are refused by name where they leave a cell of the table empty", async () => {
  const merging = (cells) => {
    const after = `<x:mergeCells><x:mergeCell ref="${cells}"/></x:mergeCells>`;
    return read(workbookOf(ANNA + text("1.1.1970"), { more: rowOf(ANNA), after }));
  };
  for (const cells of ["C2:C3", "C2:D2"]) await expect(merging(cells)).rejects.toThrow(cells);
  for (const cells of ["E2:E3", "D2:E2", "C3:C4", "A5:D6", "D1:E1"])
    expect(await merging(cells), cells).toHaveLength(2);
});

test("hidden rows are read, and counted in a warning", async () => {
  const more = [ANNA, "", ANNA].map((cells) => rowOf(cells, 'hidden="1"')).join("");
  const { rows, warnings } = await opened(workbookOf(ANNA, { more }));
  expect(rows).toHaveLength(3);
  expect(warnings).toEqual([expect.stringMatching(/^import.hidden-rows: .*: 2\./)]);
});

test("each other sheet with rows like the table's is named in a warning", async () => {
  const row = (id, name) => [`V-${id}`, name, "04.03.1961", 105.25];
  const bytes = await writeXlsx([
    sheet("Notes", [
      ["Read me", "Version 2"],
      ["Total", 210.5],
    ]),
    sheet("Rows", [HEADINGS, row(1, "Rüfli")]),
    sheet("More", [row(2, "von Arx")]),
    sheet("Suite", [
      ["no", "nom", "né", "montant"],
      [null, ...row(3, "Guénin-Maître")],
    ]),
  ]).toBuffer();
  const { rows, warnings } = await opened(bytes);
  expect(rows).toHaveLength(1);
  expect(warnings).toEqual(
    ["More", "Suite"].map((name) => expect.stringContaining(`other-sheet: The sheet “${name}”`)),
  );
});
