import { type Text, worded, words } from "@weibel/words";
import { z } from "zod";
import { type CodecRule, type Fault, formatPath } from "../fault.js";
import { elementToJson, type XmlElement } from "../xml/element.js";
import { splitName } from "../xml/names.js";
import { collapse, isXmlText } from "../xml/text.js";
import { leavesOrderOpen, needsOrder, ORDER } from "./child-order.js";
import { fastest } from "./compiled.js";
import { textOfIssue } from "./issues.js";
import { type Field, modelOf, type SequenceModel, type SimpleModel } from "./model.js";
import { keyOf, TEXT, untypedMembers, untypedToJson } from "./untyped.js";

export interface Bound<T> {
  /** Everything that was read, unknown and invalid elements too. */
  json: Record<string, unknown>;
  /** Present when the schema accepts it. */
  value: T | undefined;
  faults: Fault[];
}

/** Reads an element as `schema` describes it, and collects every fault on the way. */
export function bind<Schema extends z.ZodObject>(
  schema: Schema,
  element: XmlElement,
  base: readonly PropertyKey[] = [],
): Bound<z.output<Schema>> {
  const model = modelOf(schema);
  if (model.kind !== "sequence") throw new TypeError("Only a sequence can be bound.");
  const binder = new Binder([...base]);
  const json = binder.sequence(model, element);
  const parsed = fastest(schema).safeParse(json, { reportInput: true });
  const issues = parsed.error?.issues.map((issue) => faultOf(issue, base)) ?? [];
  binder.addUnjudged();
  return { json, value: parsed.data, faults: [...issues, ...binder.faults] };
}

function faultOf(issue: z.core.$ZodIssue, base: readonly PropertyKey[]): Fault<CodecRule> {
  const path = formatPath([...base, ...issue.path]);
  if (issue.input === undefined) {
    return { rule: "element.missing", path, ...worded(words.element.missing) };
  }
  const wantsChildren = issue.code === "invalid_type" && issue.expected === "object";
  const text = wantsChildren ? words.element.takesChildren : textOfIssue(issue);
  return { rule: "value.invalid", path, ...worded(text) };
}

// A flood of empty elements would have the schema report millions of faults, and fill the heap.
// So past this many repeated elements each is judged at once, and after enough faulty ones the rest
// are read and not judged.
const ITEMS_UNJUDGED = 1000;
const FAULTY_ITEMS = 100;

class Binder {
  readonly faults: Fault[] = [];
  readonly #path: PropertyKey[];
  readonly #unjudged: [list: unknown[], item: unknown][] = [];
  #items = 0;
  #faultyItems = 0;

  constructor(path: PropertyKey[]) {
    this.#path = path;
  }

