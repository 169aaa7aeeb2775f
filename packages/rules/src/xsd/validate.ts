import type { Fault, SchemaFolder } from "@weibel/codec";
import { words } from "@weibel/words";
import { fault } from "../rulebook/index.js";
import type { XsdMark } from "./find-type.js";

type Version = Omit<XsdMark, "root">;

/** Why the XSD for a document cannot be used, if it has one. */
export function brokenXsdFaults(schemas: SchemaFolder | undefined, version: Version): Fault[] {
  const file = schemas?.find(version.namespace, version.minorVersion);
  const error = file && schemas?.errorOf(file);
  const problem = error?.text ?? error?.message;
  return problem ? [fault("xsd.broken", "", words.xsd.broken({ problem }))] : [];
}

/** The violations of a document's XSD, or why it was not checked. `xml` is absent if too large. */
export function xsdFaults(
  schemas: SchemaFolder,
  version: Version,
  xml: Uint8Array | undefined,
): Fault[] {
  const { namespace, minorVersion } = version;
  if (!schemas.has(namespace)) return [fault("xsd.missing", "", words.xsd.noXsd)];
  if (!xml) return [fault("xsd.missing", "", words.xsd.tooLarge)];
  const broken = brokenXsdFaults(schemas, version);
  return broken.length > 0 ? broken : schemas.validate(namespace, xml, minorVersion);
}
