import { words } from "@weibel/words";
import { addDays } from "../calendar.js";
import { fault, type RuleFault } from "../rulebook/index.js";
import {
  type Contract,
  contractOn,
  endOf,
  type Insured,
  isSuspended,
  knownTariffOn,
  later,
  tariffOn,
} from "./register.js";
import { type InsuredRow, intersect } from "./update-register.js";

export interface Update {
  before: Insured;
  after: Insured;
  today: string;
}

const startingWith = ({ contracts }: Insured, { contractStartDate }: InsuredRow["contract"]) =>
  contracts.find((other) => other.contractStartDate === contractStartDate);

/** What a row does to the register that moves money, and that its author may not have meant. */
export function* checkUpdate(row: InsuredRow, update: Update): Generator<RuleFault> {
  const { before, after, today } = update;
  const lost = before.contracts.find(
    (old) =>
      intersect(old, row.contract) && !startingWith(after, old) && !contractOn(after, endOf(old)),
  );
  if (lost && !row.startDelay) {
    yield fault("import.conflict", "contractEndDate", words.rpRegister.endsLaterContract);
  }
  const [old, updated] = [startingWith(before, row.contract), startingWith(after, row.contract)];
  if (!old || !updated) return;
  if (old.contractEndDate && !updated.contractEndDate) {
    yield fault("import.end-withdrawn", "contractEndDate", words.rpRegister.endWithdrawn);
  }
  const isAnnulled = endOf(updated) < updated.contractStartDate;
  if (isAnnulled && !updated.newInsurance && !updated.endReason) {
    yield fault("import.other-insurer", "newInsurance", words.rpRegister.annulled);
  }
  if (row.throughout && differsBefore(`${today.slice(0, 4)}-01-01`, old, updated)) {
    yield fault("import.premium-backdated", "premium", words.rpRegister.backdated);
  }
}

function differsBefore(limit: string, old: Contract, updated: Contract): boolean {
  return [old.contractStartDate, ...old.tariffs.map(({ validFrom }) => validFrom)].some(
    (day) =>
      day < limit &&
      knownTariffOn(old, day) !== undefined &&
      tariffOn(old, day).premium !== tariffOn(updated, day).premium,
  );
}

const MOST_DAYS_WITHOUT_SUSPENSION = 60;

/** Only a service of more than 60 days on end suspends the insurance (§3.2.6). */
export function* checkSuspension({ suspension }: InsuredRow, after: Insured): Generator<RuleFault> {
  if (!suspension?.holds) return;
  const isLongEnough = after.suspensions.some(({ begin }) => {
    const end = later(addDays(begin, MOST_DAYS_WITHOUT_SUSPENSION), suspension.end);
    return begin <= suspension.begin && isSuspended(after, { begin, end });
  });
  if (isLongEnough) return;
  yield fault("import.suspension-short", "suspensionEnd", words.rpRegister.shortSuspension);
}
