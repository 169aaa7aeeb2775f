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

/** What the library that writes the others cannot: another vendor's prefixes, and 1904. */
function workbookOf(cells) {
  const links =
    '<Relationship Id="a" Target="/xl/s.xml"/><Relationship Type="x/styles" Target="styles.xml"/>';
  const heading = (text) => `<x:c t="inlineStr"><x:is><x:t>${text}</x:t></x:is></x:c>`;
  const parts = {
    "xl/workbook.xml":
      '<workbook xmlns:r="urn:r"><workbookPr date1904="1"/><sheets><sheet r:id="a"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels": `<Relationships>${links}</Relationships>`,
    "xl/styles.xml":
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    "xl/s.xml": `<x:worksheet xmlns:x="urn:x"><x:sheetData><x:row>${HEADINGS.map(heading).join("")}</x:row><x:row>${cells}</x:row></x:sheetData></x:worksheet>`,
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
