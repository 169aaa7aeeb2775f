import { inEnglish, type Text, words } from "@weibel/words";
import { monthsFrom } from "../calendar.js";
import { toCentimes } from "../standards/money.js";
import type { Decree, InsuranceData } from "../standards/pv-common.js";
import { LEGACY, type LedgerDecree, type Months, overlap } from "./decrees.js";
import { daysOf, earlier, endOf, later } from "./register.js";

// Each side can send the other a list of all that it holds: an agency its decrees, an insurer its
// insured. These functions compare one person's part of such a list with our own books, and put an
// amount in francs on each difference.

/** One decree of one person, as each side has it. Amounts are centimes over the compared months. */
export interface Comparison {
  /** Absent where both sides agree. */
  kind: keyof typeof words.differenceKinds | undefined;
  decreeId: string;
  months: Months;
  /** For programs. */
  detail: string;
  /** The same for people, where the sides differ. */
  text?: Text | undefined;
  ours: bigint;
  theirs: bigint;
}

function monthsWithin(decree: Months, period: Months): string[] {
  const begin = later(decree.beginMonth, period.beginMonth);
  return [...monthsFrom(begin, earlier(decree.endMonth, period.endMonth))];
}

const spanOf = (months: string[]): Months => ({
  beginMonth: months[0] ?? "",
  endMonth: months.at(-1) ?? "",
});

function termsText(decrees: Decree[]): Text {
  const { terms, capped, both, none } = words.differenceDetails;
  const [head = none, ...rest] = decrees.map(({ beginMonth, endMonth, amount, limitation }) => {
    const text = terms({ beginMonth, endMonth, amount });
    return limitation ? capped({ terms: text }) : text;
  });
  return rest.reduce((first, second) => both({ first, second }), head);
}

const explained = (text: Text) => ({ detail: inEnglish(text), text });

/** An insurer's view of an agency's decree inventory. */
export function compareDecrees(ours: Decree[], theirs: Decree[], period: Months): Comparison[] {
  const keyOf = (d: Decree) => (d.decreeId === LEGACY ? `0 ${d.beginMonth}` : d.decreeId);
  const termsOf = (decrees: Decree[]) =>
    decrees
      .map(
        (d) => `${d.beginMonth} to ${d.endMonth} at ${d.amount}${d.limitation ? ", capped" : ""}`,
      )
      .join(" and ");
  const sumOf = (decrees: Decree[]) =>
    decrees.reduce(
      (sum, d) => sum + toCentimes(d.amount) * BigInt(monthsWithin(d, period).length),
      0n,
    );
  const due = ours.filter((decree) => overlap(decree, period));
  return [...new Map([...theirs, ...due].map((d) => [keyOf(d), d]))].map(([key, decree]) => {
    const [here = [], there = []] = [due, theirs].map((all) => all.filter((d) => keyOf(d) === key));
    const [our, their] = [termsOf(here), termsOf(there)];
    const kind = !their ? "only-ours" : !our ? "only-theirs" : "terms";
    return {
      kind: our === their ? undefined : kind,
      decreeId: decree.decreeId,
      months: decree,
      detail: `Ours: ${our || "none"}. Theirs: ${their || "none"}.`,
      text:
        our === their
          ? undefined
          : words.differenceDetails.sides({ ours: termsText(here), theirs: termsText(there) }),
      ours: sumOf(here),
      theirs: sumOf(there),
    };
  });
}

/** An agency's view of an insurer's inventory: whether its decrees went where the cover is. */
export function compareCover(
  decrees: LedgerDecree[],
  contracts: InsuranceData[],
  { insurerId, period }: { insurerId: string; period: Months },
): Comparison[] {
  const isCovered = (month: string) => {
    const { begin, end } = daysOf({ beginMonth: month, endMonth: month });
    return contracts.some(
      (contract) => contract.contractStartDate <= end && begin <= endOf(contract),
    );
  };
  return decrees.flatMap((decree): Comparison[] => {
    const { decreeId, partnerId } = decree;
    const months = monthsWithin(decree, period);
    const covered = months.filter(isCovered);
    const francs = (of: string[]) => toCentimes(decree.amount) * BigInt(of.length);
    const theirs = francs(covered);
    if (partnerId !== insurerId) {
      if (theirs <= 0n) return [];
      const detail = explained(words.differenceDetails.otherInsurer({ partnerId }));
      const kind = "other-insurer";
      return [{ kind, decreeId, months: spanOf(covered), ...detail, ours: 0n, theirs }];
    }
    const open = months.filter((month) => !covered.includes(month));
    const kind = open.length > 0 ? "not-insured" : undefined;
    const detail =
      contracts.length === 0 ? explained(words.differenceDetails.notListed) : { detail: "" };
    return [{ kind, decreeId, months: spanOf(open), ...detail, ours: francs(months), theirs }];
  });
}
