import type { SchemaFolder, XmlElement, XsdFile } from "@weibel/codec";
import type { z } from "zod";
import { EVENT_REPORT } from "../catalogue/event-report.js";
import { findType } from "../catalogue/index.js";
import { keyOf, type MessageType } from "../catalogue/message-type.js";
import type { xsdMarkSchema } from "../message.js";
import { majorOf, typeOfRoot } from "./xsd-type.js";

/** What picks an XSD, and the element in it. */
export type XsdMark = z.output<typeof xsdMarkSchema>;

export function markOf({
  root,
  namespace = "",
}: {
  root: XmlElement;
  namespace?: string | undefined;
}): XsdMark {
  const { minorVersion, version } = root.attributes ?? {};
  const minor = minorVersion?.trim() ?? version?.split(".")[1];
  return { namespace, root: root.name, ...(minor !== undefined && { minorVersion: minor }) };
}

/** Nothing if the folder has no XSD for it, or only one that is broken. */
export function findXsdType(
  schemas: SchemaFolder | undefined,
  mark: XsdMark,
): MessageType | undefined {
  const file = schemas?.find(mark.namespace, mark.minorVersion);
  const root = file && schemas?.rootsOf(file).find(({ name }) => name === mark.root);
  return root && typeOfRoot(root);
}

/**
 * An entry of the catalogue describes one major version. Another gets its shape from its XSD, and
 * keeps the entry's roles, steps and documents. Premium reduction needs its entry's shape always.
 */
export function inVersionOf(listed: MessageType, fromXsd: MessageType | undefined): MessageType {
  if (!fromXsd || listed.rp || keyOf(fromXsd) !== keyOf(listed)) return listed;
  const { namespace, minorVersion, xsd, schema, actions } = fromXsd;
  return namespace === listed.namespace
    ? listed
    : { ...listed, namespace, minorVersion, xsd, schema, actions };
}

/** The types of one XSD. Its other global elements are parts of messages, or reports. */
export function typesIn(schemas: SchemaFolder, file: XsdFile): MessageType[] {
  return schemas
    .rootsOf(file)
    .map(typeOfRoot)
    .filter(({ xsd }) => xsd?.root !== EVENT_REPORT && (xsd?.root === "message" || xsd?.header));
}

/** The XSDs' types for a message type, the newest version of each subtype first. */
export function xsdTypesOf(schemas: SchemaFolder | undefined, messageType: string): MessageType[] {
  if (!schemas || !/^\d{1,7}$/.test(messageType)) return [];
  const known = searched.get(schemas) ?? new Map<string, MessageType[]>();
  const types = known.get(messageType) ?? search(schemas, messageType);
  searched.set(schemas, known.set(messageType, types));
  return types;
}

const searched = new WeakMap<SchemaFolder, Map<string, MessageType[]>>();

/** Parses only the files in which the number stands, and those that may have their header from one. */
function search(schemas: SchemaFolder, messageType: string): MessageType[] {
  const hasNumber = ({ namespace, bytes }: XsdFile) =>
    namespace?.includes(`-${messageType}-`) ||
    ['"', "'"].some((q) => bytes.includes(q + messageType + q));
  const sources = schemas.files.filter(hasNumber).flatMap(({ namespace }) => namespace ?? []);
  const mayFit = (file: XsdFile) =>
    hasNumber(file) || sources.some((namespace) => file.bytes.includes(namespace));
  const major = ({ namespace }: MessageType) => Number(majorOf(namespace) ?? 0);
  return schemas.files
    .filter(mayFit)
    .flatMap((file) => typesIn(schemas, file))
    .filter(({ xsd }) => xsd?.messageTypes.includes(messageType))
    .map((type) => ({ ...type, messageType }))
    .sort((a, b) => major(b) - major(a));
}

/** An entry of the catalogue, else the newest XSD. `major` asks for another version of either. */
export function findAnyType(
  schemas: SchemaFolder | undefined,
  {
    messageType,
    subMessageType,
    major,
  }: { messageType: string; subMessageType: string; major?: string | undefined },
): MessageType | undefined {
  const listed = findType(messageType, subMessageType);
  if (listed && major === undefined) return listed;
  const fromXsd = xsdTypesOf(schemas, messageType)
    .filter((type) => major === undefined || majorOf(type.namespace) === major)
    .find((type) => [subMessageType, ""].includes(type.subMessageType));
  return listed ? inVersionOf(listed, fromXsd) : fromXsd && { ...fromXsd, subMessageType };
}
