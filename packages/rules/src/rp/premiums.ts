import type { z } from "zod";
import type { Person } from "../standards/pv-common.js";
import type * as contents from "../standards/pv-contents.js";
import { withinLimits } from "./answers.js";
import { contractOn, contractsWithin, type Insured, knownTariffOn, later } from "./register.js";
import { timeLimits } from "./time-limits.js";

// The premium query. Only its XSDs are known to us, so when each reason applies is our reading.

export type PremiumQuery = z.output<typeof contents.premiumQuery>;
export type PremiumRecord = z.output<typeof contents.premiumInsuredPerson>;

export const queryRejectReasons: Record<string, string> = {
  1: "The year is too far back",
  2: "The year is too far ahead",
  3: "The query is not as agreed",
};

export const premiumRejectReasons: Record<string, string> = {
  1: "The person is unknown",
  2: "The premium is unknown",
  3: "The person is not insured there in that year",
};

/** A year can be asked for if a decree could begin in it, and its premiums can be known. */
export function reasonAgainstYear(year: string, today: string): "1" | "2" | undefined {
  if (`${year}-12` < timeLimits(today).earliestBegin) return "1";
  return Number(year) > Number(today.slice(0, 4)) + 1 ? "2" : undefined;
}

/** The premium today, and in January of the year or on its first insured day. */
export function premiumRecord(
  asked: Person,
  insured: Insured | undefined,
  { year, today }: { year: string; today: string },
): PremiumRecord {
  const person = withinLimits(asked);
  if (!insured) return { person, premiumRejectReason: "1" };
  const running = contractOn(insured, today);
  const inventoryDatePremium = running && knownTariffOn(running, today)?.premium;
  const known = { person, ...(inventoryDatePremium && { inventoryDatePremium }) };

  const begin = `${year}-01-01`;
  const [contract] = contractsWithin(insured, { begin, end: `${year}-12-31` });
  if (!contract) return { ...known, premiumRejectReason: "3" };
  const tariff = knownTariffOn(contract, later(begin, contract.contractStartDate));
  // Premiums change each January, so this year's says nothing about the next.
  if (!tariff || (begin > today && tariff.validFrom < begin)) {
    return { ...known, premiumRejectReason: "2" };
  }
  return { ...known, queryDatePremium: tariff.premium };
}
