import { addDays, monthOf } from "../calendar.js";
import type { Decree } from "../standards/pv-common.js";
import {
  confirmedBy,
  decreesOf,
  type Entry,
  isInForce,
  type LedgerDecree,
  type Mutation,
} from "./decrees.js";
import {
  type Contract,
  contractAtBegin,
  contractOn,
  type Days,
  daysOf,
  earlier,
  type Insured,
  insuranceDataOn,
  later,
  tariffOn,
} from "./register.js";

// An insurer must report each change of a person's insurance that bears on a decree, in a message
// called a mutation. An import gives only the new state, so the changes are found by comparing two
// states of the register over the decree's months.

export const mutationReasons: Record<string, string> = {
  1: "The person has moved abroad",
  2: "The person has died",
  3: "The person changes insurer",
  4: "The person has left for an unknown place",
  6: "The insurance data has changed",
};

type Change = Omit<Mutation, "decreeId" | "person">;

/**
 * A person's decrees, with the months whose changes the agency must hear of. A statement bills what
 * was confirmed by 31 December, so months that a later stop has taken away count until it is sent.
 * `billedThrough` gives the closing day of an agency's last statement.
 */
export function decreesToReportOn(
  entries: readonly Entry[],
  billedThrough: (partnerId: string) => string | undefined,
): LedgerDecree[] {
  const decrees = decreesOf(entries);
  for (const { kind, partnerId, answeredOn } of entries) {
    if (kind !== "stop" || !answeredOn) continue;
    const yearEnd = addDays(`${answeredOn.slice(0, 4)}-01-01`, -1);
    if (yearEnd <= (billedThrough(partnerId) ?? "")) continue;
    for (const then of decreesOf(entries, confirmedBy(yearEnd))) {
      const decree = decrees.find((now) => now.partnerId === partnerId && isSame(now, then));
      if (!decree) continue;
      decree.endMonth = later(decree.endMonth, earlier(then.endMonth, monthOf(yearEnd)));
    }
  }
  return decrees;
}

const isSame = (a: LedgerDecree, b: LedgerDecree) =>
  a.partnerId === b.partnerId && a.decreeId === b.decreeId && a.beginMonth === b.beginMonth;

/** One mutation for each change between two states of the register that touches the decree (§3.5.1). */
export function mutationsFor(
  decree: Decree,
  before: Insured | undefined,
  after: Insured,
  supplementaryData: boolean,
): Mutation[] {
  if (!isInForce(decree)) return [];
  const days = daysOf(decree);
  const changes = [
    ...changedData(before, after, days, supplementaryData),
    ...newEnds(before, after, days, supplementaryData),
    ...stayingOn(before, after, days, supplementaryData),
  ];
  // A decree keeps the AHV number that it was issued under (§3.2.11).
  const person = { ...after.person, vn: decree.person.vn };
  return changes
    .sort((a, b) => a.mutationDate.localeCompare(b.mutationDate))
    .map((change) => ({ decreeId: decree.decreeId, person, ...change }));
}

/** What is known already, but does not fit into the confirmation, follows it (§3.3.3). */
export function mutationsAfterConfirming(decree: Decree, insured: Insured, supplementary: boolean) {
  const { begin } = daysOf(decree);
  const contract = contractAtBegin(insured, begin) ?? contractOn(insured, addDays(begin, -1));
  if (!contract) return [];
  const { contractStartDate, contractEndDate } = contract;
  // Nearly every contract just runs on, and a run confirms them by the ten thousand.
  const runsOn = contractStartDate < begin && !contractEndDate;
  if (runsOn && contract.tariffs.every(({ validFrom }) => validFrom <= begin)) return [];
  const reported: Contract = {
    contractStartDate,
    contractEndDate,
    tariffs: [tariffOn(contract, begin)],
  };
  return mutationsFor(decree, { ...insured, contracts: [reported] }, insured, supplementary);
}

