import type { HoldReason, SignatureSheet } from "@weibel/rules";
import type { Generated } from "kysely";

export interface CaseTable {
  id: string;
  participantId: string;
  test: boolean;
  family: string;
  /** Absent once pruned, like `vn`. */
  businessProcessId: string | null;
  /** The partner of the first message. */
  partnerId: string;
  vn: string | null;
  open: boolean;
  step: string;
  /** Its last message when a person closed it. */
  closedThrough: string | null;
  openedAt: Date;
  changedAt: Date;
}

/** A partner's `eventReport`, and the message of ours that it is about. */
export interface EventReportTable {
  messageRow: string;
  /** Absent if it names no message that we have sent. */
  aboutRow: string | null;
  negative: boolean;
  codes: string[];
  /** A person has dealt with it. Only a negative one waits for that. */
  dismissed: Generated<boolean>;
  /** A later report on the same message holds in its place. */
  retracted: Generated<boolean>;
}

/** The way that a received eForm takes. */
export interface FormTable {
  messageRow: string;
  state: "routing" | "delivered" | "held" | "forwarded";
  holdReason: HoldReason | null;
  /** The operator's rules that fired. */
  rules: Generated<string[]>;
  identity: string;
  forwardedIn: string | null;
  /** While it is held: the office that has a form which belongs with it. */
  belongsAt: string | null;
  signatureSheet: SignatureSheet | null;
  changedAt: Date;
}
