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
import type { z } from "zod";
import type { RuleReport } from "../rulebook/index.js";
import { vn } from "./ahv-number.js";
import * as ech0058 from "./ech-0058.js";
import { checkOneZipCode, countryId, swissZipCode } from "./insured-person.js";
import { parseCentimes, toFrancs } from "./money.js";

// The types that the premium-reduction messages share, named as in pv-common 3.0.

const pvCommon: Namespace = { prefix: "pv-common", uri: "http://www.gdk-cds.ch/xmlns/pv-common/3" };

export const SWITZERLAND = "8100";

// biome-ignore format: a table reads better than a column
export const CANTONS = [
  "ZH", "BE", "LU", "UR", "SZ", "OW", "NW", "GL", "ZG", "FR", "SO", "BS", "BL",
  "SH", "AR", "AI", "SG", "GR", "AG", "TG", "TI", "VD", "VS", "NE", "GE", "JU",
] as const;

/** The cantons and the Common Institution. */
export const AGENCIES = [...CANTONS, "GEKVG"] as const;

export const { date, gYear, gYearMonth, dateTime } = xs.calendarTypes((report: RuleReport) =>
  reportText(report, "rp.zone-offset", words.value.zoneOffset),
);

export const decreeId = xs.pattern(/^[a-zA-Z0-9_.-]{1,30}$/, words.expected.decreeId);

const UP_TO_18_DIGITS = forZod(
  words.value.write({ expected: words.expected.digits({ most: 18 }) }),
);
const isUnsignedLong = (text: string) => /^\d{1,20}$/.test(text) && BigInt(text) < 2n ** 64n;

/** The XSD allows 64 bits and the concept 18 digits. */
export const businessProcessId = simple(xs.anyText().refine(isUnsignedLong, UP_TO_18_DIGITS), {
  read(text, report) {
    const digits = xs.canonicalInteger(text);
    xs.checkLength(digits, 18, report);
    return digits;
  },
});

export const bagNumber = simple(xs.pattern(/^\d{5}$/, words.expected.bagNumber), {
  read(text, report: RuleReport) {
    // The federal office's numbers have up to four digits, and end with 9998 and 9999 (§3.2.17).
    if (/^(00000|[1-9]\d{4})$/.test(text))
      reportText(report, "rp.bag-number", words.value.fictitiousInsurer);
    return text;
  },
});

const francsPattern = () => xs.pattern(/^-?\d{1,15}\.\d\d$/, words.expected.francs);

export const francs = simple(francsPattern(), {
  read(text) {
    const centimes = parseCentimes(text);
    return centimes === undefined ? text : toFrancs(centimes);
  },
});

export const monthlyAmount = simple(francsPattern(), {
  read(text, report: RuleReport) {
    const centimes = parseCentimes(text);
    if (centimes === undefined) return text;
    if (centimes <= 0n || centimes % 5n !== 0n) {
      reportText(report, "rp.amount", words.value.amount);
    } else if (!/^\d*\.\d\d$/.test(text)) {
      reportText(report, "rp.amount-spelling", words.value.amountSpelling);
    }
    return toFrancs(centimes);
  },
});

/** A check that `end` is not before `begin`. ISO dates and months compare as text. */
export function period(begin: string, end: string) {
  return (value: Record<string, unknown>, report: RuleReport) => {
    const [from, to] = [value[begin], value[end]];
    if (typeof from !== "string" || typeof to !== "string" || from.length !== to.length) return;
    if (to < from) reportText(report, "rp.period", words.value.period({ begin, end }), end);
  };
}

/** Only what was decreed before the exchange may run without end (§3.2.3, §3.2.16). */
export const isOpenEnd = (month: unknown) => String(month).startsWith("9999-");

export const months = { beginMonth: gYearMonth, endMonth: gYearMonth };
export const checkMonths = period("beginMonth", "endMonth");

