import { offices } from "../../support/samples.js";
import { OUTSIDERS } from "./neighbours.js";

/** Names what is not in `seen` exactly as often as in `expected`. */
function differences(what, expected, seen) {
  const balance = new Map();
  for (const id of expected) balance.set(id, (balance.get(id) ?? 0) - 1);
  for (const id of seen) balance.set(id, (balance.get(id) ?? 0) + 1);
  return [...balance]
    .filter(([, surplus]) => surplus !== 0)
    .map(([id, surplus]) => `${what} ${id}: ${surplus < 0 ? "lost" : "once too often"}`);
}

const repeats = (what, ids) => differences(what, new Set(ids), ids);

/** The messages that sedex carried. A pair that it refused has reached nobody. */
export function carriedMessages(pairs) {
  return pairs
    .filter(({ refuse }) => !refuse)
    .flatMap(({ envelope: { senderId, recipientId, messageType }, messages }) =>
      messages.map((message) => ({ ...message, senderId, to: recipientId[0], messageType })),
    );
}

export const isOurs = (id) => !Object.values(OUTSIDERS).includes(id);

/** Holds what the test put in against what its consumer and its adapter saw. It asks no ledger. */
export function compare({ put, delivered, pairs, leftInOutbox, refusedDrops }) {
  const carried = carriedMessages(pairs);
  const all = (element, wanted) => carried.filter(wanted).map((message) => message[element]);
  const ofType = (type) => (message) => message.messageType === type;
  const isDecree = ofType("5201");
  const toDeliver = [
    ...put.toDeliver.map(({ recipientId, messageId }) => `${recipientId} ${messageId}`),
    ...carried.filter(({ to }) => isOurs(to)).map(({ to, messageId }) => `${to} ${messageId}`),
  ];
  const requests = [...put.toAnswer, ...all("messageId", isDecree)];
  const isAnswer = (message) => ofType("5211")(message) && message.referenceMessageId;
  const isForwarding = (message) => ofType("2504")(message) && message.to === offices.otherFund;
  const envelopeIds = pairs.map(({ envelope }) => envelope.messageId);
  const eventIds = delivered.events.map(({ id }) => id);
  const numbers = put.decrees.map((_, index) => String(index + 1));
  return [
    ...differences("delivery of", toDeliver, delivered.messages),
    ...repeats("delivered folder", delivered.folders),
    ...repeats("delivered event", eventIds),
    ...delivered.incomplete.map((id) => `an attachment of ${id} is not whole`),
    ...put.documents
      .filter((one) => !delivered.documents.has(one))
      .map((one) => `document ${one}: lost`),
    ...pairs.filter(({ cutOff }) => cutOff).map(() => "a document was sent cut off"),
    ...refusedDrops.map((name) => `the sound drop ${name} was refused`),
    ...repeats("envelope", envelopeIds),
    ...repeats("outgoing message", all("messageId", Boolean)),
    ...pairs.filter(({ messages }) => messages.length === 0).map(() => "an envelope had no data"),
    ...leftInOutbox.map((name) => `${name} is alone in the outbox`),
    ...differences("sending", put.toSend, all("ourBusinessReferenceId", ofType("2021"))),
    ...differences("forwarding", put.toForward, all("businessProcessId", isForwarding)),
    ...differences("decree", put.decrees, all("decreeId", isDecree)),
    ...differences("sequence number", numbers, all("businessProcessId", isDecree)),
    ...differences("answer to", requests, all("referenceMessageId", isAnswer)),
  ];
}
