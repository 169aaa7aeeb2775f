// A prefix means nothing outside its document, so a name with a namespace is kept as `{uri}name`.

export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
export const XML = "http://www.w3.org/XML/1998/namespace";

/** The namespaces in force at an element, by prefix. The empty prefix is the default namespace. */
export type Prefixes = ReadonlyMap<string, string>;

export const NO_PREFIXES: Prefixes = new Map([["xml", XML]]);

/** `outer`, with the declarations among an element's attributes. */
export function withDeclarations(outer: Prefixes, attributes: Record<string, string>): Prefixes {
  let inner: Map<string, string> | undefined;
  for (const [name, uri] of Object.entries(attributes)) {
    if (!isDeclaration(name)) continue;
    inner ??= new Map(outer);
    inner.set(name.slice("xmlns:".length), uri);
  }
  return inner ?? outer;
}

function isDeclaration(attribute: string): boolean {
  return attribute === "xmlns" || attribute.startsWith("xmlns:");
}

export interface ExpandedName {
  namespace: string;
  name: string;
}

export function expand(prefixed: string, prefixes: Prefixes): ExpandedName {
  const colon = prefixed.indexOf(":");
  const prefix = colon < 0 ? "" : prefixed.slice(0, colon);
  return { namespace: prefixes.get(prefix) ?? "", name: prefixed.slice(colon + 1) };
}

export function joinName({ namespace, name }: ExpandedName): string {
  return `{${namespace}}${name}`;
}

/** Reads `{uri}name`, `xsi:name`, `xml:name`, or a bare name, whose namespace is left open. */
export function splitName(text: string): { namespace: string | undefined; name: string } {
  const [, uri, prefix, name = text] = /^(?:\{(.*)\}|(xsi|xml):)(.*)$/s.exec(text) ?? [];
  return { namespace: prefix ? { xsi: XSI, xml: XML }[prefix] : uri, name };
}

/** An element's attributes as `XmlElement` keeps them. Hints on where to find an XSD are left out. */
export function attributesOf(written: Record<string, string>, prefixes: Prefixes) {
  const kept = Object.entries(written).flatMap(([attribute, value]): [string, string][] => {
    if (isDeclaration(attribute)) return [];
    if (!attribute.includes(":") || attribute.startsWith("xml:")) return [[attribute, value]];
    const expanded = expand(attribute, prefixes);
    if (expanded.namespace !== XSI) return [[joinName(expanded), value]];
    if (expanded.name === "type") return [["xsi:type", joinName(expand(value.trim(), prefixes))]];
    return expanded.name === "nil" ? [["xsi:nil", value.trim()]] : [];
  });
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** Whether an element or an attribute can have this name, without a prefix (XML 1.0 §2.3). */
export function isXmlName(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{Mn}\d_.·-]*$/u.test(name);
}
