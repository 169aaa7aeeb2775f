import { payloadOf } from "@weibel/codec";
import { expect, test } from "vitest";
import { rawZip } from "../../codec/test/support/raw-zip.js";
import { subjectFor } from "../src/index.js";
import {
  edited,
  entriesFor,
  fileFrom,
  linesOf,
  readAll,
  readEntries,
  readZip,
  receive,
} from "./support/messages.js";

const MUTATION = "2057-002501";
const decree = (number) =>
  entriesFor(edited("5201-000101", { "header.businessProcessId": number }))[0];

test.each([
  ["cut off", { content: "<message>" }, "xml.malformed"],
  ["damaged in the zip", { crc: 1 }, "zip.corrupt-entry"],
])("a message that is %s is rejected alone", async (_, damage, rule) => {
  const { messages } = await readZip(
    rawZip([decree("1"), { ...decree("2"), ...damage }, decree("3")]),
  );
  expect(messages.map(linesOf)).toEqual([[], [`error ${rule} zip.entry[1]`], []]);
});

test("bare XML that came in an envelope lacks its files; on its own it is only inspected", async () => {
  const message = edited("2038-000001");
  const { senderId, recipientId, messageType } = message.header;
  const envelope = { senderId, recipientId: [recipientId], messageType };
  const [{ content }] = entriesFor(message);
  expect(linesOf(await readZip(content))).toEqual([]);
  expect(linesOf(await readZip(content, { envelope }))).toEqual([
    "error file.missing header.attachment[0].file[0].pathFileName",
  ]);
});

test("unreferenced files are kept unless damaged, and their findings are limited", async () => {
  const strays = [{ path: "a", crc: 1 }, { path: "b" }, { path: "c" }];
  const zip = rawZip([...entriesFor(edited(MUTATION)), ...strays]);
  const result = await readZip(zip, { limits: { findings: 2 } });
  expect(result.strays.map(({ path }) => path)).toEqual(["b", "c"]);
  expect(linesOf(result.message)).toEqual([
    "warning file.unreferenced zip.entry[3]",
    "warning file.unreferenced zip.entry[4]",
    "warning limit.findings",
  ]);
});

test("a file is read once, however often it is referenced", async () => {
  const pages = ["1", "2", "3"].map((internalSortOrder) => ({
    pathFileName: "a",
    internalSortOrder,
  }));
  const message = edited("2038-000001", { "header.attachment[0].file": pages });
  const [xml, pdf] = entriesFor(message).map(fileFrom);
  let reads = 0;
  const read = () => {
    reads += 1;
    return pdf.read();
  };
  expect((await readAll(payloadOf([xml, { ...pdf, read }]))).findings).toEqual([]);
  expect(reads).toBe(1);
});

test("a fault of our own disk is thrown, and not blamed on the sender", async () => {
  const [xml, pdf] = entriesFor(edited("2038-000001")).map(fileFrom);
  const read = () => {
    throw new Error("EIO");
  };
  await expect(readAll(payloadOf([xml, { ...pdf, read }]))).rejects.toThrow("EIO");
});

test.each(["", "%PDF-1.4"])("the file %j is refused as empty or foreign", async (bytes) => {
  expect((await readZip(bytes)).findings).toMatchObject([
    { rule: "package.no-message", message: expect.stringContaining("empty, or is neither") },
  ]);
});

test("XML that names no type is refused, not passed on as unknown", async () => {
  const result = await readEntries([{ path: "message.xml", content: "<message/>" }]);
  expect(linesOf(result)).toEqual(["error element.missing header.messageType"]);
});

test("an unknown type is still held against its envelope, and marked as a test", async () => {
  const message = edited("5201-000101", {
    "header.subMessageType": "000199",
    "header.senderId": "sedex://2-ZH-1",
    "header.testDeliveryFlag": "1",
  });
  const from = (senderId) => ({
    envelope: { senderId, recipientId: ["7-27-1"], messageType: "5201" },
  });
  const result = await receive(message, from("2-ZH-1"));
  expect(result.message).toMatchObject({ test: true, unchecked: true });
  expect(linesOf(result)).toEqual(["warning type.unchecked header.messageType"]);
  expect(linesOf(await receive(message, from("2-BE-1")))).toContain(
    "error envelope.sender header.senderId",
  );
});

const PDF_ENTRY = "content.repeatedElements.repeatedElement[1].elements[0]";
const answer = { "header.action": "6", "header.referenceMessageId": "m-0" };

// biome-ignore format: a table
test.each([
  ["an id as a URI", MUTATION, { "header.senderId": "sedex://6-312000-1" }, []],
  ["an unused element with an impossible value", MUTATION, { "content.insuredPerson.oldVn": "123.45.678.000" }, ["warning element.unused content.insuredPerson.oldVn"]],
  ["a document with number 0", MUTATION, { "header.attachment[1].sortOrder": "0" }, ["warning document.sort-order header.attachment[1].sortOrder"]],
  ["a code that only begins like a listed one", "2021-000102", { "header.attachment[1].documentType": "01.10" }, ["warning document.unlisted-type header.attachment[1].documentType"]],
  ["a request with no document", "2022-000101", { "header.attachment": undefined }, []],
  ["a transfer with no document", "2022-000102", { "header.attachment": undefined }, ["warning element.missing header.attachment"]],
  ["a transfer that does not return the reference", "2021-000102", answer, ["warning header.reference-missing header.yourBusinessReferenceId"]],
  ["an answer to Suva without its case number", "2038-000002", answer, ["warning header.reference-missing header.yourBusinessReferenceId"]],
  ["a delegation that does not return the reference", "2065-003501", answer, []],
  ["an action that eCH-0058 does not have", "2064-003301", { "header.action": "7" }, ["warning header.action header.action"]],
  ["a PDF entry whose number has a leading zero", "2504-003700", { [`${PDF_ENTRY}.element[2].value`]: "02" }, []],
  ["a PDF entry whose title has two spaces", "2504-003700", { [`${PDF_ENTRY}.element[0].value`]: "A  B", "header.attachment[1].title": "A  B" }, []],
  ["a PDF entry for no document", "2504-003700", { [`${PDF_ENTRY}.element[2].value`]: "3" }, [`warning form.pdf-attachments ${PDF_ENTRY}`, "warning form.pdf-attachments header.attachment[1]"]],
  ["an umlaut in the domain, which only eAHV/IV allows", "5201-000101", { "header.declarationLocalReference.email": "a@exämple.ch" }, ["warning value.email header.declarationLocalReference.email"]],
])("%s", async (_, key, edits, findings) => {
  expect(linesOf(await receive(edited(key, edits)))).toEqual(findings);
});

test("our own roles decide where an id tells nothing", async () => {
  const decreeFor = (roles) => receive(edited("5201-000101"), { roles });
  expect(linesOf(await decreeFor(["suva", "insurer"]))).toEqual([]);
  expect(linesOf(await decreeFor(["suva"]))).toEqual(["warning role.recipient header.recipientId"]);
});

test("a generated subject fits the XSD: 100 characters, and none that XML cannot hold", () => {
  const subject = (officialName) => subjectFor("Brief", { officialName, firstName: "Mia" });
  expect(subject("Am\x07rein")).toBe("Brief – Amrein, Mia");
  expect(subject("😀".repeat(100))).toBe(`Brief – ${"😀".repeat(92)}`);
});
