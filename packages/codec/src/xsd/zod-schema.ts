import { z } from "zod";
import { type Field, type Model, type SequenceModel, withModel } from "../schema/model.js";
import { TEXT } from "../schema/untyped.js";
import { anyBoolean, anyText, readBoolean } from "../schema/xs.js";

// The shape of the JSON that a model from an XSD gives: what is required, what repeats, and what
// is a boolean. A catalogue entry has such a schema from the start, and its model follows from it.

const objects = new WeakMap<SequenceModel, z.ZodObject>();

export function objectSchemaOf(model: SequenceModel): z.ZodObject {
  const attributes = [...(model.attributes?.values() ?? [])];
  const schema =
    objects.get(model) ??
    z.object({
      ...Object.fromEntries(attributes.map((field) => [`@${field.name}`, memberOf(field)])),
      ...(model.text && { [TEXT]: schemaOf(model.text) }),
      ...Object.fromEntries([...model.fields].map(([name, field]) => [name, memberOf(field)])),
    });
  objects.set(model, schema);
  return withModel(schema, model);
}

export function schemaOf(model: Model): z.ZodType {
  if (model.kind === "sequence") return model.untyped ? z.unknown() : objectSchemaOf(model);
  return model.read === readBoolean ? anyBoolean() : anyText();
}

/** Lazy, since a type may hold itself. */
function memberOf(field: Field): z.ZodType {
  const lazy = z.lazy(() => field.schema);
  const item = field.nillable ? lazy.nullable() : lazy;
  const member = field.repeats ? z.array(item) : item;
  return field.optional || field.implied !== undefined ? member.optional() : member;
}
