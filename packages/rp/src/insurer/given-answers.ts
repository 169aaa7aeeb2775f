import {
  type Answer,
  type AnswerRow,
  decreeRejectReasons,
  fault,
  overlap,
  type RuleFault,
  stopRejectReasons,
} from "@weibel/rules";
import { lookUp, type Text, words } from "@weibel/words";
import type { AnswerDesk } from "./answer-desk.js";
import type { Decidable, Query } from "./requests.js";

// The business application has the last word, as far as the concept allows it.

const refused = (column: string, advice: Text) => fault("rp.answer", column, advice);

export function verdictGiven(desk: AnswerDesk, request: Decidable, rows: AnswerRow[]) {
  const faults: RuleFault[] = [];
  const [row] = rows;
  if (new Set(rows.map((other) => JSON.stringify(other))).size > 1) {
    faults.push(refused("messageId", words.rpAnswers.rowsDiffer));
  }
  if (row?.answer === "reject") return rejection(desk, request, row, faults);
  if (row?.answer !== "confirm") faults.push(refused("answer", words.rpAnswers.confirmOrReject));
  if (row?.reason) faults.push(refused("reason", words.rpAnswers.reasonUnwanted));
  if (row?.answer === "confirm") faults.push(...againstRegister(desk, request));
  if (request.kind === "stop") return { answer: {}, faults };

  if (desk.decreesFor(request).some((other) => overlap(other, request.content))) {
    faults.push(fault("rp.overlap", "answer", words.rpAnswers.overlap));
  }
  const insuranceData = row?.insuranceData ?? desk.insuranceDataFor(request);
  if (!row?.insuranceData && desk.lacksPremiumFor(request)) {
    faults.push(refused("premium", words.rpAnswers.noPremium));
  } else if (!insuranceData) {
    faults.push(refused("premium", words.rpAnswers.noContract));
  }
  return {
    answer: { insuranceData: insuranceData && desk.asAgreed(request, insuranceData) },
    faults,
  };
}

/** An overlap is refused, and needs no warning besides. */
function againstRegister(desk: AnswerDesk, request: Decidable): RuleFault[] {
  const { reason } = desk.decide(request);
  const why = lookUp(words.rpReasons, `${request.kind} ${reason}`);
  if (!reason || !why || reason === "6") return [];
  return [fault("rp.against-register", "answer", words.rpAnswers.againstRegister({ reason, why }))];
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
    faults.push(refused("reason", words.rpAnswers.reasonUnknown({ reasons })));
  const answer: Answer = { reason };
  const detail = Object.entries(details).find(([key]) => key === `${request.kind} ${reason}`)?.[1];
  if (detail) {
    answer[detail] = row[detail] ?? desk.decide(request)[detail];
    if (!answer[detail])
      faults.push(fault("rp.reason-detail", detail, words.rpAnswers.reasonDetail({ reason })));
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
    ? [refused("answer", words.rpAnswers.confirmOrNone)]
    : results.length === 0
      ? [refused("premium", words.rpAnswers.noContract)]
      : [];
  return { results, faults };
}
