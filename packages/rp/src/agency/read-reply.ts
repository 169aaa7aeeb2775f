import type { Waiting } from "@weibel/ledger";
import { type Answer, parseAccepted, type pv, pvContents } from "@weibel/rules";

export interface Reply {
  to: "decree" | "stop";
  decreeId: string;
  person: pv.Person;
  answer: Answer;
}

/** The four answers to a decree or a stop, in one shape. Nothing for any other message. */
export function readReply({ kind, body }: Waiting): Reply | undefined {
  const given = body.content[kind];
  switch (kind) {
    case "decreeConfirmation": {
      const { decreeId, person, insuranceData } = parseAccepted(pvContents[kind], given);
      return { to: "decree", decreeId, person, answer: { insuranceData } };
    }
    case "decreeReject": {
      const { decreeId, person, ...said } = parseAccepted(pvContents[kind], given);
      const { decreeRejectReason: reason, newInsurance, agency } = said;
      return { to: "decree", decreeId, person, answer: { reason, newInsurance, agency } };
    }
    case "stopConfirmation": {
      const { decreeId, person } = parseAccepted(pvContents[kind], given);
      return { to: "stop", decreeId, person, answer: {} };
    }
    case "stopReject": {
      const { decreeId, person, ...said } = parseAccepted(pvContents[kind], given);
      const { stopRejectReason: reason, stopMonth } = said;
      return { to: "stop", decreeId, person, answer: { reason, stopMonth } };
    }
    default:
      return undefined;
  }
}