function* changedData(
  before: Insured | undefined,
  after: Insured,
  days: Days,
  supplementaryData: boolean,
): Generator<Change> {
  const dataOn = (insured: Insured | undefined, day: string) => {
    const contract = contractOn(insured, day);
    const data = contract && insuranceDataOn(contract, day, supplementaryData);
    // An end is a change of its own.
    return data && JSON.stringify({ ...data, contractEndDate: undefined });
  };
  let previous: { data: string | undefined; changed: boolean } | undefined;
  for (const day of turningPoints([before, after], days)) {
    const [contract, data] = [contractOn(after, day), dataOn(after, day)];
    const changed = data !== dataOn(before, day);
    // The agency takes a mutation to hold from its date on, so the next step is told as well.
    const isNews = previous?.changed ? data !== previous.data : changed;
    const uncovered = previous?.changed === true && previous.data === undefined;
    if (contract && isNews) {
      const { contractStartDate: start, previousInsurance } = contract;
      const startDelay = start === day && uncovered && isDelayed(contract, before, after);
      yield {
        mutationDate: previous ? day : later(tariffOn(contract, day).validFrom, start),
        insuranceData: insuranceDataOn(contract, day, supplementaryData),
        startDelay,
        mutationReason: "6",
        ...(startDelay && { otherInsurance: previousInsurance }),
      };
    }
    previous = { data, changed };
  }
  // A start that is put off beyond the decree leaves no covered day to tell it on.
  for (const contract of after.contracts) {
    const { contractStartDate: start, previousInsurance } = contract;
    if (start <= days.end || !isDelayed(contract, before, after)) continue;
    if ((contractOn(before, start)?.contractStartDate ?? start) > days.end) continue;
    yield {
      mutationDate: start,
      insuranceData: insuranceDataOn(contract, start, supplementaryData),
      startDelay: true,
      mutationReason: "6",
      otherInsurance: previousInsurance,
    };
  }
}

/** The contract has taken the place of one that began earlier. */
function isDelayed({ contractStartDate }: Contract, before: Insured | undefined, after: Insured) {
  const start = contractOn(before, contractStartDate)?.contractStartDate;
  return start !== undefined && after.contracts.every((other) => other.contractStartDate !== start);
}

/** The days of the period on which either state of the register begins something new. */
function turningPoints(states: (Insured | undefined)[], { begin, end }: Days): string[] {
  const days = states
    .flatMap((insured) => insured?.contracts ?? [])
    .flatMap(({ contractStartDate, contractEndDate, tariffs }) => [
      contractStartDate,
      ...(contractEndDate && contractEndDate < end ? [addDays(contractEndDate, 1)] : []),
      ...tariffs.map(({ validFrom }) => validFrom),
    ]);
  return [...new Set([begin, ...days.filter((day) => begin < day && day <= end)])].sort();
}

function* newEnds(
  before: Insured | undefined,
  after: Insured,
  days: Days,
  supplementaryData: boolean,
): Generator<Change> {
  for (const contract of after.contracts) {
    const { contractStartDate, contractEndDate: end, newInsurance } = contract;
    const mutationReason = reasonOfEnd(contract);
    if (!end || !mutationReason || contractStartDate > days.end) continue;
    const known = before?.contracts.find((other) => other.contractStartDate === contractStartDate);
    const reported =
      known?.contractEndDate === end &&
      reasonOfEnd(known) === mutationReason &&
      known.newInsurance === newInsurance;
    // A change of insurer counts even on the day after the decree's end.
    const inTime = mutationReason === "3" ? end <= days.end : end < days.end;
    const reached = later(end, known ? (known.contractEndDate ?? days.end) : end);
    if (reported || !inTime || reached < addDays(days.begin, -1)) continue;
    yield {
      mutationDate: end,
      insuranceData: insuranceDataOn(contract, earlier(end, days.end), supplementaryData),
      startDelay: false,
      mutationReason,
      otherInsurance: newInsurance,
    };
  }
}

/** The agency was told of a change of insurer on the day after the decree, and would act on it. */
function* stayingOn(
  before: Insured | undefined,
  after: Insured,
  { end }: Days,
  supplementaryData: boolean,
): Generator<Change> {
  const known = contractOn(before, end);
  if (known?.contractEndDate !== end || reasonOfEnd(known) !== "3") return;
  const mutationDate = addDays(end, 1);
  const contract = contractOn(after, mutationDate);
  if (!contract || contractOn(before, mutationDate)) return;
  const insuranceData = insuranceDataOn(contract, mutationDate, supplementaryData);
  yield { mutationDate, insuranceData, startDelay: false, mutationReason: "6" };
}

/** A change of insurer is announced only once the new one is known. */
function reasonOfEnd({ endReason, newInsurance }: Contract): Contract["endReason"] {
  if (endReason && endReason !== "3") return endReason;
  return newInsurance ? "3" : undefined;
}
