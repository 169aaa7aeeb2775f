import { addDays } from "../calendar.js";
import { decreesOf, type Entry, type Mutation } from "./decrees.js";
import { contractOn, endOf, type Insured, insuranceDataOn, tariffOn } from "./register.js";

// What a mutation has told an agency, held against what the register says later.

/** Whether the register still bears out what the mutation tells. */
export function isBorneOut(mutation: Mutation, insured: Insured | undefined): boolean {
  const { mutationDate, mutationReason, otherInsurance, insuranceData: told } = mutation;
  const contract = insured?.contracts.find(
    ({ contractStartDate }) => contractStartDate === told.contractStartDate,
  );
  if (!contract) return false;
  if (mutationReason !== "6") {
    const { contractEndDate, endReason = "3", newInsurance } = contract;
    return (
      contractEndDate === mutationDate &&
      endReason === mutationReason &&
      newInsurance === otherInsurance
    );
  }
  const { premium, accident } = tariffOn(contract, mutationDate);
  return mutationDate <= endOf(contract) && premium === told.premium && accident === told.accident;
}

/**
 * Takes back an end that an agency was told of. Once it has stopped its decree at that end, no month
 * of the decree changes, and no other mutation would tell it that the person is insured after all.
 */
export function goingOnAfter(told: Mutation, insured: Insured, supplementary: boolean): Mutation[] {
  if (told.mutationReason === "6") return [];
  const mutationDate = addDays(told.mutationDate, 1);
  const contract = contractOn(insured, mutationDate);
  if (contract?.contractStartDate !== told.insuranceData.contractStartDate) return [];
  return [
    {
      decreeId: told.decreeId,
      person: { ...insured.person, vn: told.person.vn },
      mutationDate,
      insuranceData: insuranceDataOn(contract, mutationDate, supplementary),
      startDelay: false,
      mutationReason: "6",
    },
  ];
}

/** The last day of cover that the `earlier` entries have told, if this mutation takes it back. */
export function endLiftedBy(mutation: Mutation, earlier: readonly Entry[]): string | undefined {
  const { decreeId, mutationReason, insuranceData: now } = mutation;
  const told = decreesOf(earlier).find((decree) => decree.decreeId === decreeId)?.insuranceData;
  if (mutationReason !== "6" || told?.contractStartDate !== now.contractStartDate) return undefined;
  return endOf(told) < endOf(now) ? told.contractEndDate : undefined;
}
