import type { SchemaFolder } from "@weibel/codec";
import { eventReportType } from "./catalogue/event-report.js";
import { findType } from "./catalogue/index.js";
import type { Family, MessageType } from "./catalogue/message-type.js";
import type { Message } from "./message.js";
import { outlineOf } from "./outline.js";
import { findXsdType, inVersionOf } from "./xsd/find-type.js";

/** The type of message JSON that was read before. One from an XSD needs the folder that has it. */
export function typeOfMessage(message: Message, schemas?: SchemaFolder): MessageType | undefined {
  const { messageType = "", subMessageType = "" } = outlineOf(message).header;
  if (message.eventReport) return eventReportType(messageType, subMessageType);
  const listed = subMessageType ? findType(messageType, subMessageType) : undefined;
  const fromXsd = message.xsd && findXsdType(schemas, message.xsd);
  return listed ? inVersionOf(listed, fromXsd) : fromXsd;
}

export function familyOfMessage(message: Message): Family | undefined {
  return typeOfMessage(message)?.family ?? (message.xsd && "other");
}
