import fc from "fast-check";
import { expand } from "../../../codec/src/xml/names.js";
import { SchemaSet } from "../../../codec/src/xsd/schema-set.js";

// Makes documents straight from an XSD's declarations. It shares only the parsed files with the
// product, and none of its models, so that a mistake in those cannot cancel itself out.

const XS = "http://www.w3.org/2001/XMLSchema";
const FACETS = /^(min|max)|^(length|totalDigits|fractionDigits)$/;
const NUMBER = /int|long|short|byte|decimal|double/i;

// biome-ignore format: a table
const SAMPLES = {
  boolean: ["true", "false"],
  date: ["2024-02-29", "2031-12-01"],
  dateTime: ["2024-02-29T08:15:00Z", "2031-12-01T23:59:59"],
  gYear: ["2024", "2031"],
  gYearMonth: ["2024-02", "2031-12"],
  base64Binary: ["V2VpYmVs"],
  language: ["de", "fr"],
  anyURI: ["https://example.ch/a"],
  NMTOKEN: ["A1", "B"],
  ID: ["A1"],
};
const TEXTS = [
  "R&D; <Müller> d’Été",
  "007",
  "Zoë",
  "ab",
  "x",
  "0123456789abcdefghijklmnopqrstuvwxyz",
];

const childOf = (node, ...kinds) => node?.children.find(({ kind }) => kinds.includes(kind));

/** `fullness` is the chance that an optional element is there. `given` has values by element name. */
export function instanceOf(schemas, file, rootName, { seed, fullness, given = {} }) {
  const set = new SchemaSet(file, schemas.files);
  let state = seed;
  let months = 0;
  const random = () => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return state / 2 ** 32;
  };
  const pick = (items) => items[Math.floor(random() * items.length)];
  const nameIn = ({ node }, attribute) => expand(node.attributes[attribute] ?? "", node.prefixes);
  const find = (from, attribute, space) =>
    from.node.attributes[attribute] && set.find(space, nameIn(from, attribute));
  const inside = (from, node) => node && { ...from, node };
  const typeOf = (from, attribute = "type") =>
    inside(from, childOf(from.node, "simpleType", "complexType")) ??
    find(from, attribute, "type") ??
    nameIn(from, attribute);

  function facetsOf(type) {
    if (!type.node) return { base: type.name, patterns: [] };
    const union = childOf(type.node, "union");
    if (union) {
      const member = expand(union.attributes.memberTypes.trim().split(/\s+/)[0], union.prefixes);
      return facetsOf(set.find("type", member) ?? member);
    }
    const derived = inside(
      type,
      childOf(childOf(type.node, "simpleContent") ?? type.node, "restriction", "extension"),
    );
    const facets = facetsOf(typeOf(derived, "base"));
    const valuesOf = (kind) =>
      derived.node.children.filter((c) => c.kind === kind).map((c) => c.attributes.value);
    for (const { kind, attributes } of derived.node.children)
      if (FACETS.test(kind)) facets[kind] = attributes.value;
    if (valuesOf("enumeration").length > 0) facets.choices = valuesOf("enumeration");
    if (valuesOf("pattern").length > 0)
      facets.patterns.push(regexOf(valuesOf("pattern").join("|")));
    return facets;
  }

  function textFor(type, { name, fixed }) {
    const facets = facetsOf(type);
    const { base, choices, patterns, minInclusive: low, maxInclusive: high } = facets;
    const plain = SAMPLES[base] ?? (NUMBER.test(base) ? ["1", "42", "12.50", "2024"] : TEXTS);
    const matching =
      patterns.length > 0 && !/date|Year/.test(base) ? samplesOf(patterns.at(-1)) : [];
    const candidates = (choices ?? [...plain, ...matching, low, high]).filter(
      (text) => text !== undefined && fits(text, facets),
    );
    if (Number(facets.maxLength ?? facets.length) === 0) return "";
    // Some XSDs want the months of a list to differ.
    if (base === "gYearMonth" && name === "Month") return `${1900 + (months++ % 200)}-02`;
    if (fixed === undefined && candidates.length === 0) throw new Error(`No value fits ${name}.`);
    return (
      fixed ??
      (name in given && !choices && fits(given[name], facets) ? given[name] : pick(candidates))
    );
  }

  function timesOf({ attributes: { minOccurs = 1, maxOccurs = 1, name } }, depth) {
    const [least, most] = [Number(minOccurs), maxOccurs === "unbounded" ? 2 : Number(maxOccurs)];
    if (name === "recipientId" || name === "header") return Math.max(least, Math.min(1, most));
    const wanted = depth < 9 && random() < fullness ? (depth < 5 && random() < 0.4 ? 2 : 1) : 0;
    return Math.max(least, Math.min(wanted, most));
  }

  function particle(from, depth) {
    const { kind, children } = from.node;
    return Array.from({ length: timesOf(from.node, depth) }).flatMap(() => {
      if (kind === "element") return [element(find(from, "ref", "element") || from, depth + 1)];
      if (kind === "any") return [{ name: "note", namespace: "urn:other", text: pick(TEXTS) }];
      const group = kind === "group" ? find(from, "ref", "group") : from;
      const possible = children.filter(({ attributes }) => attributes.maxOccurs !== "0");
      const parts = kind === "choice" ? [pick(possible)].filter(Boolean) : group.node.children;
      const made = parts.flatMap((node) => particle(inside(group, node), depth));
      return kind === "all" ? made.reverse() : made;
    });
  }

  function contentOf(type, depth) {
    const derived = childOf(
      childOf(type.node, "complexContent", "simpleContent"),
      "extension",
      "restriction",
    );
    const body = inside(type, derived) ?? type;
    const base = derived && find(body, "base", "type");
    const inherited =
      base?.node.kind === "complexType"
        ? contentOf(base, derived.kind === "extension" ? depth : 99)
        : {};
    const attributes = new Map(inherited.attributes);
    for (const node of body.node.children.filter(({ kind }) => kind === "attribute")) {
      const declared = find(inside(body, node), "ref", "attribute") || inside(body, node);
      const { name } = declared.node.attributes;
      attributes.delete(name);
      if (!name || (node.attributes.use !== "required" && random() >= fullness)) continue;
      const text =
        name === "minorVersion"
          ? String(file.minorVersion)
          : textFor(typeOf(declared), declared.node.attributes);
      attributes.set(name, { name, namespace: namespaceOf(declared), text });
    }
    const own = inside(body, childOf(body.node, "sequence", "choice", "all", "group"));
    const children = [
      ...(derived?.kind === "extension" ? (inherited.children ?? []) : []),
      ...(own ? particle(own, depth) : []),
    ];
    return { attributes, children };
  }

  function element(declared, depth) {
    const { attributes } = declared.node;
    const made = { name: attributes.name, namespace: namespaceOf(declared) };
    const type = typeOf(declared);
    if (attributes.nillable === "true" && type.node?.kind !== "complexType" && random() < 0.3)
      return { ...made, nil: true };
    if (!type.node && (type.namespace !== XS || type.name === "anyType" || !attributes.type)) {
      const inner = { name: "note", namespace: "urn:other", text: pick(TEXTS) };
      return { ...made, children: [inner, { ...inner, name: "more", namespace: "" }] };
    }
    if (type.node?.kind !== "complexType") return { ...made, text: textFor(type, attributes) };
    const text = childOf(type.node, "simpleContent") && textFor(type, attributes);
    return { ...made, ...contentOf(type, depth), text };
  }

  return element(set.find("element", { namespace: file.namespace, name: rootName }), 0);
}