const address = sequence(
  pvCommon,
  {
    addressLine1: xs.token(60).optional(),
    addressLine2: xs.token(60).optional(),
    street: xs.token(60).optional(),
    houseNumber: xs.token(12).optional(),
    town: xs.token(40),
    swissZipCode: swissZipCode.optional(),
    foreignZipCode: xs.token(15).optional(),
    country: countryId,
  },
  {
    check(value, report: RuleReport) {
      checkOneZipCode(value, report);
      const expected = value.country === SWITZERLAND ? "swissZipCode" : "foreignZipCode";
      if ((value.swissZipCode ?? value.foreignZipCode) === undefined) {
        reportText(report, "element.missing", words.value.noZipCode, expected);
      } else if (value.country !== undefined && value[expected] === undefined) {
        reportText(report, "rp.zip-code", words.value.otherZipCode({ name: expected }), expected);
      }
    },
  },
);

export const person = sequence(pvCommon, {
  vn,
  officialName: xs.token(100),
  firstName: xs.token(100),
  sex: xs.enumeration(["1", "2"]),
  dateOfBirth: date,
  address,
});

export const decreeElements = {
  decreeId,
  person,
  ...months,
  amount: monthlyAmount,
  limitation: xs.boolean,
};

export const decree = sequence(pvCommon, decreeElements, { check: checkMonths });

export const insuranceData = sequence(
  pvCommon,
  {
    premium: francs,
    accident: xs.boolean,
    contractStartDate: date,
    contractEndDate: date.optional(),
    franchise: francs.optional(),
    premiumGroup: xs.enumeration(["1", "2", "3", "9"]).optional(),
    productName: xs.token().optional(),
    bonus: xs.enumeration(["0", "1", "2", "3", "4", "9"]).optional(),
    premiumAge: xs.enumeration(["1", "2", "3"]).optional(),
    premiumCountry: countryId.optional(),
    premiumZoneCH: xs.enumeration(CANTONS).optional(),
    premiumZoneForeign: xs.token().optional(),
    premiumRegionCH: xs.enumeration(["1", "2", "3"]).optional(),
    premiumRegionForeign: xs.token().optional(),
  },
  { check: checkPremiumZone },
);

function checkPremiumZone(value: Record<string, unknown>, report: RuleReport): void {
  if (value.premiumCountry === undefined) return;
  const other = value.premiumCountry === SWITZERLAND ? "Foreign" : "CH";
  for (const name of [`premiumZone${other}`, `premiumRegion${other}`]) {
    if (value[name] === undefined) continue;
    reportText(report, "rp.premium-zone", words.value.otherPremiumCountry, name);
  }
}

export const insuranceQueryResult = sequence(pvCommon, { person, insuranceData });

const declarationLocalReference = sequence(pvCommon, {
  name: xs.token(),
  department: xs.token().optional(),
  phone: ech0058.phone,
  email: ech0058.email,
  other: xs.token().optional(),
});

export const header = {
  senderId: sedexId,
  originalSenderId: unused(sedexId),
  declarationLocalReference,
  recipientId: sedexId,
  messageId: ech0058.messageId,
  referenceMessageId: ech0058.messageId.optional(),
  businessProcessId,
  ourBusinessReferenceId: unused(xs.token()),
  yourBusinessReferenceId: unused(xs.token()),
  uniqueIdBusinessTransaction: unused(xs.token()),
  messageType: xs.token(),
  subMessageType: xs.token(36),
  sendingApplication: ech0058.sendingApplication,
  partialDelivery: unused(ech0058.partialDelivery),
  subject: unused(xs.token()),
  comment: unused(xs.token()),
  messageDate: dateTime,
  initialMessageDate: unused(dateTime),
  eventDate: unused(date),
  modificationDate: unused(date),
  action: xs.token(),
  testDeliveryFlag: xs.boolean,
  responseExpected: unused(xs.boolean),
  businessCaseClosed: unused(xs.boolean),
};

export type Person = z.output<typeof person>;
export type Decree = z.output<typeof decree>;
export type InsuranceData = z.output<typeof insuranceData>;
