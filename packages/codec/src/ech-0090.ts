import { words } from "@weibel/words";
import { z } from "zod";
import { UnreadableError } from "./fault.js";
import { type Bound, bind } from "./schema/bind.js";
import { type Namespace, sequence } from "./schema/model.js";
import * as xs from "./schema/xs.js";
import { sedexId } from "./sedex-id.js";
import { buildXml } from "./xml/builder.js";
import type { XmlDocument } from "./xml/reader.js";

// Versions 1 and 2 have the same elements, so one schema reads both.
const v1: Namespace = { prefix: "", uri: "http://www.ech.ch/xmlns/eCH-0090/1" };
const v2: Namespace = { prefix: "", uri: "http://www.ech.ch/xmlns/eCH-0090/2" };

const { expected } = words;
const TYPE_NUMBER = /^(\d{1,6}|1\d{6}|2[0-6]\d{5})$/;
const messageId = xs.pattern(/^[a-zA-Z0-9-]{1,36}$/, expected.messageId);
const messageType = xs.integer(TYPE_NUMBER, expected.between({ min: 0, max: 2699999 }));
const messageClass = xs.integer(/^\d{1,9}$/, expected.wholeNumber);

const envelope = sequence(v1, {
  messageId,
  messageType,
  messageClass,
  referenceMessageId: messageId.optional(),
  senderId: sedexId,
  recipientId: z.array(sedexId).min(1),
  eventDate: xs.dateTime,
  messageDate: xs.dateTime,
  loopback: sequence(v1, {}).optional(),
  testData: z.array(sequence(v1, { name: xs.string, value: xs.string })).optional(),
});

const receipt = sequence(v2, {
  eventDate: xs.dateTime,
  statusCode: xs.integer(/^[1-9]\d\d$/, expected.between({ min: 100, max: 999 })),
  statusInfo: xs.string,
  messageId,
  messageType,
  messageClass,
  senderId: sedexId,
  recipientId: sedexId,
});

export type Envelope = z.output<typeof envelope>;
export type Receipt = z.output<typeof receipt>;

export function readEnvelope(document: XmlDocument): Bound<Envelope> {
  return bind(envelope, rootOf(document, "envelope"), ["envelope"]);
}

/**
 * A faulty envelope as far as mail can be delivered by it: it has an id, a type, a sender and a
 * recipient. Recipients that are no sedex ids are left out, and a date may be impossible or empty.
 */
export function usableEnvelope({ json, value }: Bound<Envelope>): Envelope | undefined {
  return value ?? salvage.safeParse(json).data;
}

const asWritten = z.string().catch("");

const salvage = z.object({
  messageId,
  messageType,
  messageClass: messageClass.catch("0"),
  referenceMessageId: messageId.optional().catch(undefined),
  senderId: sedexId,
  recipientId: z
    .array(z.unknown())
    .transform((ids) => ids.filter((id) => sedexId.safeParse(id).success))
    .pipe(envelope.shape.recipientId),
  eventDate: asWritten,
  messageDate: asWritten,
});

export function readReceipt(document: XmlDocument): Bound<Receipt> {
  return bind(receipt, rootOf(document, "receipt"), ["receipt"]);
}

/** Version 1, which every adapter accepts. */
export function writeEnvelope(value: Omit<Envelope, "loopback">): string {
  const form = { root: "envelope", attributes: { version: "1.0" }, schema: envelope };
  return buildXml(form, envelope.parse(value));
}

/** Version 2, as adapters write them. */
export function writeReceipt(value: Receipt): string {
  const form = { root: "receipt", attributes: { version: "2.0" }, schema: receipt };
  return buildXml(form, receipt.parse(value));
}

function rootOf({ root }: XmlDocument, name: string) {
  if (root.name === name) return root;
  throw new UnreadableError("xml.root", words.xml.sedexRoot({ name }));
}
