import type { LedgerWorkKind, Reaction, WorkListRow } from "@weibel/ledger";
import type { NextStep } from "./line.js";

const usual: Record<LedgerWorkKind, NextStep> = {
  request: "reply",
  paper: "await-paper",
  unanswered: "answer",
  reaction: "react",
  overdue: "remind",
  quarantined: "reprocess",
  rejected: "tell-sender",
  failed: "resend",
  unconfirmed: "ask-recipient",
  held: "forward",
  webhook: "resend",
  reported: "send-corrected",
  stuck: "mend-worker",
};

const afterReaction = new Map<string, NextStep>(
  Object.entries({
    "decree-rejected": "react",
    "stop-rejected": "react",
    mutation: "react",
    "cover-ends": "react",
    "unmatched-answer": "ask-insurer",
    "not-sent": "issue-anew",
    "premium-unknown": "import-premium",
  } satisfies Record<Reaction["kind"], NextStep>),
);

/** What did not come whole cannot be mended here. */
const NOT_WHOLE = /^pair\.no-|^zip\.unreadable$/;

export function nextStepOf({ kind, reasons }: WorkListRow, answerable: boolean): NextStep {
  if (kind === "request" && !answerable) return "close-case";
  if (kind === "unanswered" && reasons.includes("no-register")) return "import-register";
  if (kind === "reaction") return afterReaction.get(reasons[0] ?? "") ?? usual[kind];
  if (kind === "overdue" && reasons.includes("owed")) return "run-batch";
  if (kind === "quarantined" && reasons.some((rule) => NOT_WHOLE.test(rule))) return "have-resent";
  return usual[kind];
}
