import { buildXml, type DocumentForm, streamXml, writeXml } from "@weibel/codec";
import type { MessageType } from "./catalogue/message-type.js";
import { joinRoot } from "./xsd/layout.js";

export interface MessageBody {
  header: unknown;
  content: unknown;
}

/** The writer keeps what it has worked out for a form, so a type always gives the same one. */
const forms = new WeakMap<MessageType, DocumentForm>();

export function formOf(type: MessageType): DocumentForm {
  const { schema, namespace, xsd, minorVersion = "0" } = type;
  const form = forms.get(type) ?? {
    root: xsd?.root ?? "message",
    // A model from an XSD knows the root's attributes itself.
    attributes: xsd ? {} : { minorVersion },
    schema,
    namespace,
  };
  forms.set(type, form);
  return form;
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
