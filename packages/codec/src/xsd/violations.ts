import type { ErrorDetail, XmlElement } from "libxml2-wasm";
import { type Fault, formatPath } from "../fault.js";
import { fieldsOf, type Model } from "../schema/model.js";

/** An error of libxml2 as a fault. libxml2 quotes the offending value, which may be personal data. */
export function violationOf(
  { message, line, xpath = "" }: ErrorDetail,
  root: XmlElement | undefined,
  model: Model | undefined,
): Fault<"xsd.invalid"> {
  const attribute = /^Element '[^']+', attribute '(?:\{[^}]*\})?([^']+)'/.exec(message)?.[1];
  const steps = xpath.split("/").slice(2);
  const path = root ? pathOf(steps, root, model) : [];
  return {
    rule: "xsd.invalid",
    path: formatPath(attribute ? [...path, `@${attribute}`] : path),
    message: `The XSD refuses line ${line}: ${withoutValues(message.trim())}`,
  };
}

/** Follows libxml2's path, whose steps are `*[3]`, `prefix:name` or `prefix:name[2]`. */
function pathOf([step, ...rest]: string[], parent: XmlElement, model?: Model): PropertyKey[] {
  const [, wanted, position = "1"] = /^([^@[\]()]+)(?:\[(\d+)\])?$/.exec(step ?? "") ?? [];
  if (wanted === undefined) return [];
  const test = wanted === "*" ? "*" : `*[name() = "${wanted}"]`;
  const element = parent.get(`${test}[${position}]`);
  if (!element || !isElement(element)) return [];
  const { name } = element;
  const field = fieldsOf(model).get(name);
  const earlier = element.eval(`count(preceding-sibling::*[local-name() = "${name}"])`);
  return [
    name,
    ...(field?.repeats ? [Number(earlier)] : []),
    ...pathOf(rest, element, field?.model),
  ];
}

function isElement(node: object): node is XmlElement {
  return "attrs" in node;
}

const WITHOUT_VALUES =
  /^Element '[^']*'(?:, attribute '[^']*')?: ((This element is not expected|Missing child element|The attribute '[^']*' is (required|not allowed)).*)/;

/** What a facet demands stands at the end of the message, after the value, and comes from the XSD. */
const DEMANDS: Record<string, RegExp> = {
  enumeration: /.* is not an element of the set (\{.{0,300}\})\.$/s,
  maxLength: /.* maximum length of '(\d+)'\.$/s,
  minLength: /.* minimum length of '(\d+)'\.$/s,
  minInclusive: /.* value allowed \('([^']*)'\)\.$/s,
  maxInclusive: /.* value allowed \('([^']*)'\)\.$/s,
  pattern: /.* is not accepted by the pattern '(.{0,100})'\.$/s,
};

function withoutValues(message: string): string {
  const structure = WITHOUT_VALUES.exec(message)?.[1];
  if (structure) return structure.replace(/\{[^}]*\}/g, "");
  const unique = /^Element '[^']*': Duplicate key-sequence .*[}']([\w.-]+)'\.$/s.exec(message)?.[1];
  if (unique) return `an earlier element has the same value, against the constraint ${unique}.`;
  const facet = /^Element '[^']*'(?:, attribute '[^']*')?: \[facet '(\w+)'\]/.exec(message)?.[1];
  if (facet === undefined) return "the value does not fit the element's type.";
  const demand = DEMANDS[facet]?.exec(message)?.[1];
  return `the value breaks the ${facet} facet${demand ? `, which is ${demand}` : ""}.`;
}
