import { keyHash } from "@weibel/ledger";
import { isSequenced, type Message, type MessageType, type Outline } from "@weibel/rules";

/** What makes two received messages one: the sender and the message id, and in RP processes 1 to 3 the decree id (§4.3.13). */
export function claimOf(
  participantId: string,
  senderId: string,
  { type, outline, message }: { type: MessageType | undefined; outline: Outline; message: Message },
): string | undefined {
  const { messageId } = outline.header;
  const decreeId = type && isSequenced(type) ? outline.decreeId : undefined;
  return messageId && keyHash(participantId, senderId, messageId, decreeId, message.test);
}
