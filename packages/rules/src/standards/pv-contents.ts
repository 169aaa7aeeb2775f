import { reportText, sequence, xs } from "@weibel/codec";
import { words } from "@weibel/words";
import { z } from "zod";
import type { RuleReport } from "../rulebook/index.js";
import { ownNamespace as own } from "./ech-0058.js";
import * as pv from "./pv-common.js";

// The content of each premium-reduction message (concept §4.6).

const { decreeId, person, insuranceData, date, months, checkMonths } = pv;

/** A check of a reason code: one is withdrawn, and some need a further element. */
function reasons(element: string, needs: Record<string, string>, withdrawn?: string) {
  return (value: Record<string, unknown>, report: RuleReport) => {
    const reason = value[element];
    if (typeof reason !== "string") return;
    if (reason === withdrawn) {
      reportText(report, "rp.reason-withdrawn", words.value.reasonWithdrawn({ reason }), element);
    }
    const detail = Object.hasOwn(needs, reason) ? needs[reason] : undefined;
    if (detail && value[detail] === undefined) {
      reportText(report, "rp.reason-detail", words.value.reasonNeeds({ reason, detail }), detail);
    }
  };
}

export const decreeConfirmation = sequence(own, { decreeId, person, insuranceData });

export const decreeReject = sequence(
  own,
  {
    decreeId,
    person,
    decreeRejectReason: xs.enumeration(["1", "2", "3", "4", "5", "6", "7", "8"]),
    newInsurance: pv.bagNumber.optional(),
    agency: xs.enumeration(pv.AGENCIES).optional(),
  },
  { check: reasons("decreeRejectReason", { 4: "newInsurance", 6: "agency" }, "7") },
);

export const stop = sequence(own, { decree: pv.decree, stopMonth: pv.gYearMonth });

export const stopConfirmation = sequence(own, { decreeId, person });

export const stopReject = sequence(
  own,
  {
    decreeId,
    person,
    stopRejectReason: xs.enumeration(["1", "2", "3", "4"]),
    stopMonth: pv.gYearMonth.optional(),
  },
  { check: reasons("stopRejectReason", { 2: "stopMonth" }) },
);

const checkMutationReason = reasons("mutationReason", { 3: "otherInsurance" }, "5");

export const mutation = sequence(
  own,
  {
    decreeId,
    person,
    mutationDate: date,
    insuranceData,
    startDelay: xs.boolean,
    // Optional in the XSD, required by §4.6.20.
    mutationReason: xs.enumeration(["1", "2", "3", "4", "5", "6"]).optional(),
    otherInsurance: pv.bagNumber.optional(),
  },
  {
    check(value, report: RuleReport) {
      checkMutationReason(value, report);
      if (value.mutationReason === undefined) {
        reportText(report, "rp.reason-detail", words.value.noReason, "mutationReason");
      }
    },
  },
);

export const insuranceQuery = sequence(own, { person, ...months }, { check: checkMonths });

const inventoryPeriod = { inventoryDate: date, beginDate: date, endDate: date };
const inventoryRules = { check: pv.period("beginDate", "endDate") };

export const decreeInventoryElement = sequence(
  own,
  { ...pv.decreeElements, lastBusinessProcessId: pv.businessProcessId },
  { check: checkMonths },
);

export const decreeInventory = sequence(
  own,
  { ...inventoryPeriod, decreeInventoryElement: z.array(decreeInventoryElement).optional() },
  inventoryRules,
);

export const insuranceInventory = sequence(
  own,
  { ...inventoryPeriod, insuranceQueryResult: z.array(pv.insuranceQueryResult).optional() },
  inventoryRules,
);

export const statementPersonPeriod = sequence(
  own,
  {
    decreeId,
    lastBusinessProcessIdAgency: pv.businessProcessId,
    lastBusinessProcessIdInsurance: pv.businessProcessId.optional(),
    ...months,
    premium: pv.francs,
    amount: pv.francs,
    militarySuspension: xs.boolean,
  },
  { check: checkMonths },
);

const personElements = { person, statementPersonPeriod: z.array(statementPersonPeriod).optional() };

/** A line of `records.jsonl`: a `statementPerson` with the year that it stands under. */
export const statementRecord = sequence(own, { year: pv.gYear, ...personElements });

const statementContributionYear = sequence(own, {
  year: pv.gYear,
  statementPerson: z.array(sequence(own, personElements)).optional(),
});

export const statement = sequence(own, {
  statementDate: date,
  statementYear: pv.gYear,
  statementContributionYear: z.array(statementContributionYear).optional(),
});

export const premiumQuery = sequence(own, {
  statementDate: date,
  year: pv.gYear,
  /** True for the people listed, and false for all of the agency's. */
  specificSelectionBoolean: xs.boolean,
  person: z.array(person).optional(),
});

export const premiumInsuredPerson = sequence(own, {
  person,
  inventoryDatePremium: pv.francs.optional(),
  queryDatePremium: pv.francs.optional(),
  premiumRejectReason: xs.enumeration(["1", "2", "3"]).optional(),
});

export const premiumQueryResult = sequence(own, {
  inventoryDate: date,
  year: pv.gYear,
  premiumInsuredPerson: z.array(premiumInsuredPerson).optional(),
  queryRejectReason: xs.enumeration(["1", "2", "3"]).optional(),
});
