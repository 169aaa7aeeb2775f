import { type Namespace, reportText, sequence, unused, xs } from "@weibel/codec";
import { words } from "@weibel/words";
import { z } from "zod";
import type { RuleReport } from "../rulebook/index.js";
import { vn } from "./ahv-number.js";

export const eahvIvCommon: Namespace = {
  prefix: "eahv-iv-common",
  uri: "http://www.eahv-iv.ch/xmlns/eahv-iv-common/4",
};

const ech = (standard: string, major: number): Namespace => ({
  prefix: standard,
  uri: `http://www.ech.ch/xmlns/${standard}-f/${major}`,
});
const ech0044 = ech("eCH-0044", 4);

export const swissZipCode = xs.integer(/^[1-9]\d{3}$/, words.expected.zipCode);
export const countryId = xs.integer(/^[1-9]\d{3}$/, words.expected.country);

export function checkOneZipCode(address: Record<string, unknown>, report: RuleReport): void {
  const swiss = address.swissZipCode ?? address.swissZipCodeAddOn ?? address.swissZipCodeId;
  if (swiss !== undefined && address.foreignZipCode !== undefined) {
    reportText(report, "value.invalid", words.value.twoZipCodes, "foreignZipCode");
  }
}

export const address = sequence(
  ech("eCH-0010", 5),
  {
    addressLine1: xs.token(60).optional(),
    addressLine2: xs.token(60).optional(),
    street: xs.token(60).optional(),
    houseNumber: xs.token(12).optional(),
    dwellingNumber: xs.token(10).optional(),
    postOfficeBoxNumber: xs.integer(/^\d{1,8}$/, words.expected.digits({ most: 8 })).optional(),
    postOfficeBoxText: xs.token(15).optional(),
    locality: xs.token(40).optional(),
    town: xs.token(40).optional(),
    swissZipCode: swissZipCode.optional(),
    swissZipCodeAddOn: xs.token(2).optional(),
    swissZipCodeId: xs.integer(/^\d{1,9}$/, words.expected.wholeNumber).optional(),
    foreignZipCode: xs.token(15).optional(),
    country: xs.token(2).optional(),
  },
  { check: checkOneZipCode },
);

const datePartiallyKnown = sequence(
  ech0044,
  {
    yearMonthDay: xs.date.optional(),
    yearMonth: xs.gYearMonth.optional(),
    year: xs.gYear.optional(),
  },
  {
    fromText(text, report: RuleReport) {
      const name = { 4: "year", 7: "yearMonth" }[text.length] ?? "yearMonthDay";
      reportText(report, "value.plain-date-of-birth", words.value.plainDate({ name }));
      return [{ name, text, children: [] }];
    },
    check(value, report: RuleReport) {
      if (Object.keys(value).length > 1) {
        reportText(report, "value.invalid", words.value.severalDates);
      }
    },
  },
);

const otherPersonId = sequence(ech0044, {
  personIdCategory: xs.token(20).optional(),
  personId: xs.token(36).optional(),
});

const nationality = sequence(ech("eCH-0011", 7), {
  nationalityStatus: xs.enumeration(["0", "1", "2"]).optional(),
  country: sequence(ech("eCH-0008", 3), {
    countryId: countryId.optional(),
    countryIdISO2: xs.token(2).optional(),
    countryNameShort: xs.token(50).optional(),
  }).optional(),
});

const baseName = xs.token(100);
const oldVn = xs.integer(/^[1-9]\d{10}$/, words.expected.oldVn);

const elements = {
  officialName: baseName.optional(),
  firstName: baseName.optional(),
  sex: xs.enumeration(["1", "2", "3"]).optional(),
  dateOfBirth: datePartiallyKnown.optional(),
  vn: vn.optional(),
  oldVn: oldVn.optional(),
  otherPersonId: z.array(otherPersonId).optional(),
  address: address.optional(),
  nationality: z.array(nationality).optional(),
};

/** `naturalPersonsOASIDIType` as the XSD has it: everything is optional. */
export const insuredPerson = sequence(eahvIvCommon, elements);

/** As most specifications narrow it: with both names and the AHV number, and no old number. */
export const identifiedPerson = sequence(eahvIvCommon, {
  ...elements,
  officialName: baseName,
  firstName: baseName,
  vn,
  oldVn: unused(oldVn),
});
