import { isRecord, membersInOrder, type SchemaFolder } from "@weibel/codec";
import {
  contactOf,
  formatAhvNumber,
  type HeaderOutline,
  type Message,
  outlineOf,
  type PersonOutline,
  stepOf,
  typeOfMessage,
} from "@weibel/rules";
import type { Config } from "@weibel/runtime";
import { configuredName } from "@weibel/runtime/config/offices";
import { findingLines, plural, table } from "./text.js";

/** What gives offices and types their names. */
export interface Setting {
  config: Config | undefined;
  schemas?: SchemaFolder | undefined;
}

/** Who sent what about whom, with the documents and the findings. */
export function messageLines(message: Message, { config, schemas }: Setting): string[] {
  const { header, person } = outlineOf(message);
  const { messageType = "", subMessageType = "" } = header;
  const type = typeOfMessage(message, schemas);
  const language = config?.participants[0]?.language ?? "de";
  const office = (id: string | undefined) => {
    const name = config && configuredName(config, id);
    return name ? `${id} (${name})` : id;
  };
  const title = type?.names[language] ?? (messageType ? "Unknown type" : "Unreadable message");
  const key = [messageType, subMessageType].filter(Boolean).join("-");
  const facts = [
    ["From", office(header.senderId)],
    ["First sent by", office(header.originalSenderId)],
    ["To", office(header.recipientId)],
    ["Date", header.messageDate],
    ["Message id", header.messageId],
    ["Answers", header.referenceMessageId],
    ["Case", header.businessProcessId],
    ["Step", type && stepOf(type, header)?.name],
    ["About", person && personText(person)],
    ["Contact", Object.values(contactOf(header) ?? {}).join(", ")],
    ["Records", message.recordCount],
    // Only a type from the catalogue is sure to name no one but the person above.
    ...contentFacts(message.content, "", message.xsd ? [] : ["person", "insuredPerson"]),
  ];
  return [
    `${title}${key && ` (${key})`}${message.test ? ", TEST DELIVERY" : ""}`,
    ...table(
      facts.filter(([, value]) => value),
      "  ",
    ),
    ...documentLines(header),
    ...findingLines(message.findings, "  "),
  ];
}

export function personText({ officialName, firstName, vn, dateOfBirth }: PersonOutline): string {
  const parts = [
    officialName,
    firstName,
    vn && formatAhvNumber(vn),
    dateOfBirth && `born ${dateOfBirth}`,
  ];
  return parts.filter(Boolean).join(", ");
}

function documentLines({ attachment = [] }: HeaderOutline): string[] {
  if (attachment.length === 0) return [];
  const rows = attachment.map(
    ({ sortOrder, title, documentType, documentDate, file = [], leadingDocument }) => [
      `${sortOrder ?? "?"}.`,
      title,
      documentType,
      documentDate,
      file.length === 1 ? file[0]?.pathFileName : plural(file.length, "file"),
      leadingDocument ? "leading" : "",
    ],
  );
  return ["  Documents", ...table(rows, "    ")];
}

/** Every value of the content but those `skipped`, by its element's name or a form's key. */
function contentFacts(value: unknown, name = "", skipped: string[] = []): string[][] {
  if (Array.isArray(value)) return value.flatMap((item) => contentFacts(item, name, skipped));
  if (!isRecord(value)) return [[name, String(value)]];
  if (name === "element" && "name" in value)
    return [[String(value.name), String(value.value ?? "")]];
  return membersInOrder(value)
    .filter(([key]) => !skipped.includes(key))
    .flatMap(([key, member]) =>
      contentFacts(
        member,
        key === "name" && name === "repeatedElement" ? "group" : key === "#text" ? name : key,
        skipped,
      ),
    );
}

export function elementLines(elements: Record<string, unknown>): string[] {
  return table(contentFacts(elements), "  ");
}
