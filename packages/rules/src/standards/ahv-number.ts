import { reportText, simple, xs } from "@weibel/codec";
import { words } from "@weibel/words";
import type { RuleReport } from "../rulebook/index.js";

const AHV_NUMBER = /^756(?!0{10})\d{10}$/;

/** The EAN-13 check digit of the first twelve digits. */
export function checkDigitOf(digits: string): string {
  let sum = 0;
  for (let index = 0; index < 12; index++) sum += Number(digits[index]) * (index % 2 === 0 ? 1 : 3);
  return String((10 - (sum % 10)) % 10);
}

/** The 13 digits of an AHV number in any usual spelling, such as `756.1111.1111.13`. */
export function parseAhvNumber(text: string): string | undefined {
  const digits = text.replace(/[\s.-]/g, "");
  return AHV_NUMBER.test(digits) ? digits : undefined;
}

export function formatAhvNumber(digits: string): string {
  return digits.replace(/^(\d{3})(\d{4})(\d{4})(\d{2})$/, "$1.$2.$3.$4");
}

/** eCH-0044 `vnType`. */
export const vn = simple(xs.pattern(AHV_NUMBER, words.expected.vn), {
  read(text, report: RuleReport) {
    // It is a number in the XSD, so it may have a plus or zeros in front.
    const number = xs.canonicalInteger(text);
    const digits = parseAhvNumber(number);
    if (digits === undefined) return text;
    if (digits !== number) reportText(report, "value.vn-spelling", words.value.vnSpelling);
    if (digits[12] !== checkDigitOf(digits)) {
      reportText(report, "value.vn-check-digit", words.value.vnCheckDigit);
    }
    return digits;
  },
});
