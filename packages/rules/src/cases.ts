import { findType } from "./catalogue/index.js";
import { FORWARD, REQUEST, RESPONSE, type Step } from "./catalogue/message-type.js";
import { officeOf } from "./checks/roles.js";
import { groupsOf } from "./form-data.js";
import type { Outline } from "./outline.js";
import { stepOf } from "./steps.js";

export interface CaseMessage {
  direction: "in" | "out";
  outline: Outline;
  partnerId?: string | undefined;
  /** It is ours, and has not reached its recipient. */
  failed?: boolean | undefined;
  /** A person has closed the case since, so nothing is owed for it. */
  settled?: boolean | undefined;
  /** Of a received eForm. */
  signatureSheet?: SignatureSheet | null | undefined;
}

export const SIGNATURE_SHEET_STATES = ["awaited", "arrived"] as const;
export type SignatureSheet = (typeof SIGNATURE_SHEET_STATES)[number];

export interface PaperAttachment {
  name: string | undefined;
  documentType: string | undefined;
}

export interface CaseState {
  open: boolean;
  /** The step that closed the case, else the latest one. */
  step: string;
  paperToCome: PaperAttachment[];
}

export function stepNameOf(message: CaseMessage): string {
  return isForwarding(message) ? "forwarded" : (stepIn(message)?.name ?? "other");
}

function stepIn({ outline: { header } }: CaseMessage): Step | undefined {
  const type = findType(header.messageType ?? "", header.subMessageType ?? "");
  if (type) return stepOf(type, header);
  // A type from an XSD has no steps of its own, so its header is taken at its word.
  const {
    action,
    responseExpected,
    businessCaseClosed = action !== REQUEST && !responseExpected,
  } = header;
  return {
    name: action === REQUEST ? "request" : action === RESPONSE ? "answer" : "message",
    businessCaseClosed,
  };
}

function isForwarding({ direction, outline }: CaseMessage): boolean {
  return direction === "out" && outline.header.action === FORWARD;
}

/**
 * Where a case stands after these messages, which are in the order in which we recorded them. It is
 * open while anything is owed: an answer, a message that has failed to arrive, or paper.
 */
export function caseState(family: string, messages: CaseMessage[]): CaseState {
  const last = messages.at(-1);
  if (!last) throw new RangeError("A case has at least one message.");
  if (family === "eform") return { ...formsState(messages), step: stepNameOf(last) };

  let owed: CaseMessage[] = [];
  let closing: CaseMessage | undefined;
  for (const message of messages) {
    if (closes(message) && !message.failed) {
      const before = owed;
      owed = owed.filter((debt) => !settles(message, debt));
      if (!closing || before.length > 0 || !stepIn(closing)?.endsProcess) closing = message;
    } else if (!message.settled && !isAfterthought(message, closing)) {
      owed.push(message);
    }
  }
  const open = owed.length > 0;
  return { open, step: stepNameOf(open ? last : (closing ?? last)), paperToCome: [] };
}

function closes(message: CaseMessage): boolean {
  const step = stepIn(message);
  return step?.businessCaseClosed === true && !step.leavesCaseOpen;
}

function asks({ outline: { header } }: CaseMessage): boolean {
  return header.action === REQUEST || header.responseExpected === true;
}

/** Whether a closing message ends what an earlier one has left open. */
function settles(closing: CaseMessage, debt: CaseMessage): boolean {
  const { messageType = "", subMessageType = "" } = debt.outline.header;
  // An XSD does not say which type answers which.
  const isListed = findType(messageType, subMessageType) !== undefined;
  const isSameType = closing.outline.header.messageType === messageType;
  const isSameWay = closing.direction === debt.direction;
  // The second try may go to another id, since a wrong one is a common cause of failure.
  if (closes(debt)) return isSameWay && isSameType;
  if (stepIn(closing)?.endsProcess) return true;
  if (isListed && !isSameType) return false;
  if (!asks(debt)) return true;
  const isSameOffice = officeIn(closing) === officeIn(debt);
  return !isSameWay && (isSameOffice || debt.failed === true);
}

/**
 * Whether a message of ours is a second try at one that has failed in its case. Where that is in
 * doubt it is not, since the first would then never be sent. `anyOffice` is for a wrong recipient.
 */
export function isSecondTry(next: CaseMessage, failed: CaseMessage, anyOffice: boolean): boolean {
  const [now, then] = [next.outline.header, failed.outline.header];
  const steps = [stepIn(next), stepIn(failed)];
  if (now.messageType !== then.messageType || steps.some((step) => step?.onlyInforms)) return false;
  if (!anyOffice && officeIn(next) !== officeIn(failed)) return false;
  if (now.action === RESPONSE && then.action === RESPONSE) {
    return new Set([now.referenceMessageId, then.referenceMessageId].filter(Boolean)).size < 2;
  }
  const isListed = findType(then.messageType ?? "", then.subMessageType ?? "") !== undefined;
  return isListed && now.subMessageType === then.subMessageType && steps[0] === steps[1];
}

/** After the end of a process: it asks for nothing, or it was written earlier and sedex was slow. */
function isAfterthought(message: CaseMessage, closing: CaseMessage | undefined): boolean {
  if (!closing || !stepIn(closing)?.endsProcess) return false;
  const dateOf = ({ outline }: CaseMessage) => Date.parse(outline.header.messageDate ?? "");
  const isOvertaken = message.direction === closing.direction && dateOf(message) < dateOf(closing);
  return isOvertaken || (stepIn(message)?.onlyInforms === true && !asks(message));
}

function formsState(messages: CaseMessage[]): Omit<CaseState, "step"> {
  const kept = formsKept(messages);
  const paperToCome = kept.filter(({ settled }) => !settled).flatMap(paperOf);
  const isStranded = latestMoves(messages).some(({ failed, settled }) => failed && !settled);
  const isUnsigned = kept.some(({ signatureSheet }) => signatureSheet === "awaited");
  return { open: paperToCome.length > 0 || isStranded || isUnsigned, paperToCome };
}

function latestMoves<Move extends CaseMessage>(messages: Move[]): Move[] {
  return [...new Map(messages.map((m) => [m.outline.header.ourBusinessReferenceId, m])).values()];
}

/** The forms that are with us: their latest move that did not fail was to us. */
export function formsKept<Move extends CaseMessage>(messages: Move[]): Move[] {
  const moves = latestMoves(messages.filter(({ failed }) => !failed));
  return moves.filter(({ direction }) => direction === "in");
}

function paperOf({ outline }: CaseMessage): PaperAttachment[] {
  const listed = groupsOf(outline.form, "paperAttachments").map(({ values }) => ({
    name: values.get("paperAttachmentName"),
    documentType: values.get("paperAttachmentDocumentType"),
  }));
  const unnamed = listed.length === 0 && outline.header.extension?.hasPaperAttachments;
  return unnamed ? [{ name: undefined, documentType: undefined }] : listed;
}

/**
 * A signature sheet has two Code 39 barcodes: the `businessProcessId`, and the form number after
 * an S. Code 39 has only capitals, and some scanners pass its `*` delimiters on.
 */
export function readBarcode(
  scanned: string,
): { formNumber: string } | { businessProcessId: string } {
  const value = scanned
    .trim()
    .replace(/^\*(.*)\*$/, "$1")
    .toUpperCase();
  return /^S\d{3}\.\d{3}(\.\d)?$/.test(value)
    ? { formNumber: value.slice(1) }
    : { businessProcessId: value };
}

const officeIn = ({ partnerId }: CaseMessage) => partnerId && officeOf(partnerId);
