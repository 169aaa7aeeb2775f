import type { Waiting } from "@weibel/ledger";
import { type Answer, parseAccepted, pvContents } from "@weibel/rules";

export interface Reply {
  to: "decree" | "stop";
  decreeId: string;
  answer: Answer;
}

/** The four answers to a decree or a stop, in one shape. Nothing for any other message. */
export function readReply({ kind, body }: Waiting): Reply | undefined {
  const given = body.content[kind];
  switch (kind) {
    case "decreeConfirmation": {
      const { decreeId, insuranceData } = parseAccepted(pvContents.decreeConfirmation, given);
      return { to: "decree", decreeId, answer: { insuranceData } };
    }
    case "decreeReject": {
      const { decreeId, decreeRejectReason, newInsurance, agency } = parseAccepted(
        pvContents.decreeReject,
        given,
      );
      return {
        to: "decree",
        decreeId,
        answer: { reason: decreeRejectReason, newInsurance, agency },
      };
    }
    case "stopConfirmation":
      return {
        to: "stop",
        decreeId: parseAccepted(pvContents.stopConfirmation, given).decreeId,
        answer: {},
      };
    case "stopReject": {
      const { decreeId, stopRejectReason, stopMonth } = parseAccepted(pvContents.stopReject, given);
      return { to: "stop", decreeId, answer: { reason: stopRejectReason, stopMonth } };
    }
    default:
      return undefined;
  }
}
