import { addDays } from "../calendar.js";
import { toCentimes } from "../standards/money.js";
import type { InsuranceData } from "../standards/pv-common.js";
import { type Entry, inSequence, type LedgerDecree } from "./decrees.js";
import { daysOf, endOf, later } from "./register.js";

// What an agency knows of a person's insurance: only what the insurer has told it about a decree,
// in the confirmation and in mutations (§3.5.1).

type Cover = Pick<InsuranceData, "contractStartDate" | "contractEndDate">;

export interface Reported {
  cover: Cover[];
  /** In the order in which they were told. Each holds from its day on. */
  premiums: { from: string; premium: bigint }[];
}

/** A decree that was taken over has no confirmation, and is covered until we hear otherwise. */
const ALWAYS: Cover = { contractStartDate: "0001-01-01" };

export function reportedOn(decree: LedgerDecree, entries: readonly Entry[] | undefined): Reported {
  const { decreeId, beginMonth, insuranceData } = decree;
  if (!entries) return { cover: [insuranceData ?? ALWAYS], premiums: [] };
  const confirmed = entries.find(
    (entry) =>
      entry.kind === "decree" &&
      entry.content.decreeId === decreeId &&
      entry.content.beginMonth === beginMonth,
  )?.answer?.insuranceData;
  const mutations = entries
    .flatMap((entry) =>
      entry.kind === "mutation" && entry.content.decreeId === decreeId ? entry : [],
    )
    .sort(inSequence);

  let cover = [confirmed ?? ALWAYS];
  const premiums = confirmed ? [{ from: "", premium: toCentimes(confirmed.premium) }] : [];
  for (const { content } of mutations) {
    const { insuranceData: reported, mutationDate, mutationReason = "6", startDelay } = content;
    cover = [...cover.flatMap((known) => leftBeside(known, reported, startDelay)), reported];
    // The other reasons tell of an end, and their date is the last day.
    if (mutationReason === "6")
      premiums.push({ from: mutationDate, premium: toCentimes(reported.premium) });
  }
  return { cover, premiums };
}

/** A contract that is told takes the place of what it overlaps. Earlier days stay, unless its start was put off. */
function leftBeside(known: Cover, reported: Cover, startDelay: boolean): Cover[] {
  const [knownStart, start] = [known.contractStartDate, reported.contractStartDate];
  if (knownStart === start) return [];
  if (endOf(known) < start || endOf(reported) < knownStart) return [known];
  if (startDelay || start < knownStart) return [];
  return [{ contractStartDate: knownStart, contractEndDate: addDays(start, -1) }];
}

/** Nothing for a month without a day of cover (§3.2.1). Its premium is that of its first covered day. */
export function reportedFor(
  { cover, premiums }: Reported,
  month: string,
): { premium: bigint | undefined } | undefined {
  const { begin, end } = daysOf({ beginMonth: month, endMonth: month });
  const [day] = cover
    .flatMap((contract) => {
      const first = later(begin, contract.contractStartDate);
      return first <= end && first <= endOf(contract) ? first : [];
    })
    .sort();
  return day === undefined
    ? undefined
    : { premium: premiums.findLast(({ from }) => from <= day)?.premium };
}
