import type { Field, SequenceModel } from "../schema/model.js";
import { isRecord } from "./element.js";
import { type DocumentForm, declarationsOf, rootModelOf } from "./form.js";
import { escapeText } from "./text.js";

// The writer of bundles and big lists, for which xmlbuilder2 is several times too slow. It knows
// plain sequences of elements, and for those it gives the same bytes as `buildXml`.

/** A field at its depth in a document, with its tags written out once for all documents of the form. */
interface Place {
  field: Field;
  indent: string;
  start: string;
  end: string;
  empty: string;
  /** Found on first use, since a model may contain itself. */
  inside: Place[] | undefined;
}

interface RecordStream {
  place: Place;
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
      chunk += element(stream.place, record, inner);
      if (inner.length === 0 && chunk.length < CHUNK_LENGTH) continue;
      yield* fillIn(chunk, inner);
      chunk = "";
    }
    yield chunk;
  }
}

function writeFrame(form: DocumentForm, value: unknown, streams: RecordStream[]): string {
  const { start, places } = frames.get(form) ?? frameOf(form);
  return `${start}${childrenOf(places, value, streams)}</${form.root}>\n`;
}

const frames = new WeakMap<DocumentForm, { start: string; places: Place[] }>();

function frameOf(form: DocumentForm) {
  const declarations = [...declarationsOf(form)].map(([prefix, uri]) => [
    prefix === "" ? "xmlns" : `xmlns:${prefix}`,
    uri,
  ]);
  const attributes = Object.entries({ ...Object.fromEntries(declarations), ...form.attributes })
    .map(([name, text]) => ` ${name}="${escapeText(String(text)).replaceAll('"', "&quot;")}"`)
    .join("");
  const start = `<?xml version="1.0" encoding="UTF-8"?>\n<${form.root}${attributes}>\n`;
  const frame = { start, places: placesIn(rootModelOf(form), "  ") };
  frames.set(form, frame);
  return frame;
}

function placesIn({ fields, namespace }: SequenceModel, indent: string): Place[] {
  return [...fields.values()].map((field) => {
    const name = namespace.prefix ? `${namespace.prefix}:${field.name}` : field.name;
    const hasChildren = field.model.kind === "sequence";
    return {
      field,
      indent,
      start: `${indent}<${name}>${hasChildren ? "\n" : ""}`,
      end: `${hasChildren ? indent : ""}</${name}>\n`,
      empty: `${indent}<${name}/>\n`,
      inside: undefined,
    };
  });
}

function element(place: Place, value: unknown, streams: RecordStream[]): string {
  const { model } = place.field;
  let inner: string;
  if (model.kind === "simple") {
    if (typeof value === "object") throw new TypeError("An element with text takes no object.");
    inner = escapeText(String(value));
  } else {
    place.inside ??= placesIn(model, `${place.indent}  `);
    inner = childrenOf(place.inside, value, streams);
  }
  return inner === "" ? place.empty : place.start + inner + place.end;
}

function childrenOf(places: Place[], value: unknown, streams: RecordStream[]): string {
  if (!isRecord(value)) throw new TypeError("An element with children needs an object.");
  let xml = "";
  for (const place of places) {
    const member = value[place.field.name] ?? place.field.implied;
    if (member === undefined) continue;
    if (isAsyncIterable(member)) {
      xml += STREAM_MARK;
      streams.push({ place, records: member });
    } else if (Array.isArray(member)) {
      for (const item of member) xml += element(place, item, streams);
    } else {
      xml += element(place, member, streams);
    }
  }
  return xml;
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.asyncIterator in value;
}
