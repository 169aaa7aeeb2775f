import { payloadOf } from "@weibel/codec";
import { expect, test } from "vitest";
import { sampleTiff } from "../../../test/support/sample-tiff.js";
import { samplePdf } from "../../../test/support/samples.js";
import { edited, entriesFor, fileFrom, readAll } from "./support/messages.js";

const pdf = samplePdf("Brief");
const plainPdf = Buffer.from(pdf.toString("latin1").replace("pdfa/ns/id", "other/ns/id"), "latin1");
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** The findings for a message whose first document is these bytes, read in small chunks. */
async function findingsOf(bytes, format, { key = "2022-000102", direction = "sending" } = {}) {
  const [xml, first, ...rest] = entriesFor(
    edited(key, { "header.attachment[0].documentFormat": format }),
  );
  const files = [xml, { ...first, content: bytes }, ...rest].map(fileFrom);
  const step = Math.max(17, bytes.length >> 6);
  files[1].read = async function* () {
    for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
  };
  const { findings } = await readAll(payloadOf(files), { direction });
  return findings.map(({ severity, rule }) => `${severity} ${rule}`).join();
}

test.each([
  ["PDF/A", pdf, ""],
  ["a byte-order mark before it", joined("\ufeff", pdf), ""],
  ["its signature at the end of the first 1,024 bytes", joined(" ".repeat(1019), pdf), ""],
  ["its signature later", joined(" ".repeat(1020), pdf), "error file.signature"],
  ["padding after it", joined(pdf, Buffer.alloc(4096)), ""],
  ["no PDF/A", plainPdf, "warning file.archive-format"],
  ["the signature alone", joined("%PDF-"), "error file.cut-off"],
  ["no end", pdf.subarray(0, -7), "error file.cut-off"],
  ["half a revision", joined(pdf, "7 0 obj\n<< /Length 90"), "error file.cut-off"],
  [
    "less than its stated length",
    joined("%PDF-1.4\n1 0 obj<</Linearized 1/L 9000>>endobj\n%%EOF\n"),
    "error file.cut-off",
  ],
])("a PDF with %s", async (_, bytes, expected) => {
  expect(await findingsOf(bytes, "application/pdf")).toBe(expected);
});

test.each([
  [{}, ""],
  [{ bigEndian: true }, ""],
  [{ compression: 1 }, "warning file.archive-format"],
  [{ pages: 3, padding: 400_000 }, "warning file.archive-format"],
])("a TIFF %j", async (options, expected) => {
  expect(await findingsOf(sampleTiff(options), "image/tiff")).toBe(expected);
});

test("a TIFF is refused wherever it is cut", async () => {
  const tiff = sampleTiff({ pages: 2 });
  for (let length = 4; length < tiff.length; length++)
    expect(await findingsOf(tiff.subarray(0, length), "image/tiff")).toBe("error file.cut-off");
});

test("the archive formats are asked only of what we send, and where the specification names them", async () => {
  expect(await findingsOf(plainPdf, "application/pdf", { key: "2057-002501" })).toBe("");
  expect(await findingsOf(plainPdf, "application/pdf", { direction: "receiving" })).toBe("");
});
