import type { Model, SequenceModel } from "../schema/model.js";
import { isRecord } from "./element.js";
import { type DocumentForm, declarationsOf, rootModelOf } from "./form.js";
import { escapeText } from "./text.js";

// The writer of bundles and big lists, for which xmlbuilder2 is several times too slow. It knows
// plain sequences of elements, and for those it gives the same bytes as `buildXml`.

interface RecordStream {
  name: string;
  model: Model;
  indent: string;
  records: AsyncIterable<unknown>;
}

// No text can look like this, because `<` is always escaped.
const STREAM_MARK = "<!--stream-->";
const CHUNK_LENGTH = 64 * 1024;

/** UTF-8 without a BOM, indented, with the elements in the order of the schema. */
export function writeXml(form: DocumentForm, value: unknown): string {
  const streams: RecordStream[] = [];
  const xml = writeFrame(form, value, streams);
  if (streams.length > 0) throw new TypeError("A document with streamed records needs streamXml.");
  return xml;
}

/** Like `writeXml`, but a repeating element may be an async iterable, written as it yields. */
export async function* streamXml(form: DocumentForm, value: unknown): AsyncGenerator<string> {
  const streams: RecordStream[] = [];
  yield* fillIn(writeFrame(form, value, streams), streams);
}

/** Puts each stream's records in the place of its mark. A record may hold streams in turn. */
async function* fillIn(xml: string, streams: RecordStream[]): AsyncGenerator<string> {
  for (const [index, part] of xml.split(STREAM_MARK).entries()) {
    yield part;
    const stream = streams[index];
    if (!stream) continue;
    let chunk = "";
    for await (const record of stream.records) {
      const inner: RecordStream[] = [];
      chunk += element(stream.name, stream.model, record, stream.indent, inner);
      if (inner.length === 0 && chunk.length < CHUNK_LENGTH) continue;
      yield* fillIn(chunk, inner);
      chunk = "";
    }
    yield chunk;
  }
}

function writeFrame(form: DocumentForm, value: unknown, streams: RecordStream[]): string {
  const declarations = [...declarationsOf(form)].map(([prefix, uri]) => [
    prefix === "" ? "xmlns" : `xmlns:${prefix}`,
    uri,
  ]);
  const attributes = Object.entries({ ...Object.fromEntries(declarations), ...form.attributes })
    .map(([name, text]) => ` ${name}="${escapeText(String(text)).replaceAll('"', "&quot;")}"`)
    .join("");
  const children = childrenOf(rootModelOf(form), value, "  ", streams);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${form.root}${attributes}>\n${children}</${form.root}>\n`;
}

function element(
  name: string,
  model: Model,
  value: unknown,
  indent: string,
  streams: RecordStream[],
): string {
  if (model.kind === "simple") {
    if (typeof value === "object") throw new TypeError("An element with text takes no object.");
    if (value === "") return `${indent}<${name}/>\n`;
    return `${indent}<${name}>${escapeText(String(value))}</${name}>\n`;
  }
  const children = childrenOf(model, value, `${indent}  `, streams);
  return children
    ? `${indent}<${name}>\n${children}${indent}</${name}>\n`
    : `${indent}<${name}/>\n`;
}

function childrenOf(
  model: SequenceModel,
  value: unknown,
  indent: string,
  streams: RecordStream[],
): string {
  if (!isRecord(value)) throw new TypeError("An element with children needs an object.");
  let xml = "";
  for (const field of model.fields.values()) {
    const member = value[field.name] ?? field.implied;
    if (member === undefined) continue;
    const name = model.namespace.prefix ? `${model.namespace.prefix}:${field.name}` : field.name;
    if (isAsyncIterable(member)) {
      xml += STREAM_MARK;
      streams.push({ name, model: field.model, indent, records: member });
    } else if (Array.isArray(member)) {
      for (const item of member) xml += element(name, field.model, item, indent, streams);
    } else {
      xml += element(name, field.model, member, indent, streams);
    }
  }
  return xml;
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.asyncIterator in value;
}
