import {
  type Field,
  type Model,
  type Namespace,
  type SequenceModel,
  UNTYPED,
} from "../schema/model.js";
import { type ExpandedName, expand, splitName, XML } from "../xml/names.js";
import { childOfKind, type XsdNode } from "./nodes.js";
import { type Counted, countedGroup, type Occurs, occursOf } from "./occurrences.js";
import type { Declaration, SchemaSet } from "./schema-set.js";
import { builtIn, restricted, simpleModelOf, XS } from "./simple-types.js";
import { schemaOf } from "./zod-schema.js";

const ONCE = { min: 1, max: 1 };
const GROUPS = ["sequence", "choice", "all", "group"];

/** What the particles of a complex type declare. */
interface Children {
  elements: Map<string, Declaration>;
  open: boolean;
}

/** Turns the declarations of an XSD that compiles into the models that catalogue entries have. */
export class ModelBuilder {
  readonly #set: SchemaSet;
  readonly #namespaces = new Map<string, Namespace>();
  readonly #complex = new Map<XsdNode, SequenceModel>();
  readonly #substitutes: Declaration[];

  constructor(set: SchemaSet) {
    this.#set = set;
    this.#substitutes = set.elements.filter(({ node }) => node.attributes.substitutionGroup);
  }

  /** The model of an xs:element or an xs:attribute. */
  modelOf(declared: Declaration): Model {
    const { kind, attributes } = declared.node;
    const type = this.#typeOf(declared);
    const name = type ? undefined : this.#nameIn(declared, "type");
    // A substitute that names no type has that of the element which it stands for.
    const head = this.#referenced(declared, "substitutionGroup", "element");
    const untyped = kind === "attribute" ? builtIn("string") : head ? this.modelOf(head) : UNTYPED;
    const model = type ? this.#modelOfType(type) : name ? builtInNamed(name) : untyped;
    const whenEmpty = attributes.fixed ?? attributes.default;
    if (model.kind !== "simple" || whenEmpty === undefined) return model;
    return {
      ...model,
      whenEmpty,
      ...(attributes.fixed === "" && { choices: new Map([["", {}]]) }),
    };
  }

