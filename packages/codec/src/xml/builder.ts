import { xmlbuilder2 } from "../on-demand.js";
import { toElement } from "../schema/to-element.js";
import type { XmlElement } from "./element.js";
import { type DocumentForm, declarationsOf, rootModelOf } from "./form.js";
import { isXmlName, splitName, XML, XSI } from "./names.js";
import { escapeText } from "./text.js";

type Node = ReturnType<ReturnType<typeof xmlbuilder2>["create"]>;

const XMLNS = "http://www.w3.org/2000/xmlns/";

/**
 * Writes an envelope or a single message: UTF-8 without a BOM, indented, in the schema's order.
 * Throws a TypeError for a name or a text that XML cannot carry.
 */
export function buildXml(form: DocumentForm, value: unknown): string {
  const model = rootModelOf(form);
  const tree = toElement(form.root, model, value, form.namespace ?? model.namespace.uri);
  const document = xmlbuilder2().create({ version: "1.0", encoding: "UTF-8" });
  const root = document.ele(tree.namespace ?? "", tree.name);
  const names = new Names(root, declarationsOf(form));
  fill(root, { ...tree, attributes: { ...form.attributes, ...tree.attributes } }, names);
  return `${document.end({ prettyPrint: true })}\n`;
}

// Text is escaped before xmlbuilder2 sees it. Left to itself, it takes `R&D; x` for an entity and
// lets control characters through. What is already an entity, it writes as it is.
function fill(node: Node, { attributes = {}, text, children }: XmlElement, names: Names): void {
  for (const [key, given] of Object.entries(attributes)) {
    const value = escapeText(key === "xsi:type" ? names.prefixed(given) : given);
    node.att(splitName(key).namespace || null, names.prefixed(key), value);
  }
  if (text !== "") node.txt(escapeText(text));
  for (const child of children) {
    const { namespace = "", name } = child;
    fill(node.ele(namespace, names.ofElement(namespace, name)), child, names);
  }
}

/** Gives names their prefixes, and declares each prefix once, at the root. */
class Names {
  readonly #root: Node;
  readonly #ownUri: string | undefined;
  readonly #prefixes = new Map([[XML, "xml"]]);

  constructor(root: Node, declarations: Map<string, string>) {
    this.#root = root;
    this.#ownUri = declarations.get("");
    for (const [prefix, uri] of declarations) this.#declare(prefix, uri);
  }

  ofElement(namespace: string, name: string): string {
    return this.#qualify(namespace === this.#ownUri ? "" : namespace, name);
  }

  /** For `{namespace}name` where the default namespace does not serve: attributes and type names. */
  prefixed(key: string): string {
    const { namespace = "", name } = splitName(key);
    return this.#qualify(namespace, name);
  }

  #qualify(namespace: string, name: string): string {
    if (!isXmlName(name) || name === "xmlns") throw new TypeError("XML cannot carry this name.");
    if (namespace === "") return name;
    if (!this.#prefixes.has(namespace)) {
      this.#declare(namespace === XSI ? "xsi" : `_${this.#prefixes.size}`, namespace);
    }
    return `${this.#prefixes.get(namespace)}:${name}`;
  }

  #declare(prefix: string, uri: string): void {
    if (escapeText(uri) !== uri) throw new TypeError("XML cannot carry this namespace.");
    if (prefix !== "") this.#prefixes.set(uri, prefix);
    this.#root.att(XMLNS, prefix === "" ? "xmlns" : `xmlns:${prefix}`, uri);
  }
}
