import type { z } from "zod";
import { type Model, modelOf, type Namespace, type SequenceModel } from "../schema/model.js";

/** What both writers need to know of a document. */
export interface DocumentForm {
  root: string;
  attributes: Record<string, string>;
  schema: z.ZodObject;
  /** Replaces the namespace that the root's children have in the schema. */
  namespace?: string | undefined;
}

export function rootModelOf({ schema }: DocumentForm): SequenceModel {
  const model = modelOf(schema);
  if (model.kind !== "sequence") throw new TypeError("A document's root must be a sequence.");
  return model;
}

/** The namespaces that the root declares, by prefix. The empty prefix is the root's own. */
export function declarationsOf(form: DocumentForm): Map<string, string> {
  const model = rootModelOf(form);
  const found = namespaces.get(model) ?? [...collect(model, new Set(), new Set())];
  namespaces.set(model, found);
  return new Map(
    found.map(({ prefix, uri }) => [prefix, (prefix === "" && form.namespace) || uri]),
  );
}

const namespaces = new WeakMap<SequenceModel, Namespace[]>();

function collect(model: Model, found: Set<Namespace>, seen: Set<Model>): Set<Namespace> {
  if (model.kind === "simple" || model.untyped || seen.has(model)) return found;
  seen.add(model);
  found.add(model.namespace);
  for (const field of model.fields.values()) {
    if (field.namespace) found.add(field.namespace);
    collect(field.model, found, seen);
  }
  return found;
}