  #nameIn({ node }: Declaration, attribute: string): ExpandedName | undefined {
    const name = node.attributes[attribute];
    return name === undefined ? undefined : expand(name, node.prefixes);
  }

  #referenced(from: Declaration, attribute: string, space: Parameters<SchemaSet["find"]>[0]) {
    const name = this.#nameIn(from, attribute);
    return name && this.#set.find(space, name);
  }

  #typeOf(declared: Declaration): Declaration | undefined {
    const inline = childOfKind(declared.node, "complexType", "simpleType");
    return inline ? { ...declared, node: inline } : this.#referenced(declared, "type", "type");
  }

  #modelOfType(type: Declaration): Model {
    if (type.node.kind === "simpleType") return simpleModelOf(this.#set, type.node);
    const model = this.#complex.get(type.node) ?? this.#complexModel(type);
    this.#complex.set(type.node, model);
    return model;
  }

  #complexModel(type: Declaration): SequenceModel {
    const { node } = type;
    if (node.attributes.mixed === "true") return UNTYPED;
    const body = bodyOf(type);
    const base = this.#referenced(body, "base", "type");
    const baseModel = base && this.#modelOfType(base);
    const inherited = baseModel?.kind === "sequence" ? baseModel : undefined;
    const attributes = this.#attributes(body, new Map(inherited?.attributes));
    const children: Children = { elements: new Map(), open: false };
    const { member, names } = countedGroup(false, this.#particlesOf(type, children), ONCE);
    const fields = [...children.elements].map(([name, element]): [string, Field] => [
      name,
      this.#field(element, names.get(name) ?? ONCE),
    ]);
    const baseText = baseModel?.kind === "simple" ? baseModel : inherited?.text;
    const text = baseText ?? builtIn(this.#nameIn(body, "base")?.name ?? "");
    return {
      kind: "sequence",
      namespace: this.#namespace(type.namespace),
      fields: new Map(fields),
      order: { choice: false, repeats: false, members: [member] },
      attributes,
      text: childOfKind(node, "simpleContent") && restricted(text, body.node),
      open: children.open,
    };
  }

  /** An extension follows its base's particles with its own. A restriction states all anew. */
  #particlesOf(type: Declaration, children: Children): Counted[] {
    const body = bodyOf(type);
    const base = body.node.kind === "extension" && this.#referenced(body, "base", "type");
    const inherited = base ? this.#particlesOf(base, children) : [];
    const own = childOfKind(body.node, ...GROUPS);
    return [...inherited, ...(own ? this.#particle({ ...body, node: own }, children) : [])];
  }

  #particle(particle: Declaration, children: Children): Counted[] {
    const { kind } = particle.node;
    const occurs = occursOf(particle.node);
    if (occurs.max === 0) return [];
    if (kind === "any") {
      children.open = true;
      return [{ member: "any", names: new Map() }];
    }
    if (kind === "element") {
      const element = this.#referenced(particle, "ref", "element") ?? particle;
      const substitutes = this.#substitutesOf(element);
      if (substitutes.length === 0) return [slotOf(element, occurs, children)];
      const concrete = [element, ...substitutes].filter(({ node }) => !isAbstract(node));
      const branches = concrete.map((each) => slotOf(each, ONCE, children));
      return [countedGroup(true, branches, occurs)];
    }
    const group = (kind === "group" && this.#referenced(particle, "ref", "group")) || particle;
    const parts = group.node.children.flatMap((node) =>
      this.#particle({ ...group, node }, children),
    );
    return [countedGroup(kind === "choice", parts, occurs)];
  }

  /** The elements that may stand in the place of this one (XML Schema Part 1, 2.2.2.2). */
  #substitutesOf(head: Declaration): Declaration[] {
    return this.#substitutes
      .filter((element) => this.#referenced(element, "substitutionGroup", "element") === head)
      .flatMap((element) => [element, ...this.#substitutesOf(element)]);
  }

  #attributes(holder: Declaration, fields: Map<string, Field>): Map<string, Field> {
    for (const node of holder.node.children) {
      const use = { ...holder, node };
      const group =
        node.kind === "attributeGroup" && this.#referenced(use, "ref", "attributeGroup");
      if (group) this.#attributes(group, fields);
      if (node.kind !== "attribute") continue;
      const attribute = this.#referenced(use, "ref", "attribute") ?? use;
      const { name } = attribute.node.attributes;
      if (name === undefined || attribute.namespace === XML) continue;
      const min = node.attributes.use === "required" ? 1 : 0;
      if (node.attributes.use === "prohibited") fields.delete(name);
      else fields.set(name, this.#field(attribute, { min, max: 1 }));
    }
    return fields;
  }

  /** Its model is made when it is first needed, since a type may hold itself. */
  #field(declared: Declaration, { min, max }: Occurs): Field {
    const { node, schema, namespace } = declared;
    const { name = "", form = schema.attributes[`${node.kind}FormDefault`] } = node.attributes;
    const isQualified = form === "qualified" || schema.children.includes(node);
    const model = once(() => this.modelOf(declared));
    const jsonSchema = once(() => schemaOf(model()));
    return {
      name,
      get model() {
        return model();
      },
      get schema() {
        return jsonSchema();
      },
      repeats: max > 1,
      optional: min === 0,
      unused: false,
      namespace: isQualified && namespace !== "" ? this.#namespace(namespace) : null,
      nillable: node.attributes.nillable === "true",
      implied: min > 0 ? node.attributes.fixed : undefined,
      labels: node.labels,
      typeNamed: (typeName) => this.#typeNamed(typeName),
    };
  }

  #typeNamed(typeName: string): SequenceModel | undefined {
    const { namespace = this.#set.main.namespace ?? "", name } = splitName(typeName);
    const type = this.#set.find("type", { namespace, name });
    const model = type && this.#modelOfType(type);
    return model?.kind === "sequence" ? model : undefined;
  }

  /** With the prefix that the main XSD uses for it, which is the one that people know. */
  #namespace(uri: string): Namespace {
    const { main } = this.#set;
    const usual = [...main.schema.prefixes].find(([prefix, known]) => prefix && known === uri)?.[0];
    const prefix =
      uri === main.namespace || uri === "" ? "" : (usual ?? `_n${this.#namespaces.size}`);
    const namespace = this.#namespaces.get(uri) ?? { prefix, uri };
    this.#namespaces.set(uri, namespace);
    return namespace;
  }
}

/** The node that holds a complex type's particles and attributes: its derivation, or itself. */
function bodyOf(type: Declaration): Declaration {
  const content = childOfKind(type.node, "complexContent", "simpleContent");
  return { ...type, node: childOfKind(content, "extension", "restriction") ?? type.node };
}

function slotOf(element: Declaration, occurs: Occurs, { elements }: Children): Counted {
  const name = element.node.attributes.name ?? "";
  if (!elements.has(name)) elements.set(name, element);
  return { member: { name, ...occurs }, names: new Map([[name, occurs]]) };
}

function isAbstract({ attributes }: XsdNode): boolean {
  return /^(true|1)$/.test(attributes.abstract?.trim() ?? "");
}

function builtInNamed({ namespace, name }: ExpandedName): Model {
  return namespace === XS && name !== "anyType" ? builtIn(name) : UNTYPED;
}

function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}
