import { isRecord, type XmlElement } from "../xml/element.js";
import { joinName, splitName } from "../xml/names.js";
import { alternates, membersInOrder, ORDER, statedOrderOf } from "./child-order.js";

// XML that no schema describes, as JSON that can be written back. Attributes are `@name`, and text
// beside them is `#text`. Children are in their parent's namespace, or in the one that `@xmlns`
// gives; a child in yet another is `{namespace}name`.

export const TEXT = "#text";
const CHILD_NAMESPACE = "@xmlns";

export function untypedToJson(element: XmlElement): unknown {
  const { children, attributes, text, namespace } = element;
  if (children.length === 0 && !attributes) return text;
  const usual = children.length > 0 ? children[0]?.namespace : namespace;
  const keys = children.map((child) => keyOf(child, usual));
  return {
    ...(usual !== namespace && { [CHILD_NAMESPACE]: usual }),
    ...Object.fromEntries(Object.entries(attributes ?? {}).map(([key, v]) => [`@${key}`, v])),
    ...(text.trim() !== "" && { [TEXT]: children.length > 0 ? text.trim() : text }),
    ...untypedMembers(children, usual),
    ...(alternates(keys) && { [ORDER]: keys }),
  };
}

export function keyOf({ name, namespace }: XmlElement, usual: string | undefined): string {
  return namespace === undefined || namespace === usual ? name : joinName({ namespace, name });
}

/** Siblings as the members of an object. Those of one name become an array. */
export function untypedMembers(siblings: XmlElement[], usual: string | undefined): object {
  const members = new Map<string, unknown[]>();
  for (const sibling of siblings) {
    const key = keyOf(sibling, usual);
    const values = members.get(key) ?? [];
    members.set(key, values);
    values.push(untypedToJson(sibling));
  }
  return Object.fromEntries(
    [...members].map(([key, values]) => [key, values.length === 1 ? values[0] : values]),
  );
}

/** The way back. Null is `xsi:nil`. Where no namespace is known, it stays open. */
export function untypedFromJson(key: string, value: unknown, usual?: string): XmlElement {
  const { name, namespace = usual } = splitName(key);
  const element: XmlElement = { name, namespace, text: "", children: [] };
  if (value === null) return { ...element, attributes: { "xsi:nil": "true" } };
  if (!isRecord(value)) return { ...element, text: String(value) };
  const { [TEXT]: text = "", [CHILD_NAMESPACE]: declared, ...members } = value;
  const inner = typeof declared === "string" ? declared : namespace;
  for (const [member, item] of membersInOrder(members)) {
    if (member.startsWith("@")) {
      element.attributes = { ...element.attributes, [member.slice(1)]: String(item) };
    } else {
      element.children.push(untypedFromJson(member, item, inner));
    }
  }
  return { ...element, text: String(text), statedOrder: statedOrderOf(value) ?? [] };
}
