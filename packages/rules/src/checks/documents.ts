import type { DocumentTable } from "../catalogue/message-type.js";
import type { AttachmentOutline } from "../outline.js";
import { fault } from "../rulebook/index.js";
import { DOCUMENT_TYPE } from "../standards/eahv-iv-header.js";
import type { Check } from "./check.js";

const LIST = "header.attachment";

/** A code matches itself and anything below it, by whole levels. */
export function isWithin(code: string | undefined, parents: readonly string[] = []): boolean {
  return parents.some((parent) => code === parent || code?.startsWith(`${parent}.`));
}

export const checkDocuments: Check = function* ({ header }, type, { direction }) {
  const { documents: table } = type;
  const attachments = header.attachment ?? [];
  if (type.partlySpecified && attachments.length === 0) {
    yield fault("document.none", LIST, "Attach a document. The recipient's XSD demands one.");
  }
  if (!table || attachments.length === 0) return;

  if (attachments.filter((attachment) => attachment.leadingDocument).length !== 1) {
    yield fault("document.leading-count", LIST, "Mark exactly one document as leading.");
  }
  const others = attachments.filter((attachment) => !attachment.leadingDocument);
  if (table.required && !others.some((other) => isWithin(other.documentType, table.required))) {
    const advice = `Attach a document of type ${table.required.join(" or ")} besides the leading one.`;
    yield fault("document.required-type", LIST, advice);
  }
  const expected = direction === "sending" ? table.expected : undefined;
  if (expected && !others.some((other) => isWithin(other.documentType, expected))) {
    const advice = `No document has the type ${expected.join(" or ")}, which this message is about. Attach it.`;
    yield fault("document.expected-type", LIST, advice);
  }
  for (const [index, attachment] of attachments.entries()) {
    yield* checkType(attachment, table, `${LIST}[${index}].documentType`);
    yield* checkFiles(attachment, table, `${LIST}[${index}]`);
  }
  yield* checkSortOrder(attachments);
  if (table.newestFirst && !isNewestFirst(others)) {
    yield fault("document.date-order", LIST, "Number the documents from newest to oldest.");
  }
};

function* checkType(attachment: AttachmentOutline, table: DocumentTable, path: string) {
  const { documentType: code, leadingDocument } = attachment;
  const { scope, leading, required = [], optional = [] } = table;
  if (code === undefined || !DOCUMENT_TYPE.test(code)) return;
  const inScope = scope === undefined || isWithin(code, [scope]);
  if (!inScope) yield fault("document.scope", path, `Use a type that begins with ${scope}.`);
  if (!leading) return;
  if (leadingDocument) {
    if (table.deeperLeading ? isWithin(code, leading) : leading.includes(code)) return;
    const advice = `Lead with a document of type ${leading.join(" or ")}.`;
    yield fault("document.leading-type", path, advice);
    return;
  }
  const listed = [...leading, ...required, ...optional];
  const isShallower = table.shallowerOthers && listed.some((deeper) => isWithin(deeper, [code]));
  if (inScope && !isShallower && !isWithin(code, listed)) {
    const advice = `Type ${code} is not listed for this message. Check that the document belongs.`;
    yield fault("document.unlisted-type", path, advice);
  }
}

function* checkFiles(attachment: AttachmentOutline, { formats }: DocumentTable, path: string) {
  const { documentFormat, file: files = [] } = attachment;
  if (documentFormat !== undefined && !formats.includes(documentFormat)) {
    yield fault("document.format", `${path}.documentFormat`, `Use ${formats.join(" or ")}.`);
  }
  const numbers = new Set(files.map((file) => file.internalSortOrder));
  if (!numbers.has(undefined) && files.some((_, index) => !numbers.has(String(index + 1)))) {
    yield fault("document.file-order", `${path}.file`, "Number the files from 1, without gaps.");
  }
}

function* checkSortOrder(attachments: AttachmentOutline[]) {
  const seen = new Set<string>();
  for (const [index, { sortOrder, leadingDocument }] of attachments.entries()) {
    if (sortOrder === undefined) continue;
    const path = `${LIST}[${index}].sortOrder`;
    if (leadingDocument && sortOrder !== "1") {
      yield fault("document.sort-order", path, "Give the leading document number 1.");
    } else if (sortOrder === "0") {
      yield fault("document.sort-order", path, "Number the other documents from 2.");
    } else if (seen.has(sortOrder)) {
      yield fault("document.sort-order", path, "Give each document a number of its own.");
    }
    seen.add(sortOrder);
  }
}

function isNewestFirst(attachments: AttachmentOutline[]): boolean {
  const dates = attachments
    .toSorted((a, b) => Number(a.sortOrder) - Number(b.sortOrder))
    .flatMap((attachment) => attachment.documentDate ?? []);
  return dates.every((date, index) => date <= (dates[index - 1] ?? date));
}