  readonly #report = (rule: string, message: Text | string, child?: string, text = message) => {
    if (this.#unjudged.length > 0) return;
    const path = formatPath(child === undefined ? this.#path : [...this.#path, child]);
    this.faults.push({ rule, path, ...worded(text) });
  };

  /** Completes the lists, once the schema has seen them. */
  addUnjudged(): void {
    for (const [list, item] of this.#unjudged) list.push(item);
  }

  sequence(model: SequenceModel, element: XmlElement): Record<string, unknown> {
    const json = model.attributes ? this.#attributes(model.attributes, element) : {};
    if (model.text) json[TEXT] = this.#text(model.text, element.text);
    let unknown: XmlElement[] | undefined;
    for (const child of element.children) {
      const field = model.fields.get(child.name);
      if (field) {
        this.#child(field, child, json);
      } else {
        unknown ??= [];
        unknown.push(child);
      }
    }
    model.check?.(json, this.#report);
    const all = unknown ? { ...json, ...this.#unknown(model, unknown, element) } : json;
    const order = orderOf(model, element);
    if (!model.open && order?.some((key) => !model.fields.has(key))) {
      this.#report("element.unknown", words.element.unknown, ORDER);
    }
    return order ? { ...all, [ORDER]: order } : all;
  }

  #child(field: Field, element: XmlElement, json: Record<string, unknown>): void {
    const { name, repeats } = field;
    const earlier = Object.hasOwn(json, name) ? json[name] : undefined;
    const siblings = repeats && (Array.isArray(earlier) ? earlier : []);
    this.#path.push(name);
    if (siblings) this.#path.push(siblings.length);
    const value = this.#value(field, element);
    if (value !== undefined) {
      if (field.unused) {
        this.#report("element.unused", words.element.unused);
      }
      if (siblings) json[name] = this.#append(field, siblings, value);
      else if (earlier === undefined) json[name] = value;
      else this.#report("element.repeated", words.element.repeated);
    }
    if (siblings) this.#path.pop();
    this.#path.pop();
  }

  #append({ schema }: Field, list: unknown[], item: unknown): unknown[] {
    if (this.#faultyItems >= FAULTY_ITEMS) {
      this.#unjudged.push([list, item]);
      return list;
    }
    this.#items += 1;
    if (this.#items > ITEMS_UNJUDGED && !z.safeParse(schema, item).success) this.#faultyItems += 1;
    list.push(item);
    return list;
  }

  /** Gives nothing for an element that counts as absent. What does not fit stays as written. */
  #value(field: Field, element: XmlElement): unknown {
    const { attributes, children } = element;
    if (attributes && isNil(element)) return field.nillable ? null : undefined;
    const typeName = attributes?.["xsi:type"];
    const named = typeName === undefined ? undefined : field.typeNamed?.(typeName);
    const model = named ?? field.model;
    if (model.kind === "simple") {
      return children.length > 0 ? elementToJson(element) : this.#text(model, element.text);
    }
    if (model.untyped) return untypedToJson(element);
    const text = children.length === 0 && !model.text ? collapse(element.text) : "";
    if (text === "") return this.sequence(model, element);
    if (!model.fromText) return text;
    return this.sequence(model, { ...element, children: model.fromText(text, this.#report) });
  }

  #text(model: SimpleModel, written: string): unknown {
    const given = model.preserveSpace ? written : collapse(written);
    const text = given || (model.whenEmpty ?? (model.preserveSpace ? "" : undefined));
    if (text === undefined) return undefined;
    if (!isXmlText(text)) this.#report("value.invalid", words.value.controlCharacters);
    return model.read ? model.read(text, this.#report) : text;
  }

  /** Those that the model lacks are kept too. The XSD judges them. */
  #attributes(known: ReadonlyMap<string, Field>, { attributes = {} }: XmlElement) {
    const json: Record<string, unknown> = {};
    for (const [key, text] of Object.entries(attributes)) {
      const field = key.startsWith("xsi:") ? undefined : known.get(splitName(key).name);
      const name = `@${field?.name ?? key}`;
      this.#path.push(name);
      json[name] = field?.model.kind === "simple" ? this.#text(field.model, text) : text;
      this.#path.pop();
    }
    return json;
  }

  #unknown(model: SequenceModel, children: XmlElement[], parent: XmlElement): object {
    if (model.open) return untypedMembers(children, usualNamespace(model, parent));
    for (const name of new Set(children.map((child) => child.name))) {
      this.#report("element.unknown", words.element.unknown, name);
    }
    return Object(elementToJson({ name: "", text: "", children }));
  }
}

/** A model of ours that serves several namespaces takes that of the first child for its own. */
function usualNamespace({ namespace }: SequenceModel, { children }: XmlElement) {
  return namespace.uri || children[0]?.namespace;
}

/** The element's `#order`, if it needs one. */
function orderOf(model: SequenceModel, element: XmlElement): string[] | undefined {
  const { order: group, fields, open } = model;
  if (!group || !leavesOrderOpen(group) || element.statedOrder?.length === 0) return undefined;
  if (element.statedOrder) return element.statedOrder;
  const usual = usualNamespace(model, element);
  const keys = element.children.flatMap((child) =>
    fields.has(child.name) ? child.name : open ? keyOf(child, usual) : [],
  );
  return needsOrder(group, keys, fields) ? keys : undefined;
}

function isNil({ attributes = {}, children, text }: XmlElement): boolean {
  const isEmpty = children.length === 0 && text.trim() === "";
  return isEmpty && /^(true|1)$/.test(attributes["xsi:nil"] ?? "");
}
