import type { Fault, SchemaFolder } from "@weibel/codec";
import { fault } from "../rulebook/index.js";
import type { XsdMark } from "./find-type.js";

type Version = Omit<XsdMark, "root">;

/** Why the XSD for a document cannot be used, if it has one. */
export function brokenXsdFaults(schemas: SchemaFolder | undefined, version: Version): Fault[] {
  const file = schemas?.find(version.namespace, version.minorVersion);
  const problem = file && schemas?.problemOf(file);
  return problem ? [fault("xsd.broken", "", `Replace the XSD, and restart. ${problem}`)] : [];
}

/** The violations of a document's XSD, or why it was not checked. `xml` is absent if too large. */
export function xsdFaults(
  schemas: SchemaFolder,
  version: Version,
  xml: Uint8Array | undefined,
): Fault[] {
  const { namespace, minorVersion } = version;
  const unchecked = (why: string) => [
    fault("xsd.missing", "", `${why}, so only Weibel's rules were checked.`),
  ];
  if (!schemas.has(namespace)) return unchecked("The schema folder has no XSD for this namespace");
  if (!xml) return unchecked("The message is too large for the validator");
  const broken = brokenXsdFaults(schemas, version);
  return broken.length > 0 ? broken : schemas.validate(namespace, xml, minorVersion);
}
