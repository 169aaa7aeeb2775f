import { defaultLimits, isRecord, payloadOf } from "@weibel/codec";
import { sampleTiff } from "../../../../test/support/sample-tiff.js";
import { sample, samplePdf } from "../../../../test/support/samples.js";
import { payloadFrom } from "../../../codec/test/support/raw-zip.js";
import { outlineOf, PackageReader } from "../../src/index.js";

const RANDOM_IDS = [
  "messageId",
  "referenceMessageId",
  "businessProcessId",
  "ourBusinessReferenceId",
];

/** A clean message with some values replaced, each by its path. `undefined` removes one. */
export function edited(key, edits = {}) {
  const message = structuredClone(sample(key, {}, { now: new Date("2026-03-02T08:15:00Z") }));
  // Nothing is left to chance, so that a seed repeats its run.
  for (const name of RANDOM_IDS) if (name in message.header) message.header[name] = "1";
  for (const [path, value] of Object.entries(edits)) {
    const steps = path.split(/[.[\]]+/).filter(Boolean);
    const last = steps.pop();
    steps.reduce((parent, step) => parent[step], message)[last] = value;
  }
  return message;
}

function elementsOf(name, value) {
  if (value === undefined) return "";
  if (Array.isArray(value)) return value.map((item) => elementsOf(name, item)).join("");
  const inner = isRecord(value)
    ? Object.entries(value).flatMap((member) => elementsOf(...member))
    : [String(value).replaceAll("&", "&amp;").replaceAll("<", "&lt;")];
  return `<${name}>${inner.join("")}</${name}>\n`;
}

/** The message as a careless sender would write it: whatever it holds, with no schema. */
export const xmlOf = (message) => elementsOf("message", message);

/** The entries of a zip with this message and a PDF or TIFF for each path that it names. */
export function entriesFor(message, xml = xmlOf(message)) {
  const { action, businessProcessId, messageType, attachment = [] } = outlineOf(message).header;
  const suffix = messageType?.startsWith("52") ? `${action}-${businessProcessId}` : "00001";
  const files = attachment.flatMap(({ documentFormat, file = [] }) =>
    file.map(({ pathFileName }) => [
      pathFileName,
      documentFormat === "image/tiff" ? sampleTiff() : samplePdf("Beilage"),
    ]),
  );
  return [[`message_${suffix}.xml`, xml], ...new Map(files)].map(([path, content]) => ({
    path,
    content,
  }));
}

export function fileFrom({ path, content }, index = 0) {
  const bytes = Buffer.from(content);
  async function* read() {
    yield bytes;
  }
  return { path, index, size: bytes.length, read };
}

/** Reads a payload to its end. `findings` has those of the package and of all its messages. */
export async function readAll(payload, { limits, ...options } = {}) {
  const reader = new PackageReader(payload, {
    ...options,
    limits: { ...defaultLimits, ...limits },
  });
  const checked = [];
  for await (const each of reader.messages()) checked.push(each);
  const messages = checked.map(({ message }) => message);
  const findings = [...reader.findings, ...messages.flatMap((message) => message.findings)];
  return { checked, messages, message: messages[0], findings, strays: reader.strays };
}

export const readEntries = (entries, options) => readAll(payloadOf(entries.map(fileFrom)), options);
export const readZip = async (bytes, options) =>
  readAll(await payloadFrom(bytes, options?.limits), options);
export const receive = (message, options) => readEntries(entriesFor(message), options);

/** Findings as sorted lines of severity, rule and path. */
export const linesOf = ({ findings }) =>
  findings.map(({ severity, rule, path }) => `${severity} ${rule} ${path}`.trim()).toSorted();
