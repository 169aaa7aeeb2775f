import { addDays, firstDayOf, lastDayOf, monthOf } from "../calendar.js";
import type { InsuranceData, Person } from "../standards/pv-common.js";

/** What can change while a contract runs. */
export type Tariff = Omit<InsuranceData, "contractStartDate" | "contractEndDate"> & {
  validFrom: string;
};

export interface Days {
  begin: string;
  end: string;
}

export interface Contract {
  contractStartDate: string;
  /** The day before the start, for a contract that was annulled. */
  contractEndDate?: string | undefined;
  /** Moved abroad, died, changed insurer, moved to an unknown place (§4.6.19). */
  endReason?: "1" | "2" | "3" | "4" | undefined;
  newInsurance?: string | undefined;
  previousInsurance?: string | undefined;
  /** Oldest first. Before the first one's `validFrom`, the premium is unknown. */
  tariffs: [Tariff, ...Tariff[]];
}

/** One person in an insurer's register. */
export interface Insured {
  person: Person;
  canton?: string | undefined;
  /** Oldest first, with no overlap. */
  contracts: Contract[];
  suspensions: Days[];
}

const NEVER = "9999-12-31";

export function endOf({ contractEndDate }: Pick<Contract, "contractEndDate">): string {
  return contractEndDate ?? NEVER;
}

export function contractsWithin(insured: Insured | undefined, { begin, end }: Days): Contract[] {
  return (insured?.contracts ?? []).filter((contract) => {
    const [start, last] = [contract.contractStartDate, endOf(contract)];
    return start <= last && start <= end && begin <= last;
  });
}

export function contractOn(insured: Insured | undefined, day: string): Contract | undefined {
  return contractsWithin(insured, { begin: day, end: day })[0];
}

/** The contract that a decree from this day on rests on. A newborn's begins within the month (§3.2.1). */
export function contractAtBegin(
  insured: Insured | undefined,
  firstDay: string,
): Contract | undefined {
  const born = insured?.person.dateOfBirth ?? "";
  const isNewborn = monthOf(born) === monthOf(firstDay);
  return contractOn(insured, firstDay) ?? (isNewborn ? contractOn(insured, born) : undefined);
}

/** Whether military service covers all of these days. Services that adjoin count as one. */
export function isSuspended(insured: Insured | undefined, { begin, end }: Days): boolean {
  const service = insured?.suspensions.find((days) => days.begin <= begin && begin <= days.end);
  if (!service) return false;
  return end <= service.end || isSuspended(insured, { begin: addDays(service.end, 1), end });
}

export function daysOf({ beginMonth, endMonth }: Record<"beginMonth" | "endMonth", string>): Days {
  return { begin: firstDayOf(beginMonth), end: lastDayOf(endMonth) };
}

/** Messages have no way to leave a premium out, so one that is unknown is given as zero. */
export const UNKNOWN_PREMIUM = "0.00";

/** A day before the contract's start stands for its first day. */
export function knownTariffOn(contract: Contract, day: string): Tariff | undefined {
  const covered = later(day, contract.contractStartDate);
  return contract.tariffs.findLast(({ validFrom }) => validFrom <= covered);
}

export function tariffOn(contract: Contract, day: string): Tariff {
  const { contractStartDate: validFrom, tariffs } = contract;
  const { accident } = tariffs[0];
  return knownTariffOn(contract, day) ?? { validFrom, premium: UNKNOWN_PREMIUM, accident };
}

/** Whether some covered day of the period has no known premium. */
export function lacksPremium(insured: Insured | undefined, days: Days): boolean {
  return contractsWithin(insured, days).some((contract) => !knownTariffOn(contract, days.begin));
}

/** The basic data, and the supplementary data only for a canton that asked for it (§3.2.15). */
export function insuranceDataOn(
  contract: Contract,
  day: string,
  supplementaryData: boolean,
): InsuranceData {
  const { validFrom: _, premium, accident, ...supplementary } = tariffOn(contract, day);
  const { contractStartDate, contractEndDate } = contract;
  return {
    ...{ premium, accident, contractStartDate },
    ...(contractEndDate && { contractEndDate }),
    ...(supplementaryData && supplementary),
  };
}

/** One result for each contract in the period, with the premium at its latest day there (§3.6.2). */
export function insuranceResults(insured: Insured | undefined, days: Days, supplementary: boolean) {
  if (!insured) return [];
  return contractsWithin(insured, days).map((contract) => ({
    person: insured.person,
    insuranceData: insuranceDataOn(contract, earlier(days.end, endOf(contract)), supplementary),
  }));
}

export const earlier = (a: string, b: string) => (a < b ? a : b);
export const later = (a: string, b: string) => (a > b ? a : b);

/** The same for the same names and birth date, whatever the case, accents and hyphens. */
export function identityOf({ officialName, firstName, dateOfBirth }: Person): string {
  const plain = (name: string) =>
    name
      .toLowerCase()
      .normalize("NFD")
      .replace(/([aou])\u0308/g, "$1e")
      .replace(/[^\p{L}]/gu, "");
  return `${plain(officialName)} ${plain(firstName)} ${dateOfBirth}`;
}
