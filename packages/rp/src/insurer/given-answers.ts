import {
  type Answer,
  type AnswerRow,
  decreeRejectReasons,
  fault,
  overlap,
  type RuleFault,
  stopRejectReasons,
} from "@weibel/rules";
import type { AnswerDesk } from "./answer-desk.js";
import type { Decidable, Query } from "./requests.js";

// The business application has the last word, as far as the concept allows it.

const refused = (column: string, advice: string) => fault("rp.answer", column, advice);

export function verdictGiven(desk: AnswerDesk, request: Decidable, rows: AnswerRow[]) {
  const faults: RuleFault[] = [];
  const [row] = rows;
  if (new Set(rows.map((other) => JSON.stringify(other))).size > 1) {
    faults.push(refused("messageId", "Another row answers this request differently."));
  }
  if (row?.answer === "reject") return rejection(desk, request, row, faults);
  if (row?.answer !== "confirm")
    faults.push(refused("answer", "Confirm or reject a decree or a stop."));
  if (row?.reason) faults.push(refused("reason", "Only a rejection has a reason."));
  if (request.kind === "stop") return { answer: {}, faults };

  if (desk.decreesFor(request).some((other) => overlap(other, request.content))) {
    const advice =
      "The person has a confirmed decree for these months. Reject this one with reason 6.";
    faults.push(fault("rp.overlap", "answer", advice));
  }
  const insuranceData = row?.insuranceData ?? desk.insuranceDataFor(request);
  if (!row?.insuranceData && desk.lacksPremiumFor(request)) {
    const advice =
      "The decree is capped at a premium that the register lacks. Import it, or give premium, accident and contractStartDate.";
    faults.push(refused("premium", advice));
  } else if (!insuranceData) {
    const advice = "The register has no contract. Give premium, accident and contractStartDate.";
    faults.push(refused("premium", advice));
  }
  return {
    answer: { insuranceData: insuranceData && desk.asAgreed(request, insuranceData) },
    faults,
  };
}

const details = {
  "decree 4": "newInsurance",
  "decree 6": "agency",
  "stop 2": "stopMonth",
} as const;

function rejection(desk: AnswerDesk, request: Decidable, row: AnswerRow, faults: RuleFault[]) {
  const { reason = "" } = row;
  const reasons = Object.keys(request.kind === "stop" ? stopRejectReasons : decreeRejectReasons);
  if (!reasons.includes(reason))
    faults.push(refused("reason", `Give one of ${reasons.join(", ")}.`));
  const answer: Answer = { reason };
  const detail = Object.entries(details).find(([key]) => key === `${request.kind} ${reason}`)?.[1];
  if (detail) {
    answer[detail] = row[detail] ?? desk.decide(request)[detail];
    if (!answer[detail])
      faults.push(fault("rp.reason-detail", detail, `Reason ${reason} needs it. Add it.`));
  }
  return { answer, faults };
}

/** Each row is one contract. A row without insurance data stands for those in the register. */
export function contractsGiven(desk: AnswerDesk, query: Query, rows: AnswerRow[]) {
  if (rows.every(({ answer }) => answer === "none")) return { results: [], faults: [] };
  const { person } = query.content;
  const given = rows.flatMap(({ insuranceData }) =>
    insuranceData ? [{ person, insuranceData: desk.asAgreed(query, insuranceData) }] : [],
  );
  const results = given.length > 0 ? given : desk.contractsFor(query);
  const faults = rows.some(({ answer }) => answer !== "confirm")
    ? [refused("answer", "Answer a query with confirm for each contract, or with none.")]
    : results.length === 0
      ? [
          refused(
            "premium",
            "The register has no contract. Give premium, accident and contractStartDate.",
          ),
        ]
      : [];
  return { results, faults };
}
