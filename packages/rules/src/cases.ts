import { findType } from "./catalogue/index.js";
import { FORWARD, REQUEST, RESPONSE, type Step } from "./catalogue/message-type.js";
import { groupsOf } from "./form-data.js";
import type { Outline } from "./outline.js";
import { stepOf } from "./steps.js";

export interface CaseMessage {
  direction: "in" | "out";
  outline: Outline;
}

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

/** Where a case stands after these messages, which are in the order in which we recorded them. */
export function caseState(family: string, messages: CaseMessage[]): CaseState {
  const closes = (message: CaseMessage) => {
    const step = stepIn(message);
    return step?.businessCaseClosed === true && !step.leavesCaseOpen;
  };
  const last = messages.at(-1);
  if (!last) throw new RangeError("A case has at least one message.");
  if (family === "eform") {
    const paperToCome = formsKept(messages).flatMap(paperOf);
    return { open: paperToCome.length > 0, step: stepNameOf(last), paperToCome };
  }
  // In these families each message may close the case until the next request. Elsewhere the closing
  // step is final, also when sedex brings an earlier message after it.
  const goesByLatest = family === "accident-insurance" || family === "other";
  const closing = goesByLatest ? [last].find(closes) : messages.find(closes);
  return { open: !closing, step: stepNameOf(closing ?? last), paperToCome: [] };
}

/** The forms whose latest move was to us. */
function formsKept(messages: CaseMessage[]): CaseMessage[] {
  const latest = new Map(messages.map((m) => [m.outline.header.ourBusinessReferenceId, m]));
  return [...latest.values()].filter(({ direction }) => direction === "in");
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
