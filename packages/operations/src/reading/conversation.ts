import { isRecord } from "@weibel/codec";
import { type Neighbour, neighboursOf } from "@weibel/ledger";
import { officeOf, outlineOf, REQUEST, RESPONSE } from "@weibel/rules";
import { asksSomething } from "../cases/asking.js";
import type { View } from "../requests/view.js";
import { visibleMessage } from "./message-details.js";
import { type MessageSummary, summariesOf } from "./search.js";

export interface Conversation {
  /** The message that this one answers. */
  request: MessageSummary | undefined;
  answers: MessageSummary[];
  /** The elements of the answer that has confirmed or declined this decree or stop. */
  verdict: Record<string, unknown> | undefined;
}

/** A message's request and its answers, in a business case and in premium reduction alike. */
export async function readConversation(view: View, id: string): Promise<Conversation> {
  const { ledger } = view;
  const row = await visibleMessage(view, id);
  const reference = outlineOf(row.body ?? {}).header.referenceMessageId;
  const near = (await neighboursOf(ledger.db, row, reference)).map(withHeader);
  const self = near.find((other) => other.id === row.id);
  const request = self && requestOf(self, near);
  const answers = near.filter((other) => self && requestOf(other, near) === self);
  const summaries = await summariesOf(ledger.db, [...answers, ...(request ? [request] : [])]);
  const decisive = near.find((other) => other.id === self?.answerRow);
  return {
    request: summaries[answers.length],
    answers: summaries.slice(0, answers.length),
    verdict: Object.values(decisive?.body?.content ?? {}).find(isRecord),
  };
}

const withHeader = (row: Neighbour) => ({ ...row, header: outlineOf(row.body ?? {}).header });
type Near = ReturnType<typeof withHeader>;

/** The one that it gives a verdict on or refers to, else the last one of its case that asked. */
function requestOf(answer: Near, near: Near[]): Near | undefined {
  const { referenceMessageId, action, businessCaseClosed } = answer.header;
  const theirs = near.filter(
    ({ direction, partnerId }) =>
      direction !== answer.direction && officeOf(partnerId) === officeOf(answer.partnerId),
  );
  const named =
    theirs.find(({ answerRow }) => answerRow === answer.id) ??
    theirs.findLast(({ messageId }) => messageId === referenceMessageId);
  const responds = action === RESPONSE || (businessCaseClosed && action !== REQUEST);
  if (named || !responds || !answer.caseId) return named;
  return theirs.findLast(
    ({ id, header }) => BigInt(id) < BigInt(answer.id) && asksSomething(header),
  );
}
