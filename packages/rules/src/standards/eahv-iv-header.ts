import {
  forZod,
  type Namespace,
  reportText,
  sedexId,
  sequence,
  simple,
  unused,
  xs,
} from "@weibel/codec";
import { words } from "@weibel/words";
import { z } from "zod";
import type { RuleReport } from "../rulebook/index.js";
import * as ech0058 from "./ech-0058.js";
import { eahvIvCommon } from "./insured-person.js";

const { ownNamespace, messageId, businessReferenceId } = ech0058;

export const DOCUMENT_TYPE = /^\d\d(\.\d\d)*$/;
export const PATH_LENGTH = 250;

const sortOrder = xs.integer(/^\d+$/, words.expected.wholeNumber);

const documentType = simple(xs.anyText(), {
  read(text, report: RuleReport) {
    if (!DOCUMENT_TYPE.test(text)) {
      reportText(report, "document.type-syntax", words.attachment.typeSyntax);
    }
    return text;
  },
});

const pathFileName = simple(xs.anyText().min(1, forZod(words.file.noPath)), {
  // Real file names have two spaces in a row, and the path must still lead to the file.
  preserveSpace: true,
  read(raw, report: RuleReport) {
    const text = raw.trim();
    xs.checkLength(text, PATH_LENGTH, report);
    if (/[^A-Za-z0-9/_.-]/.test(text)) {
      reportText(report, "file.path", words.file.path);
    }
    return text;
  },
});

export function attachmentsIn(namespace: Namespace) {
  const attachment = sequence(namespace, {
    title: xs.token(100),
    documentDate: xs.date,
    leadingDocument: xs.boolean,
    sortOrder,
    documentFormat: xs.token(),
    documentType,
    file: z.array(sequence(eahvIvCommon, { pathFileName, internalSortOrder: sortOrder })),
  });
  return z.array(attachment);
}

export const attachments = attachmentsIn(ownNamespace);

export const contactElements = {
  name: xs.token(100).optional(),
  department: xs.token(100).optional(),
  phone: ech0058.phone,
  email: ech0058.eahvIvEmail,
  other: xs.token(100).optional(),
};

const contactInformation = sequence(eahvIvCommon, contactElements);

export const extension = sequence(ownNamespace, { contactInformation });

/** The eCH-0058 header up to `action`, as most eAHV/IV types use it. Spread it to change a part. */
export const addressing = {
  senderId: sedexId,
  originalSenderId: unused(sedexId),
  declarationLocalReference: unused(xs.token(100)),
  recipientId: sedexId,
  messageId,
  referenceMessageId: messageId.optional(),
  businessProcessId: xs.token(128),
  ourBusinessReferenceId: businessReferenceId,
  yourBusinessReferenceId: businessReferenceId.optional(),
  uniqueIdBusinessTransaction: unused(xs.token(50)),
  messageType: xs.token(),
  subMessageType: xs.token(36),
  sendingApplication: ech0058.sendingApplication,
  partialDelivery: unused(ech0058.partialDelivery),
  subject: xs.token(ech0058.SUBJECT_LENGTH),
  comment: unused(xs.token(250)),
  messageDate: xs.dateTime,
  initialMessageDate: unused(xs.dateTime),
  eventDate: unused(xs.date),
  modificationDate: unused(xs.date),
  action: xs.token(),
};

/** `closed` is the value that the type's XSD fixes for `businessCaseClosed`, if it does. */
export function flags(closed?: boolean) {
  return {
    testDeliveryFlag: xs.boolean,
    responseExpected: xs.flag(false),
    businessCaseClosed: xs.flag(closed),
  };
}

/** The header of a type that can be an answer. */
export function header(closed?: boolean) {
  return { ...addressing, ...flags(closed), attachment: attachments, extension };
}

/** The header of a type that never answers another message. */
export function openingHeader(closed?: boolean) {
  return { ...header(closed), referenceMessageId: unused(messageId) };
}

export function eahvIvNamespace(messageType: string, subMessageType: string, major = 1): string {
  return `http://www.eahv-iv.ch/xmlns/eahv-iv-${messageType}-${subMessageType}/${major}`;
}

/** What identifies an eAHV/IV type. */
export function eahvIvType(messageType: string, subMessageType: string, major?: number) {
  return {
    messageType,
    subMessageType,
    namespace: eahvIvNamespace(messageType, subMessageType, major),
    xsdVerified: true,
  };
}
