import { isRecord } from "@weibel/codec";
import { rpTypes } from "@weibel/rules";

export type ContentEntry = [name: string, value: unknown];

/** Pages and cover sheets begin with the person. */
const SHOWN_ELSEWHERE = ["person", "insuredPerson"];
/** They only wrap a form's fields, or repeat the message type. */
const WRAPPERS = ["elements", "repeatedElements", ...Object.keys(rpTypes)];

/**
 * A content's elements in order. A form's fields and groups come under their own names. Of a type
 * from an XSD we know nothing but its elements, so all are shown.
 */
export function contentEntries(content: Record<string, unknown>, fromXsd = false): ContentEntry[] {
  const entries = Object.entries(content).flatMap(([name, value]) =>
    [value].flat().map((item): ContentEntry => [name, item]),
  );
  if (fromXsd) return entries.filter(([name]) => !/^@(xmlns|xsi:)/.test(name));
  return entries.flatMap(([name, value]): ContentEntry[] => {
    if (SHOWN_ELSEWHERE.includes(name)) return [];
    if (!isRecord(value)) return [[name, value]];
    if (WRAPPERS.includes(name)) return contentEntries(value);
    if (name === "element") return [[String(value.name), value.value ?? ""]];
    if (name !== "repeatedElement") return [[name, value]];
    return [value.elements].flat().map((group) => [String(value.name), group]);
  });
}
