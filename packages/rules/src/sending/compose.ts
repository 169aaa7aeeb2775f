import { fieldsOf, isRecord, isTestId, modelAt, xs } from "@weibel/codec";
import { zurichDay } from "../calendar.js";
import { type Language, type MessageType, REQUEST } from "../catalogue/message-type.js";
import { groupsOf } from "../form-data.js";
import { outlineOf } from "../outline.js";
import { possibleSteps } from "../steps.js";
import { subjectFor } from "../subject.js";
import type { MessageBody } from "../write-message.js";
import { contentModelOf, headerModelOf } from "../xsd/layout.js";
import { type AttachmentFacts, composeAttachments } from "./compose-attachments.js";
import type { Draft } from "./draft.js";
import { dictatedBy, isNumber, rarelyRequired, thoseIn } from "./fill-in.js";
import { type Predecessor, replyHeader } from "./reply.js";

export { type Predecessor, typeOfReply } from "./reply.js";

export interface Sender {
  id: string;
  language: Language;
  contact: Record<string, string | undefined>;
}

export interface Occasion {
  sender: Sender;
  version: string;
  messageId: string;
  now: Date;
}

/** The header elements that every message of ours has. */
export function basicHeader(type: MessageType, { sender, version, messageId, now }: Occasion) {
  return {
    senderId: sender.id,
    messageId,
    messageType: type.messageType,
    subMessageType: type.subMessageType,
    sendingApplication: {
      manufacturer: "Weibel",
      product: "Weibel",
      productVersion: version.slice(0, 10),
    },
    messageDate: xs.formatDateTime(now),
    action: type.actions[0],
    testDeliveryFlag: isTestId(sender.id),
  };
}

export interface Composition extends Occasion {
  formats: AttachmentFacts["formats"];
  predecessor?: Predecessor | undefined;
  /** Those of the case that a message joins without following one message of it. */
  references?: { ours: string | undefined; theirs: string | undefined } | undefined;
}

/** Completes a message. Whatever the caller gave stays, to be judged by the checks. */
export function composeMessage(type: MessageType, draft: Draft, composition: Composition) {
  const { sender, now, formats, predecessor } = composition;
  const model = headerModelOf(type);
  const attachment = modelAt(model, "attachment");
  const hasDocuments = fieldsOf(attachment).has("file");
  const { attachments, sources, faults } = composeAttachments(
    hasDocuments ? (draft.header.attachment ?? []) : [],
    {
      table: type.documents,
      model: attachment,
      today: zurichDay(now),
      formats,
    },
  );
  const known = fieldsOf(contentModelOf(type)).has("insuredPerson")
    ? predecessor?.insuredPerson
    : undefined;
  const stated = draft.content.insuredPerson;
  // An address is replaced as a whole, or the old house number would stay with the new street.
  const insuredPerson =
    isRecord(known) && isRecord(stated) ? { ...known, ...stated } : (stated ?? known);
  const content = { ...draft.content, ...defined({ insuredPerson }) };
  const given = { ...draft.header, ...(hasDocuments && { attachment: attachments }) };
  const offered = offeredHeader(type, { header: given, content }, composition);
  // A message whose XML has no header still has one in JSON, from which its envelope is made.
  const filled = model
    ? thoseIn(model, { ...offered, ...rarelyRequired(model, sender.contact, now) })
    : offered;
  const header: Record<string, unknown> = {
    ...filled,
    ...(type.xsd && dictatedBy(model)),
    ...given,
  };
  if (isRecord(filled.extension) && isRecord(draft.header.extension)) {
    header.extension = { ...filled.extension, ...draft.header.extension };
  }
  return { header, content, sources, faults };
}

/** Every header element that Weibel can know. */
function offeredHeader(type: MessageType, given: MessageBody, composition: Composition) {
  const { sender, messageId, predecessor, references } = composition;
  const model = headerModelOf(type);
  const stated = outlineOf(given);
  const addressing = {
    ...basicHeader(type, composition),
    recipientId:
      isTestId(sender.id) && type.recipientId ? `T${type.recipientId}` : type.recipientId,
    businessProcessId: isNumber(model, "businessProcessId") ? undefined : messageId,
    ...defined({
      ourBusinessReferenceId: references?.ours,
      yourBusinessReferenceId: references?.theirs,
    }),
    ...(predecessor && defined(replyHeader(type, predecessor, stated.header))),
  };
  const { header } = outlineOf({ header: { ...addressing, ...defined(stated.header) } });
  const [step] = [...possibleSteps(type, header), ...(type.steps ?? [])];
  // A process id may be too long for a reference.
  const isFresh = predecessor || (header.businessProcessId?.length ?? 0) > 50;
  const ours =
    header.ourBusinessReferenceId ??
    (isFresh ? messageId : (header.businessProcessId ?? messageId));
  return {
    subject: subjectFor(type.names[sender.language], stated.person),
    responseExpected: false,
    businessCaseClosed: step?.businessCaseClosed ?? header.action !== REQUEST,
    ...addressing,
    subMessageType: type.subMessageType || undefined,
    ourBusinessReferenceId: ours,
    // As eCH-0058 version 2 spells them.
    ourBusinessReferenceID: ours,
    yourBusinessReferenceID: header.yourBusinessReferenceId,
    extension: {
      contactInformation: sender.contact,
      hasPaperAttachments: groupsOf(stated.form, "paperAttachments").length > 0,
    },
  };
}

function defined(values: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}
