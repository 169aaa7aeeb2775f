import { buildXml, type DocumentForm, streamXml, writeXml } from "@weibel/codec";
import type { MessageType } from "./catalogue/message-type.js";
import { joinRoot } from "./xsd/layout.js";

export interface MessageBody {
  header: unknown;
  content: unknown;
}

export function formOf({ schema, namespace, xsd, minorVersion = "0" }: MessageType): DocumentForm {
  // A model from an XSD knows the root's attributes itself.
  return {
    root: xsd?.root ?? "message",
    attributes: xsd ? {} : { minorVersion },
    schema,
    namespace,
  };
}

/** Writes the elements that the type has, in its order. It does not check their values. */
export function writeMessage(type: MessageType, message: MessageBody): string {
  // Premium-reduction messages travel by the ten thousand, and need the faster writer.
  return (type.rp ? writeXml : buildXml)(formOf(type), joinRoot(type, message));
}

/** For the big lists, whose records may be async iterables in place of arrays. */
export function streamList(type: MessageType, message: MessageBody): AsyncGenerator<string> {
  return streamXml(formOf(type), message);
}

/** The type under another major version of its namespace. */
export function withMajor(type: MessageType, major: string | undefined): MessageType {
  return major === undefined ? type : { ...type, namespace: type.namespace.replace(/\d+$/, major) };
}
