import { fastest, formatPath, isRecord } from "@weibel/codec";
import type { z } from "zod";

// A premium-reduction message is rejected only for a value that a decision rests on. The AHV number
// alone identifies a person (§3.2.15), so their other particulars are no such values, and neither
// are the details of a contract.

const DECISIVE_HEADER = /^header(\.(businessProcessId|messageDate|testDeliveryFlag))?$/;
const FORMALITY =
  /(^|\.)(officialName|firstName|sex|dateOfBirth|address|franchise|productName|bonus|premium(Group|Age|Country|Zone\w+|Region\w+))(\.|$)/;

export function isDecisive(path: string): boolean {
  return path.startsWith("content") ? !FORMALITY.test(path) : DECISIVE_HEADER.test(path);
}

/** Stands where an answer must have a value and the request gave none. */
export const NOT_GIVEN = "-";
/** The Federal Statistical Office's code for a country that is unknown. */
const UNKNOWN_COUNTRY = "8999";

const ADDRESS = { town: NOT_GIVEN, country: UNKNOWN_COUNTRY };
/** The schema has no way to say that a sex or a birth date is unknown. */
const STAND_INS = {
  ...{ officialName: NOT_GIVEN, firstName: NOT_GIVEN, sex: "1", dateOfBirth: "1900-01-01" },
  ...{ address: ADDRESS, ...ADDRESS },
};

/**
 * Parses what an accepted message holds. A formality that is impossible is left out, or replaced
 * if it is required, so that Weibel's books and answers stay valid. `known` is the person as we have
 * them, and comes before a stand-in. Throws for any other fault.
 */
export function parseAccepted<Schema extends z.ZodType>(
  schema: Schema,
  json: unknown,
  known?: Record<string, unknown>,
): z.output<Schema> {
  const parsed = fastest(schema).safeParse(json);
  if (parsed.success) return parsed.data;
  const mended = structuredClone(json);
  for (const { path } of parsed.error.issues) {
    const parent = path.slice(0, -1).reduce((value, key) => Object(value)[key], mended);
    if (!isRecord(parent) || !FORMALITY.test(formatPath(path))) continue;
    mend(parent, String(path.at(-1)), { ...STAND_INS, ...known });
  }
  return schema.parse(mended);
}

function mend(parent: Record<string, unknown>, name: string, standIns: Record<string, unknown>) {
  if (name === "swissZipCode" && typeof parent[name] === "string") {
    parent.foreignZipCode ??= parent[name];
  }
  if (name in standIns) parent[name] = standIns[name];
  else delete parent[name];
}
