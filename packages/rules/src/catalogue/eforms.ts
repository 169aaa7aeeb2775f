import {
  collapse,
  implied,
  type Namespace,
  sedexId,
  sequence,
  simple,
  unused,
  xs,
} from "@weibel/codec";
import { words } from "@weibel/words";
import { z } from "zod";
import {
  attachmentsIn,
  contactElements,
  eahvIvType,
  openingHeader,
} from "../standards/eahv-iv-header.js";
import { businessReferenceId, email } from "../standards/ech-0058.js";
import { identifiedPerson } from "../standards/insured-person.js";
import { legalEntity } from "../standards/legal-entity.js";
import { messageSchema } from "../standards/message-schema.js";
import { FORWARD, keyOf, type MessageType, NEW, PDF, ROLES } from "./message-type.js";
import { eForms } from "./specifications.js";

const IV_FORMS = "2500";

const afvCommon: Namespace = {
  prefix: "eahv-iv-AFV-common",
  uri: "http://www.eahv-iv.ch/xmlns/eahv-iv-AFV-common/1",
};

/** It keeps its line breaks, although the XSD lets a reader collapse them. */
const value = simple(xs.anyText(), {
  preserveSpace: true,
  read(text, report) {
    xs.checkLength(collapse(text), 4000, report);
    return text;
  },
});

const key = xs.token(50);
const element = sequence(afvCommon, { name: key, value: implied(value, "") });
const elements = sequence(afvCommon, { element: z.array(element) });
const repeatedElement = sequence(afvCommon, { name: key, elements: z.array(elements) });

const header = {
  ...openingHeader(),
  originalSenderId: sedexId.optional(),
  messageId: xs.pattern(/^[a-zA-Z0-9-]{1,36}$/, words.expected.messageId),
  yourBusinessReferenceId: unused(businessReferenceId),
  initialMessageDate: xs.dateTime.optional(),
  attachment: attachmentsIn(afvCommon),
  extension: sequence(afvCommon, {
    contactInformation: sequence(afvCommon, { ...contactElements, email }),
    hasPaperAttachments: xs.boolean,
  }),
};

const fields = {
  elements,
  repeatedElements: sequence(afvCommon, { repeatedElement: z.array(repeatedElement) }).optional(),
};

const schema = messageSchema(header, { insuredPerson: identifiedPerson, ...fields });

/** The registrations of the self-employed and of employers also name the business. */
const BUSINESS_FORMS = ["2513-001460", "2513-001470"];
const businessSchema = messageSchema(header, {
  insuredPerson: identifiedPerson,
  legalEntity: legalEntity.optional(),
  ...fields,
});

export function isFormType(messageType: string): boolean {
  return /^25\d\d$/.test(messageType);
}

/** §3.4: 2500-001002 is form 001.002; elsewhere 007560 is 318.756 and 002691 is 318.269.1. */
export function formNumberOf(messageType: string, subMessageType: string): string | undefined {
  if (messageType === IV_FORMS) return /^(\d{3})(\d{3})$/.exec(subMessageType)?.slice(1).join(".");
  const [, number, variant] = /^00(\d{3})(\d)$/.exec(subMessageType) ?? [];
  if (number === undefined) return undefined;
  return variant === "0" ? `318.${number}` : `318.${number}.${variant}`;
}

/** Any 25xx with any subtype is a form: the portal adds forms without notice. */
export function formType(messageType: string, subMessageType: string): MessageType {
  const formNumber = formNumberOf(messageType, subMessageType);
  const label = formNumber ?? subMessageType;
  return {
    ...eahvIvType(messageType, subMessageType),
    minorVersion: "1",
    xsdVerified: knownForms[messageType]?.includes(subMessageType) ?? false,
    family: "eform",
    formNumber,
    names: { de: `eFormular ${label}`, fr: `eFormulaire ${label}`, it: `eModulo ${label}` },
    english: `eForm ${label}`,
    translated: ["fr", "it"],
    specification: eForms,
    sections: {
      header: "3.2",
      content: "3.3",
      package: "3.1",
      documents: "3.1.4",
      attachments: "3.2.2",
    },
    // The portal sends forms, and whoever gets one by mistake forwards it.
    senders: ROLES,
    recipients: [messageType === IV_FORMS ? "iv-office" : "compensation-fund"],
    actions: [NEW, FORWARD],
    steps: [{ name: "form", businessCaseClosed: true }],
    documents: { formats: [PDF] },
    schema: BUSINESS_FORMS.includes(keyOf({ messageType, subMessageType }))
      ? businessSchema
      : schema,
  };
}

/** The forms that had a published XSD in December 2025. */
// biome-ignore format: a table
const knownForms: Record<string, string[] | undefined> = {
  2500: ["001001", "001002", "001003", "001004", "001005", "001006", "001007", "001008", "001100",
         "003001", "003002", "005001", "007001", "007002", "008001", "008002", "009001", "009002"],
  2501: ["001800", "001820", "002690", "002691"],
  2504: ["002600", "002820", "003700", "003710", "003810", "003820", "003830", "003840", "003860"],
  2506: ["006860", "006880"],
  2509: ["007500", "007510", "007520"],
  2513: ["001460", "001470", "002600", "002700", "002701"],
  2514: ["007440", "007450", "007460", "007470", "007480", "007490"],
};

export const knownFormTypes = Object.entries(knownForms).flatMap(([messageType, subtypes = []]) =>
  subtypes.map((subMessageType) => formType(messageType, subMessageType)),
);
