import { reportText, sedexId, sequence, xs } from "@weibel/codec";
import { type Text, words } from "@weibel/words";
import type { z } from "zod";
import { addDays } from "../calendar.js";
import type { RuleReport } from "../rulebook/index.js";
import { vn } from "../standards/ahv-number.js";
import { ownNamespace as own } from "../standards/ech-0058.js";
import * as pv from "../standards/pv-common.js";
import { RowReader } from "./columns.js";
import { later } from "./register.js";
import type { InsuredRow } from "./update-register.js";

// The tables that Weibel imports.

/** The AHV number that the person had before (§3.2.11). */
const previousVn = vn.optional();

export const decreeRows = new RowReader(
  sequence(own, { recipientId: sedexId, decree: pv.decree, previousVn }),
);

export const stopRows = new RowReader(
  sequence(
    own,
    {
      decreeId: pv.decreeId,
      vn: vn.optional(),
      stopMonth: pv.gYearMonth.optional(),
      annul: xs.boolean.optional(),
    },
    {
      // An empty cell must not annul a decree.
      check({ stopMonth, annul }, report: RuleReport) {
        if ((annul === true) === (stopMonth === undefined)) return;
        reportText(report, "import.value", words.rpDecrees.monthOrAnnul, "stopMonth");
      },
    },
  ),
);

const existing = {
  decree: pv.decree,
  lastBusinessProcessId: pv.businessProcessId.optional(),
  previousVn,
};

/** Decrees that both sides already have, as the agency and as the insurer lists them. */
export const existingDecreeRows = {
  "rp-agency": new RowReader(sequence(own, { recipientId: sedexId, ...existing })),
  insurer: new RowReader(sequence(own, { senderId: sedexId, ...existing })),
};

const billed = {
  decreeId: pv.decreeId,
  person: pv.person,
  ...pv.months,
  amount: pv.francs,
  premium: pv.francs.optional(),
};
const billedRules = {
  check(row: Record<string, unknown>, report: RuleReport) {
    pv.checkMonths(row, report);
    if (String(row.amount).startsWith("-")) {
      reportText(report, "import.value", words.rpTakeOver.negativeAmount, "amount");
    }
  },
};

/** What was billed for each month of a period, as the agency and as the insurer lists it. */
export const billedRows = {
  "rp-agency": new RowReader(sequence(own, { recipientId: sedexId, ...billed }, billedRules)),
  insurer: new RowReader(sequence(own, { senderId: sedexId, ...billed }, billedRules)),
};

export const premiumQueryRows = new RowReader(
  sequence(own, { recipientId: sedexId.optional(), person: pv.person }),
);

export const queryRows = new RowReader(
  sequence(own, { person: pv.person, ...pv.months }, { check: pv.checkMonths }),
);

export const answerRows = new RowReader(
  sequence(own, {
    messageId: xs.token(),
    answer: xs.enumeration(["confirm", "reject", "none"]),
    senderId: sedexId.optional(),
    decreeId: pv.decreeId.optional(),
    reason: xs.token().optional(),
    newInsurance: pv.bagNumber.optional(),
    agency: xs.enumeration(pv.AGENCIES).optional(),
    stopMonth: pv.gYearMonth.optional(),
    insuranceData: pv.insuranceData.optional(),
  }),
);

export type AnswerRow = NonNullable<ReturnType<typeof answerRows.read>["value"]>;

const insured = sequence(
  own,
  {
    person: pv.person,
    previousVn,
    insuranceData: pv.insuranceData,
    canton: xs.enumeration(pv.AGENCIES).optional(),
    validFrom: pv.date.optional(),
    endReason: xs.enumeration(["1", "2", "3", "4"]).optional(),
    newInsurance: pv.bagNumber.optional(),
    previousInsurance: pv.bagNumber.optional(),
    startDelay: xs.boolean.optional(),
    suspensionBegin: pv.date.optional(),
    suspensionEnd: pv.date.optional(),
    militarySuspension: xs.boolean.optional(),
  },
  { check: checkInsured },
);

export const insuredRows = new RowReader(insured);

function checkInsured(row: Record<string, unknown>, report: RuleReport): void {
  const { requiredWith, requiredWithEither, requiredWithSuspension } = words.cellErrors;
  const require = (column: string, text: Text) =>
    reportText(report, "element.missing", text, column);
  const contract = pv.insuranceData.safeParse(row.insuranceData).data;
  if (row.suspensionEnd && !row.suspensionBegin)
    require("suspensionBegin", requiredWith({ column: "suspensionEnd" }));
  if (row.suspensionBegin && !row.suspensionEnd)
    require("suspensionEnd", requiredWith({ column: "suspensionBegin" }));
  if (row.militarySuspension === true && !row.suspensionBegin) {
    require("suspensionBegin", requiredWithSuspension);
  }
  pv.period("suspensionBegin", "suspensionEnd")(row, report);
  if (!contract) return;
  const { contractStartDate: start, contractEndDate: end } = contract;
  if (!end && (row.endReason || row.newInsurance)) {
    require("contractEndDate", requiredWithEither({ column: "endReason", other: "newInsurance" }));
  }
  if (end && end < addDays(start, -1)) {
    reportText(report, "rp.period", words.rpRegister.endsBeforeStart, "contractEndDate");
  }
  if (typeof row.validFrom === "string" && end && start <= end && end < row.validFrom) {
    reportText(report, "rp.period", words.rpRegister.endedByThen, "validFrom");
  }
}

export function toInsuredRow(row: number, value: z.output<typeof insured>): InsuredRow {
  const { contractStartDate, contractEndDate: end, ...terms } = value.insuranceData;
  const { person, endReason, newInsurance, previousInsurance, validFrom = "" } = value;
  const { suspensionBegin, suspensionEnd, militarySuspension: holds = true } = value;
  // Exports write an open end as the last day of the calendar.
  const contractEndDate = end === "9999-12-31" ? undefined : end;
  return {
    row,
    person,
    previousVn: value.previousVn,
    canton: value.canton ?? terms.premiumZoneCH,
    contract: { contractStartDate, contractEndDate, endReason, newInsurance, previousInsurance },
    tariff: { validFrom: later(validFrom, contractStartDate), ...terms },
    throughout: !validFrom,
    startDelay: value.startDelay ?? false,
    suspension:
      suspensionBegin && suspensionEnd
        ? { begin: suspensionBegin, end: suspensionEnd, holds }
        : undefined,
  };
}
