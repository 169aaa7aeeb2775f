import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { z } from "zod";
import type { Fault } from "../fault.js";
import { type Labels, modelOf } from "../schema/model.js";
import { ModelBuilder } from "./model-builder.js";
import { loadXsdParser } from "./nodes.js";
import { SchemaError } from "./schema-error.js";
import { locate, SchemaSet } from "./schema-set.js";
import { type Libxml, Validator } from "./validator.js";
import { XsdFile } from "./xsd-file.js";
import { objectSchemaOf } from "./zod-schema.js";

/** An element that an XSD lets a document begin with. */
export interface XsdRoot {
  file: XsdFile;
  namespace: string;
  name: string;
  /** Those of the XSD as a whole, else the element's own. */
  labels: Labels;
  schema: z.ZodObject;
}

/**
 * The operator's XSDs, in any layout. Opening it reads only each file's first tag. An XSD is parsed
 * and compiled when it is first needed, so a broken one troubles only what depends on it.
 */
export class SchemaFolder {
  /** The highest minor version of a namespace comes before its others. */
  readonly files: readonly XsdFile[];
  readonly #libxml: Libxml;
  readonly #byNamespace = new Map<string | undefined, XsdFile[]>();
  readonly #validators = new Map<XsdFile, Validator>();
  readonly #roots = new Map<XsdFile, XsdRoot[]>();
  /** For each file that was tried: why it cannot be used, or nothing. */
  readonly #problems = new Map<XsdFile, SchemaError | undefined>();

  private constructor(libxml: Libxml, files: XsdFile[]) {
    this.#libxml = libxml;
    const whole = withoutIncluded(files);
    this.files = [...new Set([...whole, ...files])];
    for (const file of whole) {
      this.#byNamespace.set(file.namespace, [
        ...(this.#byNamespace.get(file.namespace) ?? []),
        file,
      ]);
    }
  }

  static async open(folder: string): Promise<SchemaFolder> {
    const [libxml, parse] = await Promise.all([import("libxml2-wasm"), loadXsdParser()]);
    const names = await readdir(folder, { recursive: true });
    const paths = names
      .map((name) => name.replaceAll("\\", "/"))
      .filter(isXsd)
      .sort();
    const read = async (path: string) =>
      new XsdFile(path, await readFile(join(folder, path)), parse);
    const files: XsdFile[] = [];
    // Some at once, since each is a round trip on a network volume.
    while (paths.length > 0) files.push(...(await Promise.all(paths.splice(0, 32).map(read))));
    files.reverse().sort((a, b) => b.minorVersion - a.minorVersion);
    return new SchemaFolder(libxml, files);
  }

  has(namespace: string): boolean {
    return this.#byNamespace.has(namespace);
  }

  /** How many namespaces have an XSD. */
  get size(): number {
    return [...this.#byNamespace.keys()].filter(Boolean).length;
  }

  /** The XSD of that minor version, else of the highest, which is meant to accept the earlier ones. */
  find(namespace: string, minorVersion?: string): XsdFile | undefined {
    const files = this.#byNamespace.get(namespace) ?? [];
    return (
      files.find((file) => file.minorVersion === Number(minorVersion || Number.NaN)) ?? files[0]
    );
  }

  /** Why the XSD cannot be used, if so. */
  problemOf(file: XsdFile): string | undefined {
    return this.errorOf(file)?.message;
  }

  errorOf(file: XsdFile): SchemaError | undefined {
    if (!this.#problems.has(file)) this.#problems.set(file, this.#tryToCompile(file));
    return this.#problems.get(file);
  }

  #tryToCompile(file: XsdFile): SchemaError | undefined {
    try {
      new Validator(this.#libxml, new SchemaSet(file, this.files)).dispose();
      return undefined;
    } catch (error) {
      if (error instanceof SchemaError) return error;
      throw error;
    }
  }

  /** None for an XSD that has a problem. */
  rootsOf(file: XsdFile): XsdRoot[] {
    const roots = this.#roots.get(file) ?? (this.problemOf(file) ? [] : this.#readRoots(file));
    this.#roots.set(file, roots);
    return roots;
  }

  #readRoots(file: XsdFile): XsdRoot[] {
    const set = new SchemaSet(file, this.files);
    const builder = new ModelBuilder(set);
    return set.elements.flatMap((element) => {
      const { namespace, node } = element;
      const model = namespace === file.namespace ? builder.modelOf(element) : undefined;
      if (model?.kind !== "sequence" || model.untyped) return [];
      const labels = Object.keys(file.schema.labels).length > 0 ? file.schema.labels : node.labels;
      const name = node.attributes.name ?? "";
      return [{ file, namespace, name, labels, schema: objectSchemaOf(model) }];
    });
  }

  /** One fault for each violation of the schema of `namespace`. Throws `SchemaError`. */
  validate(namespace: string, xml: Uint8Array, minorVersion?: string): Fault<"xsd.invalid">[] {
    const file = this.find(namespace, minorVersion);
    if (!file) throw new RangeError(`The schema folder has no XSD for ${namespace}.`);
    const validator =
      this.#validators.get(file) ?? new Validator(this.#libxml, new SchemaSet(file, this.files));
    this.#validators.set(file, validator);
    return validator.validate(xml, (name) => {
      const root = this.rootsOf(file).find((known) => known.name === name);
      return root && modelOf(root.schema);
    });
  }
}

/** Hidden names are a Mac's resource forks, or the copies that Kubernetes keeps in a ConfigMap. */
function isXsd(path: string): boolean {
  return /\.xsd$/i.test(path) && !/(^|\/)(\.|__MACOSX\/)/.test(path);
}

/** An included file is only a part of its namespace, so the file that includes it must be chosen. */
function withoutIncluded(files: XsdFile[]): XsdFile[] {
  const included = files.flatMap((file) =>
    file.includes.map((location) => locate(file, location, files)),
  );
  return files.filter((file) => !included.includes(file));
}
