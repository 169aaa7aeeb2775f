import { type Fault, isRecord, type Model, modelAt, modelOf } from "@weibel/codec";
import type { MessageType } from "../catalogue/message-type.js";

// Message JSON always has a header and a content. The root of an XSD may have other children.

type Elements = Record<string, unknown>;

const recordOr = (value: unknown): Elements => (isRecord(value) ? value : {});
const isAttribute = (key: string) => key.startsWith("@");

/** The root's JSON as message JSON. Gives no header if the message has none. */
export function splitRoot({ xsd }: MessageType, root: Elements) {
  const given = root[xsd?.header ?? "header"];
  const header = isRecord(given) ? { ...given } : undefined;
  if (!xsd) return { header, content: recordOr(root.content) };
  const { "@minorVersion": _, ...members } = root;
  if (xsd.hasContent) {
    const attributes = Object.entries(members).filter(([key]) => isAttribute(key));
    return { header, content: { ...Object.fromEntries(attributes), ...recordOr(root.content) } };
  }
  if (xsd.header === "header") delete members.header;
  return { header, content: members };
}

/** The way back. A header that the XSD has no place for is left out. */
export function joinRoot(
  type: MessageType,
  message: { header: unknown; content: unknown },
): Elements {
  const { xsd } = type;
  const { header, content } = message;
  if (!xsd) return { header, content };
  const root = modelOf(type.schema);
  const attributes = root.kind === "sequence" ? root.attributes : undefined;
  const minorVersion = attributes?.get("minorVersion");
  const members = Object.entries(recordOr(content));
  const isRoots = ([key]: [string, unknown]) =>
    !xsd.hasContent || (isAttribute(key) && attributes?.has(key.slice(1)));
  const inner = members.filter((member) => !isRoots(member));
  const hasContent =
    inner.length > 0 || (root.kind === "sequence" && !root.fields.get("content")?.optional);
  return {
    ...(minorVersion && { "@minorVersion": minorVersion.implied ?? type.minorVersion }),
    ...Object.fromEntries(members.filter(isRoots)),
    ...(xsd.hasContent && hasContent && { content: Object.fromEntries(inner) }),
    ...(xsd.header !== undefined && { [xsd.header]: header }),
  };
}

export function headerModelOf(type: MessageType): Model | undefined {
  const name = type.xsd ? type.xsd.header : "header";
  return name === undefined ? undefined : modelAt(modelOf(type.schema), name);
}

export function contentModelOf({ xsd, schema }: MessageType): Model | undefined {
  return !xsd || xsd.hasContent ? modelAt(modelOf(schema), "content") : modelOf(schema);
}

/** A fault that was found in the root's JSON, with its path into the message JSON. */
export function relocate<Found extends Fault>(type: MessageType | undefined, found: Found): Found {
  const { path } = found;
  const isInPlace = !type?.xsd || type.xsd.hasContent || path === "" || /^header\b/.test(path);
  return isInPlace ? found : { ...found, path: `content.${path}` };
}
