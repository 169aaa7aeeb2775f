import { collapse, xs } from "@weibel/codec";
import { words } from "@weibel/words";
import { FORWARD } from "../catalogue/message-type.js";
import { type FormGroup, groupPath, groupsOf, valuesOf } from "../form-data.js";
import type { FormOutline, HeaderOutline, PersonOutline } from "../outline.js";
import { fault } from "../rulebook/index.js";
import type { Check } from "./check.js";

const PAPER_KEYS = ["Name", "Order", "DocumentType", "IDType"].map((k) => `paperAttachment${k}`);
const PDF_KEYS = ["Title", "Name", "Order", "IDType"].map((k) => `pdfAttachment${k}`);

export const checkForm: Check = function* ({ header, person, form }, type) {
  if (type.family !== "eform") return;
  yield* checkForwarding(header);
  if (person) yield* checkPerson(person);
  if (!form) return;
  yield* checkKeys(form);

  const paper = groupsOf(form, "paperAttachments");
  const flag = header.extension?.hasPaperAttachments;
  if (flag !== undefined && flag !== paper.length > 0) {
    const advice = flag ? words.eform.paperUnlisted : words.eform.paperUnannounced;
    yield fault("form.paper-attachments", "header.extension.hasPaperAttachments", advice);
  }
  const pdfs = groupsOf(form, "pdfAttachments");
  yield* checkEntries(paper, PAPER_KEYS);
  yield* checkEntries(pdfs, PDF_KEYS);
  yield* checkPdfList(header, pdfs);
};

function* checkForwarding(header: HeaderOutline) {
  const forwarded = header.action === FORWARD;
  for (const element of ["originalSenderId", "initialMessageDate"] as const) {
    if (forwarded === (header[element] !== undefined)) continue;
    const advice = forwarded ? words.eform.forwarded : words.eform.notForwarded;
    yield fault("form.forwarding", `header.${element}`, advice);
  }
}

function* checkPerson({ dateOfBirth, sex, address }: PersonOutline) {
  const expected = {
    dateOfBirth,
    sex,
    "address.street": address?.street,
    "address.houseNumber": address?.houseNumber,
    "address.swissZipCode": address?.swissZipCode ?? address?.foreignZipCode,
    "address.town": address?.town,
  };
  for (const [element, value] of Object.entries(expected)) {
    if (value !== undefined) continue;
    yield fault("form.person", `content.insuredPerson.${element}`, words.eform.person);
  }
}

function* checkKeys(form: FormOutline) {
  const values = valuesOf(form.elements);
  if (!/^(de|fr|it|en)$/.test(values.get("formLanguage") ?? "")) {
    yield fault("form.common-keys", "content.elements", words.eform.language);
  }
  if (!values.has("formVersion")) {
    yield fault("form.common-keys", "content.elements", words.eform.version);
  }
  const groups = (form.repeatedElements?.repeatedElement ?? []).flatMap(({ elements }, outer) =>
    (elements ?? []).map((pairs, inner) => ({ path: groupPath(outer, inner), pairs })),
  );
  for (const { path, pairs } of [{ path: "content.elements", pairs: form.elements }, ...groups]) {
    if (valuesOf(pairs).size < (pairs?.element?.length ?? 0)) {
      yield fault("form.repeated-key", path, words.eform.repeatedKey);
    }
  }
}

function* checkEntries(entries: FormGroup[], required: string[]) {
  for (const { path, values } of entries) {
    const keys = required.filter((key) => !values.has(key));
    if (keys.length > 0) yield fault("form.attachment-keys", path, words.eform.addKeys({ keys }));
  }
}

/** Each uploaded document has one entry, found by its number. The form itself has none. */
function* checkPdfList({ attachment: attachments = [] }: HeaderOutline, entries: FormGroup[]) {
  const unlisted = new Map([...attachments.entries()].filter(([, a]) => !a.leadingDocument));
  const indexByOrder = new Map([...unlisted].map(([index, { sortOrder }]) => [sortOrder, index]));
  for (const { path, values } of entries) {
    const order = values.get("pdfAttachmentOrder");
    if (order === undefined) continue;
    const index = indexByOrder.get(xs.canonicalInteger(order));
    if (index === undefined || !unlisted.delete(index)) {
      yield fault("form.pdf-attachments", path, words.eform.notUploaded);
      continue;
    }
    // The header's title is a token, whose spaces are already collapsed.
    const title = values.get("pdfAttachmentTitle");
    if (title !== undefined && collapse(title) !== attachments[index]?.title) {
      yield fault("form.pdf-attachments", path, words.eform.otherTitle({ index }));
    }
  }
  for (const index of unlisted.keys()) {
    yield fault("form.pdf-attachments", `header.attachment[${index}]`, words.eform.unlisted);
  }
}
