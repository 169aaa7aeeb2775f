import { ADVICE, ERROR, MENDED, STRICT, valueCase } from "./message-cases.js";

const FORM = "2504-003700";
const DECREE = "5201-000101";
const CONFIRMATION = "5211-000102";
const REJECT = "5211-000103";
const groups = "content.repeatedElements.repeatedElement";
const pdfEntry = `${groups}[1].elements[0]`;
const reject = "content.decreeReject";
const data = "content.decreeConfirmation.insuranceData";
const address = "content.decree.person.address";

const paperKeys = ["Name", "Order", "DocumentType", "IDType"];
const element = paperKeys.map((key) => ({ name: `paperAttachment${key}`, value: "1" }));
const paperListed = { [`${groups}[2]`]: { name: "paperAttachments", elements: [{ element }] } };
const forwarded = { "header.action": "10", "header.initialMessageDate": "2026-01-01T00:00:00Z" };
const abroad = { [`${address}.country`]: "8207" };

// biome-ignore format: a table
export const familyCases = {
  "form.forwarding": valueCase(STRICT, FORM, "header.originalSenderId", undefined, "4-382449-5", forwarded),
  "form.person": valueCase(ADVICE, FORM, "content.insuredPerson.address.houseNumber", undefined, "1"),
  "form.repeated-key": { ...valueCase(ADVICE, FORM, "content.elements.element[2].name", "formVersion", "childFirstName"), path: "content.elements" },
  "form.common-keys": { ...valueCase(ADVICE, FORM, "content.elements.element[0].value", "rm", "en"), path: "content.elements" },
  "form.paper-attachments": valueCase(ADVICE, FORM, "header.extension.hasPaperAttachments", false, true, paperListed),
  "form.pdf-attachments": { ...valueCase(ADVICE, FORM, `${pdfEntry}.element[0].value`, "Vertrag", " Ausweis "), path: pdfEntry },
  "form.attachment-keys": { ...valueCase(ADVICE, FORM, `${pdfEntry}.element[3].name`, "id", "pdfAttachmentIDType"), path: pdfEntry },
  "rp.zone-offset": valueCase(STRICT, DECREE, "header.messageDate", "2013-08-26T11:39:23+02:00", "2013-08-26T13:39:23"),
  "rp.period": valueCase(ERROR, DECREE, "content.decree.endMonth", "2026-02", "2026-03", { "content.decree.beginMonth": "2026-03" }),
  "rp.amount": valueCase(ERROR, DECREE, "content.decree.amount", "0.04", "0.05"),
  "rp.amount-spelling": valueCase(MENDED, DECREE, "content.decree.amount", "105.2", "105.20"),
  "rp.zip-code": { grade: STRICT, type: DECREE, path: `${address}.foreignZipCode`, fails: abroad, passes: { ...abroad, [`${address}.swissZipCode`]: undefined, [`${address}.foreignZipCode`]: "79539" } },
  "rp.bag-number": valueCase(STRICT, REJECT, `${reject}.newInsurance`, "00000", "09999"),
  "rp.premium-zone": valueCase(STRICT, CONFIRMATION, `${data}.premiumZoneCH`, "BE", undefined, { [`${data}.premiumCountry`]: "8207" }),
  "rp.open-end": valueCase(STRICT, DECREE, "content.decree.endMonth", "9999-12", "2030-12"),
  "rp.reason-withdrawn": valueCase(STRICT, REJECT, `${reject}.decreeRejectReason`, "7", "8"),
  "rp.reason-detail": valueCase(STRICT, REJECT, `${reject}.agency`, undefined, "GEKVG", { [`${reject}.decreeRejectReason`]: "6" }),
  "rp.number-zero": valueCase(STRICT, DECREE, "content.decree.decreeId", "0", "00"),
};
