/** An element by its local name. */
export interface XmlElement {
  name: string;
  text: string;
  children: XmlElement[];
  /** Only where the XML was read `qualified`, like `attributes`. Empty for no namespace. */
  namespace?: string | undefined;
  /** By `name`, `xsi:name`, `xml:name` or `{namespace}name`, so that prefixes play no part. */
  attributes?: Record<string, string> | undefined;
  /** Only if it was made from JSON, whose keys may stand in any order: its `#order`, or nothing. */
  statedOrder?: string[];
}

export function childOf(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((child) => child.name === name);
}

export function textOf(element: XmlElement | undefined, name: string): string | undefined {
  return childOf(element, name)?.text.trim() || undefined;
}

export function localName(qualifiedName: string): string {
  return qualifiedName.slice(qualifiedName.indexOf(":") + 1);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Lets JSON take the same path through the checks as XML. */
export function elementFromJson(name: string, value: unknown): XmlElement {
  if (!isRecord(value)) return { name, text: String(value ?? ""), children: [] };
  const children: XmlElement[] = [];
  for (const [key, member] of Object.entries(value)) {
    for (const item of Array.isArray(member) ? member : [member])
      if (item !== undefined && item !== null) children.push(elementFromJson(key, item));
  }
  return { name, text: "", children };
}

/** An element that no schema describes: text, or an object whose repeated members are arrays. */
export function elementToJson(element: XmlElement): unknown {
  if (element.children.length === 0) return element.text.trim();
  const members = new Map<string, unknown[]>();
  for (const child of element.children) {
    const values = members.get(child.name) ?? [];
    members.set(child.name, values);
    values.push(elementToJson(child));
  }
  return Object.fromEntries(
    [...members].map(([name, values]) => [name, values.length === 1 ? values[0] : values]),
  );
}
