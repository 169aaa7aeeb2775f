import { isRecord, type XmlElement } from "../xml/element.js";
import { joinName } from "../xml/names.js";
import { asStated, type Child, inOrder, statedOrderOf } from "./child-order.js";
import type { Field, Model, Namespace, SequenceModel } from "./model.js";
import { TEXT, untypedFromJson } from "./untyped.js";

/** The opposite of `bind`: JSON as elements in the model's order, each with its namespace. */
export function toElement(
  name: string,
  model: SequenceModel,
  value: unknown,
  ownUri: string,
): XmlElement {
  const uriOf = ({ prefix, uri }: Namespace) => (prefix === "" ? ownUri : uri);

  function elementOf(name: string, namespace: string, model: Model, value: unknown): XmlElement {
    const isUntyped = model.kind === "sequence" && model.untyped;
    if (value === null || isUntyped) return untypedFromJson(name, value, namespace);
    if (model.kind === "simple") return { name, namespace, text: textOf(value), children: [] };
    if (!isRecord(value)) throw new TypeError("An element with children needs an object.");
    return {
      name,
      namespace,
      text: model.text ? textOf(value[TEXT] ?? "") : "",
      attributes: attributesOf(model, value),
      children: childrenOf(model, value).map(([key, item]) => childOf(model, key, item)),
    };
  }

  function childOf(parent: SequenceModel, key: string, value: unknown): XmlElement {
    const field = parent.fields.get(key);
    if (!field) return untypedFromJson(key, value, parent.namespace.uri);
    const namespace = field.namespace === null ? "" : uriOf(field.namespace ?? parent.namespace);
    const typeName = isRecord(value) ? value["@xsi:type"] : undefined;
    const named = typeof typeName === "string" ? field.typeNamed?.(typeName) : undefined;
    return elementOf(key, namespace, named ?? field.model, value);
  }

  return elementOf(name, ownUri, model, value);
}

function textOf(value: unknown): string {
  if (typeof value === "object") throw new TypeError("An element with text takes no object.");
  return String(value);
}

function itemsOf(field: Field, parent: Record<string, unknown>, key = field.name): unknown[] {
  const given = Object.hasOwn(parent, key) ? parent[key] : undefined;
  const member = given === null && field.nillable ? [null] : (given ?? field.implied ?? []);
  return Array.isArray(member) ? member : [member];
}

function childrenOf({ fields, order, open }: SequenceModel, value: Record<string, unknown>) {
  const named = new Map([...fields.values()].map((field) => [field.name, itemsOf(field, value)]));
  const unnamed = Object.entries(open ? value : {})
    .filter(([key]) => !fields.has(key) && !/^[@#]/.test(key))
    .flatMap(([key, member]) => [member].flat().map((item): Child => [key, item]));
  if (order) return asStated(inOrder(order, named, unnamed), statedOrderOf(value));
  return [...named].flatMap(([key, items]) => items.map((item): Child => [key, item]));
}

function attributesOf({ attributes: known }: SequenceModel, value: Record<string, unknown>) {
  if (!known) return undefined;
  const declared = [...known.values()].flatMap((field) => {
    const { name, namespace } = field;
    const key = namespace ? joinName({ namespace: namespace.uri, name }) : name;
    return itemsOf(field, value, `@${name}`).map((item) => [key, textOf(item)]);
  });
  const others = Object.entries(value)
    .filter(([key]) => key.startsWith("@") && !known.has(key.slice(1)))
    .map(([key, item]) => [key.slice(1), textOf(item)]);
  return Object.fromEntries([...declared, ...others]);
}
