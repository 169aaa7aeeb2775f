import { fault, type RuleFault } from "../rulebook/index.js";
import {
  type Contract,
  contractOn,
  endOf,
  type Insured,
  knownTariffOn,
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
    const advice =
      "This overlaps a contract in the register that starts later, and would end its cover. Correct the dates, or import all of the person's rows with --replace.";
    yield fault("import.conflict", "contractEndDate", advice);
  }
  const [old, updated] = [startingWith(before, row.contract), startingWith(after, row.contract)];
  if (!old || !updated) return;
  if (old.contractEndDate && !updated.contractEndDate) {
    const advice =
      "The register had an end for this contract. Without it, the contract runs on and is billed.";
    yield fault("import.end-withdrawn", "contractEndDate", advice);
  }
  const isAnnulled = endOf(updated) < updated.contractStartDate;
  if (isAnnulled && !updated.newInsurance && !updated.endReason) {
    const advice =
      "An annulled contract is announced as a change of insurer. Until you name the other one, the agency is not told.";
    yield fault("import.other-insurer", "newInsurance", advice);
  }
  if (row.throughout && differsBefore(`${today.slice(0, 4)}-01-01`, old, updated)) {
    const advice =
      "This changes the premium of earlier years too. If it is a new one, give validFrom.";
    yield fault("import.premium-backdated", "premium", advice);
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
