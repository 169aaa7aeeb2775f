import {
  type Bound,
  bind,
  childOf,
  type Limits,
  type PayloadFile,
  textOf,
  type XmlDocument,
  type XmlElement,
  XmlReader,
} from "@weibel/codec";
import { catalogue } from "./catalogue/index.js";
import type { MessageType } from "./catalogue/message-type.js";

export interface ListRecord extends Bound<unknown> {
  type: MessageType;
}

const listTypes = new Map(
  catalogue.flatMap((type) => (type.list ? [[type.list.parent, type]] : [])),
);

/**
 * Reads a message file. The records of a big list are yielded as they come and never kept;
 * the rest of the document is the generator's result. Throws `UnreadableError`.
 */
export async function* streamMessage(
  file: Pick<PayloadFile, "read">,
  limits: Limits,
  qualified = false,
): AsyncGenerator<ListRecord[], XmlDocument> {
  const counts = new Map<XmlElement, number>();
  let records: ListRecord[] = [];
  const take = (element: XmlElement, ancestors: readonly XmlElement[]) => {
    const parent = ancestors[ancestors.length - 1];
    const type = parent && listTypes.get(parent.name);
    if (!parent || type?.list?.element !== element.name) return false;
    if (namesAnotherType(ancestors[0], type)) return false;
    const { schema, inherits } = type.list;
    const index = counts.get(parent) ?? 0;
    counts.set(parent, index + 1);
    const inherited = inherits && childOf(parent, inherits);
    if (inherited) element.children.unshift(inherited);
    records.push({ type, ...bind(schema, element, [...pathOf(ancestors), element.name, index]) });
    return true;
  };
  const reader = new XmlReader({ limits, take, qualified });
  for await (const chunk of file.read()) {
    reader.write(chunk);
    if (records.length === 0) continue;
    yield records;
    records = [];
  }
  const document = reader.end();
  if (records.length > 0) yield records;
  return document;
}

/** Only a list's own records go to `records.jsonl`; taken from another type, they would be lost. */
function namesAnotherType(root: XmlElement | undefined, type: MessageType): boolean {
  const header = childOf(root, "header");
  return (["messageType", "subMessageType"] as const).some(
    (name) => (textOf(header, name) ?? type[name]) !== type[name],
  );
}

/** Below `content` and the list's own element, a record's ancestors repeat. */
function pathOf(ancestors: readonly XmlElement[]): PropertyKey[] {
  return ancestors.slice(1).flatMap(({ name }, depth) => {
    if (depth < 2) return [name];
    return [name, ancestors[depth]?.children.filter((child) => child.name === name).length ?? 0];
  });
}

/** The records of a big list as JSON, in batches. */
export async function* readRecords(
  file: Pick<PayloadFile, "read">,
  limits: Limits,
): AsyncGenerator<Record<string, unknown>[]> {
  for await (const records of streamMessage(file, limits)) yield records.map(({ json }) => json);
}
