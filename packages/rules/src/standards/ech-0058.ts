import { type Namespace, reportText, sequence, simple, xs } from "@weibel/codec";
import { words } from "@weibel/words";
import type { RuleReport } from "../rulebook/index.js";

/** Stands for the namespace of whichever message type uses the schema. */
export const ownNamespace: Namespace = { prefix: "", uri: "" };

const ech0058: Namespace = { prefix: "eCH-0058", uri: "http://www.ech.ch/xmlns/eCH-0058/4" };

export const SUBJECT_LENGTH = 100;

export const ACTIONS = ["1", "3", "4", "5", "6", "8", "9", "10", "12"];

export const messageId = xs.token(36);
export const businessReferenceId = xs.token(50);

export const sendingApplication = sequence(ech0058, {
  manufacturer: xs.token(30),
  product: xs.token(30),
  productVersion: xs.token(10),
});

export const partialDelivery = sequence(ech0058, {
  uniqueIdDelivery: xs.token(50).optional(),
  totalNumberOfPackages: xs.token().optional(),
  numberOfActualPackage: xs.token().optional(),
});

// eAHV/IV and the RP concept each extend the header with a contact, of the same two types.

export const PHONE = /^\d{10,20}$/;

/** Digits only, with 00 for a leading plus. */
export function phoneDigits(text: string): string {
  return text
    .replace(/^(\+\d+ ?)\(0\)/, "$1")
    .replace(/^\+/, "00")
    .replace(/[\s()./-]/g, "");
}

export const phone = simple(xs.anyText(), {
  read(text, report: RuleReport) {
    if (PHONE.test(text)) return text;
    const digits = phoneDigits(text);
    if (PHONE.test(digits)) {
      reportText(report, "value.phone-spelling", words.value.phoneSpelling);
      return digits;
    }
    reportText(report, "value.phone", words.value.phone);
    return text;
  },
});

const atom = (more = "") => `[A-Za-z0-9${more}!#-'*+/=?^_\`{-~-]+`;
const emailPattern = (inDomain = "") =>
  new RegExp(`^${atom()}(\\.${atom()})*@${atom(inDomain)}(\\.${atom()})*$`);

/** An address that every message type allows. */
export const EMAIL = emailPattern();

const emailOf = (pattern: RegExp) =>
  simple(xs.anyText(), {
    read(text, report: RuleReport) {
      xs.checkLength(text, 100, report);
      if (!pattern.test(text)) reportText(report, "value.email", words.value.email);
      return text;
    },
  });

export const email = emailOf(EMAIL);

/** eahv-iv-common also allows umlauts in the first label of the domain. */
export const eahvIvEmail = emailOf(emailPattern("äöüÄÖÜ"));
