import { posix } from "node:path";
import type { XmlElement } from "../xml/element.js";
import { XmlReader } from "../xml/reader.js";
import type { PayloadFile } from "../zip/reader.js";

// An .xlsx file is a zip of XML parts, which name each other by relationships (ECMA-376, "Office Open
// XML File Formats", part 2). They stream through the readers that guard our mail.

export function partAt(files: PayloadFile[], path: string): PayloadFile | undefined {
  return files.find((file) => `/${file.path}`.toLowerCase() === path.toLowerCase());
}

/** Finds the parts that the one at `path` names. The package itself is at `/`. */
export async function linksOf(files: PayloadFile[], path: string) {
  const { dir, base } = posix.parse(path);
  const links = await all(partAt(files, posix.join(dir, "_rels", `${base}.rels`)), "Relationship");
  return (fits: (attributes: Record<string, string>) => unknown) => {
    const target = links.find(({ attributes = {} }) => fits(attributes))?.attributes?.Target;
    return target ? partAt(files, posix.resolve(dir, target)) : undefined;
  };
}

export async function* elementsIn(
  part: PayloadFile | undefined,
  isWanted: (name: string, parent: string | undefined) => boolean,
  onBytes?: (count: number) => void,
) {
  if (!part) return;
  const found: XmlElement[] = [];
  const take = (element: XmlElement, ancestors: readonly XmlElement[]) => {
    const wanted = isWanted(element.name, ancestors.at(-1)?.name);
    if (wanted) found.push(element);
    // Whatever else is finished at this depth is of no use, and need not be kept.
    return wanted || ancestors.length === 1;
  };
  const reader = new XmlReader({ qualified: true, take });
  for await (const chunk of part.read()) {
    onBytes?.(chunk.length);
    reader.write(chunk);
    yield* found.splice(0);
  }
  reader.end();
  yield* found;
}

export async function all(part: PayloadFile | undefined, name: string, parent?: string) {
  const elements: XmlElement[] = [];
  const isWanted = (own: string, above?: string) => own === name && (parent ?? above) === above;
  for await (const element of elementsIn(part, isWanted)) elements.push(element);
  return elements;
}

/** Formatted text comes in runs. `_x000D_` is how Excel writes a control character. */
export function textOf({ name, text, children }: XmlElement): string {
  if (name === "rPh") return "";
  if (name !== "t") return children.map(textOf).join("");
  return text.replace(/_x([0-9A-F]{4})_/gi, (_, code) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
}

export const isSet = (flag: string | undefined) => flag === "1" || flag === "true";
