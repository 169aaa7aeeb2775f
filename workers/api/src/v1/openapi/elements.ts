import { type Field, leavesOrderOpen, type Model, ORDER, type SequenceModel } from "@weibel/codec";
import { labelIn } from "@weibel/rules";
import { z } from "zod";
import {
  type JsonSchema,
  jsonSchemaOf,
  type NamedSchemas,
  pascalCase,
  refTo,
} from "./json-schema.js";

const ANYTHING: JsonSchema = { type: "object", additionalProperties: true };
const ORDER_SCHEMA: JsonSchema = {
  type: "array",
  items: { type: "string" },
  description: "The name of each child in turn, where the arrays alone do not tell their order",
};

/**
 * Turns the models of XML elements into JSON Schema. Hundreds of types share their persons and
 * addresses, so each distinct group of elements is described once, under a name of its own.
 */
export class Elements {
  readonly named: NamedSchemas = {};
  readonly #partial: boolean;
  readonly #refs = new Map<Model, JsonSchema>();
  readonly #names = new Map<string, string>();

  /** With `partial`, no element is required, since Weibel fills in what it knows. */
  constructor({ partial }: { partial: boolean }) {
    this.#partial = partial;
  }

  /** `owner` tells a group's name from that of another type's group that is called the same. */
  objectOf(model: Model | undefined, owner: string): JsonSchema {
    if (model?.kind !== "sequence" || model.untyped) return ANYTHING;
    const members = membersOf(model);
    const required = members
      .filter(([, { optional, implied }]) => !optional && implied === undefined)
      .map(([key]) => key);
    return {
      type: "object",
      properties: {
        ...Object.fromEntries(members.map(([key, field]) => [key, this.#member(field, owner)])),
        ...(model.text && { "#text": { type: ["string", "boolean"] } }),
        ...(model.order && leavesOrderOpen(model.order) && { [ORDER]: ORDER_SCHEMA }),
      },
      ...(required.length > 0 && !this.#partial && { required }),
      additionalProperties: model.open === true,
    };
  }

  /** A reference to the group, which gets its name from the first element that has it. */
  refOf(model: Model | undefined, element: string, owner: string): JsonSchema {
    if (!model) return ANYTHING;
    const known = this.#refs.get(model);
    if (known) return known;
    // A group may hold itself, and is open from there on.
    this.#refs.set(model, ANYTHING);
    const ref = refTo(this.#nameOf(this.objectOf(model, owner), element, owner));
    this.#refs.set(model, ref);
    return ref;
  }

  #member(field: Field, owner: string): JsonSchema {
    const { name, model, repeats, nillable, labels } = field;
    const given =
      model.kind === "simple"
        ? {
            ...jsonSchemaOf(field.schema),
            ...(model.choices && { enum: [...model.choices.keys()] }),
          }
        : model.untyped
          ? {}
          : this.refOf(model, name, owner);
    const item: JsonSchema = nillable ? { anyOf: [given, jsonSchemaOf(z.null())] } : given;
    const description = labelIn(labels, "en");
    return {
      ...(repeats ? { type: "array", items: item } : item),
      ...(description && { description }),
    };
  }

  #nameOf(schema: JsonSchema, element: string, owner: string): string {
    const text = JSON.stringify(schema);
    const stem = `${pascalCase(element)}${this.#partial ? "Part" : "Element"}`;
    let name = this.#names.get(text);
    if (name) return name;
    name = stem in this.named ? `${stem}_${owner}` : stem;
    for (let copy = 2; name in this.named; copy++) name = `${stem}_${owner}_${copy}`;
    this.#names.set(text, name);
    this.named[name] = schema;
    return name;
  }
}

/** By their keys in JSON. An element that the type does not use is left out. */
function membersOf({ attributes, fields }: SequenceModel): [string, Field][] {
  const marked = [...(attributes ?? [])].map(([name, field]): [string, Field] => [
    `@${name}`,
    field,
  ]);
  return [...marked, ...fields].filter(([, { unused }]) => !unused);
}
