import { rawZip } from "../../../codec/test/support/raw-zip.js";
import { edited, entriesFor, xmlOf } from "../support/messages.js";

// Each case is a zip that breaks the rule and one that keeps it, with the limits for each.

const mutation = edited("2057-002501");
const entries = entriesFor(mutation);
const [message, letter, enclosure] = entries;
const xml = message.content;
const clean = { entries };
const plus = (...more) => ({ entries: [...entries, ...more] });
const withXml = (content) => ({ entries: [{ ...message, content }, letter, enclosure] });
const withLetter = (change) => ({ entries: [message, { ...letter, ...change }, enclosure] });
const ofType = (messageType, subMessageType) => ({
  entries: [
    { ...message, content: xmlOf({ header: { messageType, subMessageType }, content: {} }) },
  ],
});
const inNamespace = (type) =>
  withXml(xml.replace(">", ` xmlns="http://www.eahv-iv.ch/xmlns/eahv-iv-${type}">`));
const twoOf = (key) => {
  const [one, ...files] = entriesFor(edited(key));
  return { entries: [one, { ...one, path: "message_00002.xml" }, ...files] };
};
const decree = edited("5201-000101");
const limited = (limit, reached, zip = clean) => ({
  fails: { ...zip, limits: { [limit]: reached - 1 } },
  passes: { ...zip, limits: { [limit]: reached } },
});
const padded = `${xml}${" ".repeat(5000)}`;
const unpacked = entries.reduce((sum, { content }) => sum + Buffer.byteLength(content), 0);
const twoWarnings = withXml(
  xml.replaceAll(">false</test", ">False</test").replace(">true<", ">True<"),
);

// biome-ignore format: a table
export const packageCases = {
  "package.no-message": { severity: "error", fails: { entries: [letter] }, passes: clean },
  "package.several-messages": { severity: "warning", fails: twoOf("2022-000102"), passes: twoOf("2057-002501") },
  "package.file-name": { severity: "warning", fails: { entries: [{ ...message, path: "message_0000_1.xml" }, letter, enclosure] }, passes: { entries: [{ ...message, path: "message.xml" }, letter, enclosure] } },
  "type.unchecked": { severity: "warning", fails: ofType("9953", "000801"), passes: { entries: entriesFor(edited("2599-001230")) } },
  "type.withdrawn": { severity: "warning", fails: ofType("2003", "002501"), passes: clean },
  "zip.unreadable": { severity: "error", fails: withLetter({ method: 14 }), passes: withLetter({ method: 0 }) },
  "zip.unsafe-path": { severity: "error", fails: plus({ path: "../a.pdf" }), passes: withLetter({ path: `./${letter.path}` }) },
  "zip.link": { severity: "error", fails: withLetter({ mode: 0o120644 }), passes: withLetter({ mode: 0o100644 }) },
  "zip.encrypted": { severity: "error", fails: withLetter({ flags: 1 }), passes: withLetter({ flags: 2 }) },
  "zip.entry-conflict": { severity: "error", fails: plus({ ...letter, content: "%PDF-" }), passes: plus(letter) },
  "zip.corrupt-entry": { severity: "error", fails: withLetter({ crc: 1 }), passes: clean },
  "xml.encoding": { severity: "error", fails: withXml(Buffer.from(xml, "latin1")), passes: withXml(Buffer.from(xml, "utf16le")) },
  "xml.malformed": { severity: "error", fails: withXml(xml.slice(0, -2)), passes: withXml(xml.slice(0, -1)) },
  "xml.padding": { severity: "warning", fails: withXml(`${xml}\0\0\r\n\x1a`), passes: withXml(`${xml}\r\n`) },
  "xml.doctype": { severity: "error", fails: withXml(`<!DOCTYPE message>${xml}`), passes: withXml(`<!-- <!DOCTYPE message> -->${xml}`) },
  "xml.root": { severity: "error", fails: withXml(xml.replaceAll("message>", "delivery>")), passes: withXml(xml.replace(/message>/g, "m:message>")) },
  "xml.namespace": { severity: "warning", fails: inNamespace("2057-002502/1"), passes: inNamespace("2057-002501/2") },
  "limit.package-size": { severity: "error", ...limited("packageSize", rawZip(entries).length) },
  "limit.unpacked-size": { severity: "error", ...limited("unpackedSize", unpacked) },
  "limit.entries": { severity: "error", ...limited("entries", 3) },
  "limit.message-size": { severity: "error", ...limited("messageSize", padded.length, withXml(padded)) },
  // message, header, attachment, file, pathFileName
  "limit.nesting": { severity: "error", ...limited("nesting", 5) },
  "limit.findings": { severity: "warning", ...limited("findings", 2, twoWarnings), besides: "value.boolean-spelling" },
  "file.missing": { severity: "error", fails: { entries: [message, letter] }, passes: clean },
  "file.near-match": { severity: "warning", fails: withLetter({ path: letter.path.toUpperCase() }), passes: clean },
  "file.signature": { severity: "warning", fails: withLetter({ content: "II*\0" }), passes: withLetter({ content: "%PDF-2.0" }) },
  "file.unreferenced": { severity: "warning", fails: plus({ path: "notes.txt" }), passes: plus({ path: ".DS_Store" }) },
  "rp.bom": { severity: "warning", fails: { entries: entriesFor(decree, `\ufeff${xmlOf(decree)}`) }, passes: withXml(`\ufeff${xml}`) },
};
