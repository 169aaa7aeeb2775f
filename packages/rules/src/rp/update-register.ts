import { inEnglish, type Text, words } from "@weibel/words";
import { addDays } from "../calendar.js";
import type { Person } from "../standards/pv-common.js";
import { type Contract, type Days, endOf, type Insured, type Tariff } from "./register.js";

// An insurer's export may hold a whole history or only this year's premiums, in rows of any order.
// The register needs one history for each person, with no two contracts on a day, because answers
// and statements look days up in it.

/** One row of an import: a person, one of their contracts, and one of its premiums. */
export interface InsuredRow {
  row: number;
  person: Person;
  previousVn?: string | undefined;
  canton?: string | undefined;
  contract: Omit<Contract, "tariffs">;
  tariff: Tariff;
  /** The row gives no `validFrom`, so its premium is the contract's only one. */
  throughout: boolean;
  /** The contract begins later than the register says, and does not follow an earlier one. */
  startDelay: boolean;
  suspension?: (Days & { holds: boolean }) | undefined;
}

export interface Conflict {
  row: number;
  column: string;
  advice: string;
  text: Text;
}

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Where the rows of one person contradict each other. */
export function* conflictsAmong(rows: readonly InsuredRow[]): Generator<Conflict> {
  for (const [index, later] of rows.entries()) {
    for (const earlier of rows.slice(0, index)) {
      const found = conflictBetween(earlier, later);
      if (!found) continue;
      const [column, text] = found;
      yield { row: later.row, column, advice: inEnglish(text), text };
      break;
    }
  }
}

function conflictBetween(a: InsuredRow, b: InsuredRow): [string, Text] | undefined {
  if (a.person.dateOfBirth !== b.person.dateOfBirth) {
    return ["dateOfBirth", words.rpRegister.otherBirthDate({ row: a.row })];
  }
  if (a.contract.contractStartDate !== b.contract.contractStartDate) {
    if (!intersect(a.contract, b.contract)) return undefined;
    return ["contractStartDate", words.rpRegister.sameDays({ row: a.row })];
  }
  if (!same(a.contract, b.contract)) {
    return ["contractEndDate", words.rpRegister.otherEnd({ row: a.row })];
  }
  if (a.tariff.validFrom !== b.tariff.validFrom || same(a.tariff, b.tariff)) return undefined;
  return ["premium", words.rpRegister.otherData({ row: a.row })];
}

export function intersect(a: InsuredRow["contract"], b: InsuredRow["contract"]): boolean {
  const runs = (contract: typeof a) => contract.contractStartDate <= endOf(contract);
  return runs(a) && runs(b) && a.contractStartDate <= endOf(b) && b.contractStartDate <= endOf(a);
}

/**
 * Lays one person's rows over what the register knows. What the rows do not mention stays, since
 * a file with this year's premiums must not undo the cover of earlier years.
 */
export function updateInsured(
  known: Insured | undefined,
  rows: readonly [InsuredRow, ...InsuredRow[]],
): Insured {
  const sorted = rows.toSorted(
    (a, b) =>
      a.contract.contractStartDate.localeCompare(b.contract.contractStartDate) ||
      a.tariff.validFrom.localeCompare(b.tariff.validFrom),
  );
  const { person, canton } = sorted.at(-1) ?? rows[0];
  return {
    person,
    canton: canton ?? known?.canton,
    contracts: sorted.reduce(withContract, known?.contracts ?? []),
    suspensions: sorted.reduce(withSuspension, known?.suspensions ?? []),
  };
}

type ContractRow = Pick<InsuredRow, "contract" | "tariff" | "startDelay" | "throughout">;

function withContract(contracts: Contract[], row: ContractRow): Contract[] {
  const { contract, tariff, startDelay, throughout } = row;
  const start = contract.contractStartDate;
  const displaced = contracts.filter(
    (other) => intersect(other, contract) && (startDelay || other.contractStartDate > start),
  );
  const others = contracts.flatMap((other): Contract[] => {
    if (other.contractStartDate === start || displaced.includes(other)) return [];
    if (!intersect(other, contract)) return [other];
    const { contractStartDate, previousInsurance, tariffs } = other;
    return [{ contractStartDate, contractEndDate: addDays(start, -1), previousInsurance, tariffs }];
  });
  // A contract whose start has moved is still the same one, with the premiums that it had.
  const known = contracts.find((other) => other.contractStartDate === start) ?? displaced[0];
  const kept = throughout ? [] : (known?.tariffs ?? []);
  const tariffs: Contract["tariffs"] = [
    tariff,
    ...kept.filter(({ validFrom }) => validFrom !== tariff.validFrom),
  ];
  tariffs.sort((a, b) => a.validFrom.localeCompare(b.validFrom));
  return [...others, { ...contract, tariffs }].sort((a, b) =>
    a.contractStartDate.localeCompare(b.contractStartDate),
  );
}

function withSuspension(
  suspensions: Days[],
  { suspension }: Pick<InsuredRow, "suspension">,
): Days[] {
  if (!suspension) return suspensions;
  const { begin, end, holds } = suspension;
  return [
    ...suspensions.filter((other) => other.end < begin || end < other.begin),
    ...(holds ? [{ begin, end }] : []),
  ].sort((a, b) => a.begin.localeCompare(b.begin));
}

/** One person whom the register had under two AHV numbers. Where they disagree, the newer holds. */
export function mergeInsured(older: Insured, newer: Insured): Insured {
  const rows = newer.contracts.flatMap(({ tariffs, ...contract }) =>
    tariffs.map((tariff) => ({ contract, tariff, throughout: false, startDelay: false })),
  );
  const suspensions = newer.suspensions.map((days) => ({ suspension: { ...days, holds: true } }));
  return {
    person: newer.person,
    canton: newer.canton ?? older.canton,
    contracts: rows.reduce(withContract, older.contracts),
    suspensions: suspensions.reduce(withSuspension, older.suspensions),
  };
}
