import { edited } from "../support/messages.js";

// Each case is a clean message of `type`, a change that breaks the rule at `path`, and a change
// that comes close and keeps it. `grade` is the severity on receipt, then on sending.

export const [ERROR, STRICT] = [
  ["error", "error"],
  ["warning", "error"],
];
export const [ADVICE, MENDED] = [
  ["warning", "warning"],
  ["warning", undefined],
];

/** The case of one element that has a bad and a good value. */
export const valueCase = (grade, type, path, bad, good, others = {}) => ({
  grade,
  type,
  path,
  fails: { ...others, [path]: bad },
  passes: { ...others, [path]: good },
});

const MUTATION = "2057-002501";
const TRANSFER = "2022-000102";
const person = "content.insuredPerson";
const contact = "header.extension.contactInformation";
const [first, second] = ["header.attachment[0]", "header.attachment[1]"];
const on = (grade, ...rest) => valueCase(grade, MUTATION, ...rest);
const envelope = {
  senderId: "6-312000-1",
  recipientId: ["6-1-1", "6-001000-1"],
  messageType: "2057",
};
const againstEnvelope = (path, change) => ({
  grade: ERROR,
  type: MUTATION,
  path,
  failsWith: { envelope: { ...envelope, ...change } },
  passesWith: { envelope },
});
const third = (documentDate) => ({
  [`${second}.documentDate`]: "2020-06-15",
  "header.attachment[2]": {
    ...edited(TRANSFER).header.attachment[1],
    sortOrder: "3",
    documentDate,
  },
});

// biome-ignore format: a table
export const messageCases = {
  "element.missing": on(STRICT, `${person}.vn`, undefined, "7569000000012"),
  "element.repeated": on(STRICT, "header.businessProcessId", ["A", "B"], "A"),
  "element.unknown": { ...on(STRICT, "content.pensionRecipient", true), passes: {} },
  "element.unused": { ...on(STRICT, "header.comment", "Eilt"), passes: { "header.yourBusinessReferenceId": "A" } },
  "value.invalid": on(STRICT, "header.messageDate", "2013-02-29T00:00:00Z", "2012-02-29T00:00:00Z"),
  "value.too-long": on(STRICT, "header.sendingApplication.productVersion", "10.20.30.40", "10.20.30.4"),
  "value.boolean-spelling": on(MENDED, "header.testDeliveryFlag", "False", "0"),
  "value.date-for-date-time": on(STRICT, "header.messageDate", "2012-12-21", "2012-12-21T00:00:00"),
  "value.plain-date-of-birth": on(MENDED, `${person}.dateOfBirth`, "1978-11", { yearMonth: "1978-11" }),
  "value.phone-spelling": on(MENDED, `${contact}.phone`, "031 000 00 00", "0310000000"),
  "value.phone": on(STRICT, `${contact}.phone`, "000000000", "0000000000"),
  "value.email": on(STRICT, `${contact}.email`, "bürki@example.ch", "buerki@exämple.ch"),
  "value.vn-spelling": on(MENDED, `${person}.vn`, "756.9000.0000.12", "7569000000012"),
  "value.vn-check-digit": on(STRICT, `${person}.vn`, "7569000000018", "7569000000012"),
  "envelope.sender": againstEnvelope("header.senderId", { senderId: "6-313000-1" }),
  "envelope.recipient": againstEnvelope("header.recipientId", { recipientId: ["6-1-1"] }),
  "envelope.type": againstEnvelope("header.messageType", { messageType: "2065" }),
  "header.action": valueCase(STRICT, "2065-003501", "header.action", "10", "5"),
  "header.response-expected": on(STRICT, "header.responseExpected", true, false),
  "header.business-case-closed": on(STRICT, "header.businessCaseClosed", false, true),
  "header.reference-missing": valueCase(ADVICE, "2065-003501", "header.referenceMessageId", undefined, "A", { "header.action": "6" }),
  "header.reference-required": valueCase(STRICT, "2072-000102", "header.referenceMessageId", undefined, "A"),
  "header.reference-unexpected": valueCase(ADVICE, "2065-003501", "header.referenceMessageId", "A", undefined),
  "header.subject": on(ADVICE, "header.subject", "Umzug", "Avis de mutation personne assurée OAI – CC / OAI – OAI - Chappuis, Loïc"),
  "header.test-mismatch": valueCase(STRICT, MUTATION, "header.recipientId", "6-001000-1", "T6-001000-1", { "header.senderId": "T6-312000-1" }),
  "role.sender": on(STRICT, "header.senderId", "6-012000-1", "6-350000-1"),
  "role.recipient": valueCase(STRICT, "2072-000101", "header.recipientId", "6-313000-1", "6-327000-2"),
  "document.leading-count": { ...on(STRICT, `${first}.leadingDocument`, false, true), path: "header.attachment" },
  "document.leading-type": on(STRICT, `${first}.documentType`, "02.08.05", "02.08.05.11.01"),
  "document.none": { ...valueCase(ADVICE, "2901-000102", "header.attachment", undefined), passes: {} },
  "person.nobody": { ...valueCase(STRICT, TRANSFER, person, { sex: "1" }, { vn: "7569000000012" }, { "header.subject": "Abtretung IVST-Dossier" }) },
  "value.placeholder-date": on(ADVICE, `${first}.documentDate`, "0001-01-01", "1899-12-31"),
  "document.required-type": { ...on(STRICT, `${second}.documentType`, "02.08.05.11", "02.08.05.05.01"), path: "header.attachment" },
  "document.unlisted-type": valueCase(ADVICE, "2065-003501", `${second}.documentType`, "02.04", "02.04.01.03"),
  "document.type-syntax": valueCase(STRICT, TRANSFER, `${second}.documentType`, "02.3", "02.03"),
  "document.scope": valueCase(STRICT, TRANSFER, `${second}.documentType`, "01", "02"),
  "document.sort-order": on(STRICT, `${second}.sortOrder`, "1", "7"),
  "document.date-order": { grade: ADVICE, type: TRANSFER, path: "header.attachment", fails: third("2020-06-16"), passes: third("2020-06-15") },
  "document.file-order": { ...on(STRICT, `${first}.file[0].internalSortOrder`, "2", "01"), path: `${first}.file` },
  "document.format": on(STRICT, `${first}.documentFormat`, "image/png", "image/tiff"),
  "file.reserved-name": on(STRICT, `${first}.file[0].pathFileName`, "Messages.jsonl", "attachments/messages.jsonl"),
  "file.path": on(STRICT, `${first}.file[0].pathFileName`, "attachments/Verfügung.pdf", "attachments/sub/Verfuegung-1_a.pdf"),
};
