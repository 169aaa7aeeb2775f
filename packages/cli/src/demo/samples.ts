import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { type Envelope, writeEnvelope, writeZip, xs, type ZipInput } from "@weibel/codec";
import {
  findType,
  type MessageType,
  outlineOf,
  PDF,
  RESPONSE,
  type Role,
  subjectFor,
  writeMessage,
} from "@weibel/rules";
import { inventedInsuredPerson, inventedPerson, offices } from "./cast.js";
import { formContent, rpContent, UPLOAD_TITLE } from "./sample-contents.js";
import { samplePdf } from "./sample-pdf.js";

export interface Sample {
  header: Record<string, unknown>;
  content: Record<string, unknown>;
}

export interface SampleOptions {
  now?: Date;
  /** Picks the person, and is the sequence number of an RP message. */
  number?: number;
}

const senders: Record<Role, string> = {
  "compensation-fund": offices.otherFund,
  "iv-office": offices.otherIvOffice,
  suva: offices.suva,
  "rp-agency": offices.agency,
  insurer: offices.insurer,
};
const recipients = { ...senders, "compensation-fund": offices.fund, "iv-office": offices.ivOffice };
const contact = { name: "Team Datenaustausch", phone: "0310000000", email: "sedex@example.ch" };

/** A message of the type that has no finding. */
export function sampleOf(type: MessageType, options: SampleOptions = {}): Sample {
  const { now = new Date(), number = 1 } = options;
  const { messageType, subMessageType, family } = type;
  const [action] = type.actions;
  const sender = family === "eform" ? offices.portal : senders[type.senders[0] ?? "suva"];
  const header = {
    senderId: type.senderId ?? sender,
    recipientId: type.recipientId ?? recipients[type.recipients[0] ?? "suva"],
    messageId: randomUUID(),
    ...(action === RESPONSE && { referenceMessageId: randomUUID() }),
    messageType,
    subMessageType,
    sendingApplication: { manufacturer: "Weibel", product: "Weibel demo", productVersion: "1" },
    messageDate: xs.formatDateTime(now),
    action,
    testDeliveryFlag: false,
  };
  if (family === "premium-reduction") {
    return {
      header: {
        ...header,
        declarationLocalReference: { ...contact },
        businessProcessId: String(number),
      },
      content: rpContent(type, inventedPerson(number), String(now.getUTCFullYear())),
    };
  }
  const content = {
    insuredPerson: inventedInsuredPerson(number),
    ...(family === "eform" && formContent),
  };
  const reference = randomUUID().slice(0, 18).toUpperCase();
  return {
    header: {
      ...header,
      businessProcessId: reference,
      ourBusinessReferenceId: reference,
      subject: subjectFor(type.names.de, outlineOf({ content }).person),
      responseExpected: false,
      businessCaseClosed: type.steps?.[0]?.businessCaseClosed,
      attachment: documentsOf(type, header.messageDate.slice(0, 10)),
      extension: {
        contactInformation: { ...contact },
        ...(family === "eform" && { hasPaperAttachments: false }),
      },
    },
    content,
  };
}

function documentsOf({ documents, family }: MessageType, documentDate: string) {
  const second = documents?.required?.[0] ?? documents?.optional?.[0];
  const listed =
    family === "eform"
      ? [
          ["Formular", "01.01"],
          [UPLOAD_TITLE, "01.01"],
        ]
      : [
          ["Begleitbrief", documents?.leading?.[0] ?? documents?.scope],
          ...(second ? [["Beilage", second]] : []),
        ];
  return listed.map(([title, documentType], index) => ({
    title,
    documentDate,
    leadingDocument: index === 0,
    sortOrder: String(index + 1),
    documentFormat: PDF,
    documentType,
    file: [{ pathFileName: `attachments_00001/${title}.pdf`, internalSortOrder: "1" }],
  }));
}

/** The files of a zip that holds these messages, with a PDF for every path that they name. */
export function entriesOf(samples: Sample[]): ZipInput[] {
  const entries = new Map<string, string | Buffer>();
  for (const [index, sample] of samples.entries()) {
    const { header } = outlineOf(sample);
    const type = findType(header.messageType ?? "", header.subMessageType ?? "");
    if (!type) throw new RangeError("A sample needs a type from the catalogue.");
    const name =
      type.family === "premium-reduction"
        ? `${header.action}-${header.businessProcessId}`
        : String(index + 1).padStart(5, "0");
    entries.set(`message_${name}.xml`, writeMessage(type, sample));
    for (const { title = "", file = [] } of header.attachment ?? []) {
      for (const { pathFileName = "" } of file) entries.set(pathFileName, samplePdf(title));
    }
  }
  return [...entries].map(([path, content]) => ({ path, content }));
}

export interface SamplePair {
  envelope: Envelope;
  data: Buffer;
}

export async function pairOf(samples: Sample[], entries = entriesOf(samples)): Promise<SamplePair> {
  const { senderId = "", recipientId = "", messageType = "" } = outlineOf(samples[0] ?? {}).header;
  const now = new Date();
  const [eventDate, messageDate] = [xs.formatDateTime(now), xs.formatDateTime(now)];
  const addressing = { senderId, recipientId: [recipientId], eventDate, messageDate };
  return {
    envelope: { messageId: randomUUID(), messageType, messageClass: "0", ...addressing },
    data: await buffer(writeZip(entries, now)),
  };
}

/** Writes the pair as an adapter would. */
export async function dropPair(inbox: string, pair: SamplePair, name = pair.envelope.messageId) {
  await writeFile(join(inbox, `data_${name}.zip`), pair.data);
  await writeFile(join(inbox, `envl_${name}.xml`), writeEnvelope(pair.envelope));
}