function namespaceOf({ node, schema, namespace }) {
  const form = node.attributes.form ?? schema.attributes[`${node.kind}FormDefault`];
  return form === "qualified" || schema.children.includes(node) ? namespace : "";
}

/** In an XSD, `^` and `$` are plain characters, and a pattern holds for the whole value. */
function regexOf(pattern) {
  return new RegExp(`^(?:${pattern.replace(/^\^/, "\\^").replace(/\$$/, "\\$")})$`);
}

const samples = new Map();

function samplesOf(regex) {
  const made =
    samples.get(regex.source) ?? fc.sample(fc.stringMatching(regex), { seed: 1, numRuns: 60 });
  samples.set(regex.source, made);
  return made.filter((text) => text !== "" && text === text.trim().replace(/\s+/g, " "));
}

function fits(text, facets) {
  const {
    base,
    patterns,
    length,
    minLength = length ?? 0,
    maxLength = length ?? Infinity,
  } = facets;
  if (
    text.length < minLength ||
    text.length > maxLength ||
    !patterns.every((regex) => regex.test(text))
  )
    return false;
  if (base === "NMTOKEN" && !/^[\w.:-]+$/.test(text)) return false;
  const isNumber = NUMBER.test(base);
  const value = (bound) => (isNumber ? Number(bound) : bound);
  const { minInclusive: low = text, maxInclusive: high = text, minExclusive } = facets;
  if (value(text) < value(low) || value(text) > value(high) || value(text) <= value(minExclusive))
    return false;
  if (!isNumber) return true;
  const [whole, fraction = ""] = text.replace(/^[+-]/, "").split(".");
  const { totalDigits = 18, fractionDigits = /decimal|double/.test(base) ? 9 : 0 } = facets;
  const largest = /byte/i.test(base)
    ? 127
    : /short/i.test(base)
      ? 32_767
      : /^(unsignedI|i)nt$/.test(base)
        ? 2 ** 31
        : Infinity;
  const isSigned = /^[+-]/.test(text) && /unsigned|nonNeg|positive/.test(base);
  return (
    /^\d+$/.test(whole) &&
    !isSigned &&
    Number(text) < largest &&
    fraction.length <= fractionDigits &&
    whole.length + fraction.length <= totalDigits
  );
}

const escaped = (text) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** With a declaration on every element, which is as unlike our own writing as XML can be. */
export function xmlOfInstance({ name, namespace, nil, attributes = [], children = [], text = "" }) {
  const given = [...attributes.values()].map((each, index) =>
    each.namespace
      ? ` xmlns:a${index}="${each.namespace}" a${index}:${each.name}="${escaped(each.text)}"`
      : ` ${each.name}="${escaped(each.text)}"`,
  );
  if (nil) given.push(' xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"');
  return `<${name} xmlns="${namespace}"${given.join("")}>${escaped(text)}${children.map(xmlOfInstance).join("")}</${name}>`;
}
