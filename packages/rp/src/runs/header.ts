import type { Book } from "@weibel/ledger";
import { basicHeader, type MessageType } from "@weibel/rules";
import { type Participant, VERSION } from "@weibel/runtime";

export interface Addressed {
  partnerId: string;
  messageId: string;
  number: string;
  referenceMessageId?: string | null;
}

/** The header of a premium-reduction message of ours (§4.4). */
export function rpHeader(
  type: MessageType,
  from: { book: Book; sender: Participant; now: Date },
  { partnerId, messageId, number, referenceMessageId }: Addressed,
) {
  const { book, sender, now } = from;
  const header = Object.assign(basicHeader(type, { sender, version: VERSION, messageId, now }), {
    declarationLocalReference: sender.contact,
    recipientId: partnerId,
    businessProcessId: number,
    testDeliveryFlag: book.test,
  });
  if (!referenceMessageId) return header;
  return Object.assign(header, { referenceMessageId: firstCharacters(referenceMessageId, 36) });
}

function firstCharacters(text: string, count: number): string {
  return text.length > count ? [...text].slice(0, count).join("") : text;
}
