import { anyType, isRecord, sedexId, sequence, type XmlElement, xs } from "@weibel/codec";
import { z } from "zod";
import { messageId, ownNamespace as own, sendingApplication } from "../standards/ech-0058.js";
import { type MessageType, ROLES } from "./message-type.js";
import { messageFrame } from "./specifications.js";

// A partner may report on any message of ours. The report bears that message's type, and is told by
// its root. One schema reads the forms of eCH-0058 versions 2 to 5, eAHV/IV and the tax offices.

export const EVENT_REPORT = "eventReport";
/** The eCH-0058 actions of a negative and a positive report. */
const [NEGATIVE, POSITIVE] = ["8", "9"];

const text = xs.token().optional();

const header = sequence(
  own,
  {
    senderId: sedexId,
    recipientId: z.array(sedexId).optional(),
    messageId,
    referenceMessageId: messageId.optional(),
    businessProcessId: text,
    ourBusinessReferenceId: text,
    yourBusinessReferenceId: text,
    messageType: xs.token(),
    subMessageType: text,
    sendingApplication,
    subject: text,
    messageDate: xs.dateTime.optional(),
    action: xs.token(),
    testDeliveryFlag: xs.boolean,
    responseExpected: xs.flag(false).optional(),
    businessCaseClosed: xs.boolean.optional(),
  },
  { open: true },
);

const report = sequence(own, { notice: z.array(anyType).optional() }, { open: true }).optional();
const info = sequence(own, { positiveReport: report, negativeReport: report });
const schema = sequence(own, { header, content: sequence(own, { info }) });

export function eventReportType(messageType: string, subMessageType: string): MessageType {
  return {
    messageType,
    subMessageType,
    family: "event-report",
    names: { de: "Fachliche Quittung", fr: "Quittance métier", it: "Ricevuta applicativa" },
    english: "Event report",
    translated: ["fr", "it"],
    specification: messageFrame,
    sections: { header: "eventReport" },
    namespace: "http://www.ech.ch/xmlns/eCH-0058/4",
    senders: ROLES,
    recipients: ROLES,
    actions: [NEGATIVE, POSITIVE, "11"],
    schema,
  };
}

/** A report under the names that `schema` has. Versions 2 and 3 say `reportHeader` and `report`. */
export function asMessage({ children }: XmlElement): XmlElement {
  const part = (name: string, ...others: string[]) =>
    children
      .filter((child) => [name, ...others].includes(child.name))
      .map((child) => ({ ...child, name }));
  const content = { name: "content", text: "", children: part("info", "report") };
  return { name: "message", text: "", children: [...part("header", "reportHeader"), content] };
}

export function verdictOf(header: Record<string, unknown>, { info }: Record<string, unknown>) {
  const isNegative = header.action === NEGATIVE || (isRecord(info) && "negativeReport" in info);
  return isNegative ? "negative" : "positive";
}

/** The reasons that a report gives, for people. They are the partner's words, and may name a person. */
export function noticesOf(content: Record<string, unknown>): string[] {
  return noticesIn(content)
    .map((notice) => wordsIn(notice).join(" · "))
    .filter(Boolean);
}

/** Only codes of the form `E1234`, which can go where no personal data may. */
export function codesOf(content: Record<string, unknown>): string[] {
  const codes = noticesIn(content).map((notice) =>
    isRecord(notice) ? String(notice.code).trim() : "",
  );
  return [...new Set(codes.filter((code) => /^[A-Z]?\d{1,5}$/.test(code)))].slice(0, 20);
}

function noticesIn({ info }: Record<string, unknown>): unknown[] {
  const report = isRecord(info) ? (info.negativeReport ?? info.positiveReport) : undefined;
  return [(isRecord(report) && report.notice) || report].flat();
}

function wordsIn(value: unknown): string[] {
  if (typeof value === "string") return [value.trim()].filter(Boolean);
  const members = Object.entries(Object(value ?? {})).filter(([name]) => !name.startsWith("@"));
  return members.flatMap(([, member]) => wordsIn(member));
}
