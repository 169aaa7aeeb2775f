import { buffer } from "node:stream/consumers";
import { create } from "xmlbuilder2";
import { writeZip } from "../zip/writer.js";

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
const TEXT_FORMAT = 49;

const relationships = (targets: Record<string, string>) => ({
  Relationships: {
    "@xmlns": `${SCHEMAS}/package/2006/relationships`,
    Relationship: Object.entries(targets).map(([type, target]) => ({
      "@Id": type,
      "@Type": `${RELATIONS}/${type}`,
      "@Target": target,
    })),
  },
});

/**
 * A workbook with one row of headings, the required ones in bold. Its whole columns are formatted as
 * text, so that Excel keeps 000123 and 3-5 as they are typed. The libraries format only written cells.
 */
export function emptyWorkbook(
  columns: { heading: string; required: boolean }[],
  date: Date,
): Promise<Buffer> {
  const types = { workbook: "sheet.main", sheet: "worksheet", styles: "styles" };
  const asText = (font: number) => ({
    "@numFmtId": TEXT_FORMAT,
    "@fontId": font,
    "@applyNumberFormat": 1,
  });
  const font = { sz: { "@val": 11 }, name: { "@val": "Calibri" } };
  const parts = {
    "[Content_Types].xml": {
      Types: {
        "@xmlns": `${SCHEMAS}/package/2006/content-types`,
        Default: {
          "@Extension": "rels",
          "@ContentType": "application/vnd.openxmlformats-package.relationships+xml",
        },
        Override: Object.entries(types).map(([part, type]) => ({
          "@PartName": `/xl/${part}.xml`,
          "@ContentType": `${SHEET_TYPE}.${type}+xml`,
        })),
      },
    },
    "_rels/.rels": relationships({ officeDocument: "xl/workbook.xml" }),
    "xl/_rels/workbook.xml.rels": relationships({ worksheet: "sheet.xml", styles: "styles.xml" }),
    "xl/workbook.xml": {
      workbook: {
        ...{ "@xmlns": MAIN, "@xmlns:r": RELATIONS },
        sheets: { sheet: { "@name": "Weibel", "@sheetId": 1, "@r:id": "worksheet" } },
      },
    },
    "xl/styles.xml": {
      styleSheet: {
        "@xmlns": MAIN,
        fonts: { font: [font, { b: {}, ...font }] },
        fills: {
          fill: ["none", "gray125"].map((type) => ({ patternFill: { "@patternType": type } })),
        },
        borders: { border: {} },
        cellXfs: { xf: [{ "@numFmtId": 0 }, asText(0), asText(1)] },
      },
    },
    "xl/sheet.xml": {
      worksheet: {
        "@xmlns": MAIN,
        cols: {
          col: { "@min": 1, "@max": columns.length, "@width": 26, "@customWidth": 1, "@style": 1 },
        },
        sheetData: {
          row: {
            "@r": 1,
            c: columns.map(({ heading, required }) => ({
              "@t": "inlineStr",
              "@s": required ? 2 : 1,
              is: { t: heading },
            })),
          },
        },
      },
    },
  };
  const files = Object.entries(parts).map(([path, part]) => ({
    path,
    content: create({ encoding: "UTF-8" }, part).end(),
  }));
  return buffer(writeZip(files, date));
}
