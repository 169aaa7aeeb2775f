import {
  type Insured,
  type LedgerDecree,
  monthsFrom,
  OPEN_END,
  statementRecords,
  toCentimes,
  totalOf,
} from "@weibel/rules";

type ByYear = [year: string, centimes: bigint][];

export interface PricedDecree {
  decree: LedgerDecree;
  byYear: ByYear;
}

/** An open end counts through the present year. */
const lastMonthOf = ({ endMonth }: LedgerDecree, today: string) =>
  endMonth === OPEN_END ? `${today.slice(0, 4)}-12` : endMonth;

/** The whole amount of each month, which is the most that a capped decree can cost. */
export function decreedByYear(decree: LedgerDecree, today: string): ByYear {
  const amount = toCentimes(decree.amount);
  const months = [...monthsFrom(decree.beginMonth, lastMonthOf(decree, today))];
  return months.map((month) => [month.slice(0, 4), amount]);
}

/** What statements will bill: the months with cover, capped at the premium. */
export function billedByYear(
  decree: LedgerDecree,
  insured: Insured | undefined,
  today: string,
): ByYear {
  const account = { decrees: [decree], insured, earlierRecords: [] };
  const records = statementRecords({ ...account, lastMonth: lastMonthOf(decree, today) });
  return records.map((record) => [record.year, totalOf([record])]);
}

/** The decrees whose francs differ between two states of one person, each with its difference. */
export function differences(before: PricedDecree[], after: PricedDecree[]): PricedDecree[] {
  const sums = new Map<string, { decree: LedgerDecree; years: Map<string, bigint> }>();
  const add =
    (sign: bigint) =>
    ({ decree, byYear }: PricedDecree) => {
      const key = `${decree.partnerId} ${decree.decreeId}`;
      const years = sums.get(key)?.years ?? new Map<string, bigint>();
      for (const [year, centimes] of byYear)
        years.set(year, (years.get(year) ?? 0n) + sign * centimes);
      sums.set(key, { decree, years });
    };
  before.forEach(add(-1n));
  after.forEach(add(1n));
  return [...sums.values()]
    .map(({ decree, years }) => ({ decree, byYear: [...years].filter(([, sum]) => sum !== 0n) }))
    .filter(({ byYear }) => byYear.length > 0);
}
