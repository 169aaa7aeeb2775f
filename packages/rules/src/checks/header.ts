import { fieldsOf, isTestId } from "@weibel/codec";
import { type MessageType, RESPONSE } from "../catalogue/message-type.js";
import type { HeaderOutline } from "../outline.js";
import { fault } from "../rulebook/index.js";
import { possibleSteps } from "../steps.js";
import { isUsualSubject } from "../subject.js";
import { headerModelOf } from "../xsd/layout.js";
import type { Check, Circumstances } from "./check.js";

export const checkHeader: Check = function* ({ header, person }, type) {
  const { action, senderId, recipientId, subject } = header;
  // Where an XSD is all that we have, it is the only judge of the header's values.
  const isSpecified = type.family !== "other" && type.family !== "event-report";
  if (isSpecified && action !== undefined && !type.actions.includes(action)) {
    yield fault("header.action", "header.action", `Use action ${type.actions.join(" or ")}.`);
  }
  if (senderId && recipientId && isTestId(senderId) !== isTestId(recipientId)) {
    const advice = "Test ids (T…) and production ids cannot exchange messages. Check both ids.";
    yield fault("header.test-mismatch", "header.recipientId", advice);
  }
  if (isSpecified) yield* checkReference(header, type);
  if (!type.steps) return;

  if (header.responseExpected) {
    const advice = "Write false: this type is never acknowledged.";
    yield fault("header.response-expected", "header.responseExpected", advice);
  }
  const fitting = possibleSteps(type, header);
  const allowed = (fitting.length > 0 ? fitting : type.steps).map((s) => s.businessCaseClosed);
  if (header.businessCaseClosed !== undefined && !allowed.includes(header.businessCaseClosed)) {
    const advice = `Write ${!header.businessCaseClosed} for this step of the process.`;
    yield fault("header.business-case-closed", "header.businessCaseClosed", advice);
  }
  if (subject !== undefined && !isUsualSubject(subject, type, person)) {
    const name = type.family === "eform" ? "Title of the form" : type.names.de;
    const advice = `Word it "${name} – Name, First name", or likewise in French or Italian.`;
    yield fault("header.subject", "header.subject", advice);
  }
};

function* checkReference(header: HeaderOutline, type: MessageType) {
  const { action, referenceMessageId, yourBusinessReferenceId } = header;
  const path = "header.referenceMessageId";
  if (action === undefined || !type.actions.includes(action)) return;
  if (action === RESPONSE && referenceMessageId === undefined) {
    const rule = type.referenceRequired ? "header.reference-required" : "header.reference-missing";
    yield fault(rule, path, "Give the messageId of the request that this answers.");
  }
  const answersMessage = action === RESPONSE && referenceMessageId !== undefined;
  if (answersMessage && type.returnsBusinessReference && yourBusinessReferenceId === undefined) {
    const advice = "Give the ourBusinessReferenceId of the request that this answers.";
    yield fault("header.reference-missing", "header.yourBusinessReferenceId", advice);
  }
  if (
    action !== RESPONSE &&
    referenceMessageId !== undefined &&
    usesHeader(type, "referenceMessageId")
  ) {
    yield fault("header.reference-unexpected", path, "Leave it out, or answer with action 6.");
  }
}

/** Whether the type's header has this element and uses it. */
export function usesHeader(type: MessageType, element: string): boolean {
  return fieldsOf(headerModelOf(type)).get(element)?.unused === false;
}

/** Holds for types that we do not know, too. */
export function* checkAgainstEnvelope(
  header: Record<string, unknown>,
  { envelope }: Circumstances,
) {
  if (!envelope) return;
  const [senderId] = textsOf(header.senderId);
  const recipientIds = textsOf(header.recipientId);
  // eCH-0058 also lets a type be a URI, which says nothing about the envelope's number.
  const [, messageType] = /^(?:sedex:\/\/)?0*(\d+)$/.exec(textsOf(header.messageType).join()) ?? [];
  const ask = "Ask the sender which is meant.";
  if (senderId !== undefined && senderId !== envelope.senderId) {
    const advice = `The envelope comes from ${envelope.senderId}. ${ask}`;
    yield fault("envelope.sender", "header.senderId", advice);
  }
  if (recipientIds.length > 0 && !envelope.recipientId.some((id) => recipientIds.includes(id))) {
    const advice = `The envelope goes to ${envelope.recipientId.join(", ")}. ${ask}`;
    yield fault("envelope.recipient", "header.recipientId", advice);
  }
  if (messageType !== undefined && messageType !== envelope.messageType) {
    const advice = `The envelope says type ${envelope.messageType}. ${ask}`;
    yield fault("envelope.type", "header.messageType", advice);
  }
}

function textsOf(value: unknown): string[] {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  return items.filter((item) => typeof item === "string").filter((text) => text !== "");
}
