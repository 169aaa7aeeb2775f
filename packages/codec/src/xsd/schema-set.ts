import { posix } from "node:path";
import { words } from "@weibel/words";
import { type ExpandedName, joinName } from "../xml/names.js";
import type { XsdNode } from "./nodes.js";
import { SchemaError } from "./schema-error.js";
import type { XsdFile } from "./xsd-file.js";

/** A node with the settings of the file that it stands in. */
export interface Declaration {
  node: XsdNode;
  /** The file's target namespace. An included file that has none takes its includer's. */
  namespace: string;
  schema: XsdNode;
}

/** Simple and complex types share their names. Every other kind has its own. */
type Space = "type" | "element" | "group" | "attribute" | "attributeGroup";

/** One XSD with all that it imports and includes. Throws `SchemaError`. */
export class SchemaSet {
  readonly main: XsdFile;
  /** For each file, the files that its imports and includes stand for, in their order. */
  readonly links = new Map<XsdFile, (XsdFile | undefined)[]>();
  /** Namespaces that are imported and that the folder lacks. That matters only if they are used. */
  readonly lacking = new Set<string>();
  readonly #files: readonly XsdFile[];
  readonly #imported = new Map<string, XsdFile | undefined>();
  readonly #declarations = new Map<string, Declaration>();

  /** Of several `files` for one namespace, the preferred one comes first. */
  constructor(main: XsdFile, files: readonly XsdFile[]) {
    this.main = main;
    this.#files = files;
    this.#imported.set(main.namespace ?? "", main);
    this.#add(main, main.namespace ?? "");
  }

  find(space: Space, name: ExpandedName): Declaration | undefined {
    return this.#declarations.get(`${space} ${joinName(name)}`);
  }

  /** The global elements of all namespaces. */
  get elements(): Declaration[] {
    return [...this.#declarations.values()].filter(({ node }) => node.kind === "element");
  }

  #add(file: XsdFile, namespace: string): void {
    if (this.links.has(file)) return;
    const links: (XsdFile | undefined)[] = [];
    this.links.set(file, links);
    const { schema } = file;
    for (const node of schema.children) {
      if (node.kind === "import" || node.kind === "include") {
        const linked =
          node.kind === "import" ? this.#import(file, node) : this.#include(file, node);
        links.push(linked);
        if (linked)
          this.#add(linked, linked.namespace ?? (node.kind === "import" ? "" : namespace));
      } else if (node.kind === "redefine") {
        throw new SchemaError(words.xsd.redefines({ file: file.path }));
      } else {
        const space = node.kind.endsWith("Type") ? "type" : node.kind;
        const name = joinName({ namespace, name: node.attributes.name ?? "" });
        this.#declarations.set(`${space} ${name}`, { node, namespace, schema });
      }
    }
  }

  /** By namespace, since many copies lack a location. A location only picks among its files. */
  #import(from: XsdFile, { attributes }: XsdNode): XsdFile | undefined {
    const { namespace, schemaLocation } = attributes;
    if (!this.#imported.has(namespace ?? "")) {
      const candidates = this.#files.filter((file) => file.namespace === namespace);
      const located = locate(from, schemaLocation, candidates);
      const chosen = located ?? (namespace === undefined ? undefined : candidates[0]);
      this.#imported.set(namespace ?? "", chosen);
      if (!chosen && namespace) this.lacking.add(namespace);
    }
    return this.#imported.get(namespace ?? "");
  }

  #include(from: XsdFile, { attributes: { schemaLocation } }: XsdNode): XsdFile {
    const included = locate(from, schemaLocation, this.#files);
    if (included) return included;
    throw new SchemaError(words.xsd.lacksInclude({ file: from.path, name: `${schemaLocation}` }));
  }
}

/** The file at that place, else any of that name. Nothing is ever fetched. */
export function locate(from: XsdFile, location = "", files: readonly XsdFile[]) {
  const path = posix.join(posix.dirname(from.path), location.replaceAll("\\", "/"));
  return (
    files.find((file) => file.path === path) ??
    files.find((file) => posix.basename(file.path) === posix.basename(path))
  );
}
