import { setImmediate as breathe } from "node:timers/promises";
import { modelAt, modelOf, type SchemaFolder } from "@weibel/codec";
import { listTypes } from "@weibel/operations";
import {
  contentModelOf,
  draftSchema,
  findAnyType,
  keyOf,
  type MessageType,
  nameOf,
} from "@weibel/rules";
import type { Config } from "@weibel/runtime";
import { Elements } from "./elements.js";
import { type JsonSchema, jsonSchemaOf, type NamedSchemas, refTo } from "./json-schema.js";

/** What a draft may have beside its header and its content. */
const draftOptions = jsonSchemaOf(
  draftSchema.pick({ replyTo: true, idempotencyKey: true, xsd: true }),
).properties;

/**
 * `Content_2021_000102` for each type that the installation knows, `Draft_2021_000102` for each that
 * can be sent as JSON, and `Draft` for any of those. No member of `Draft` takes just any content,
 * or a compiler would let a misspelt key pass as that member's.
 */
export async function messageSchemas(
  config: Config,
  schemas: SchemaFolder | undefined,
): Promise<NamedSchemas> {
  const [whole, partial] = [new Elements({ partial: false }), new Elements({ partial: true })];
  const named: NamedSchemas = {};
  const drafts: JsonSchema[] = [];
  const replies = { headers: new Set<JsonSchema>(), contents: new Set<JsonSchema>() };

  for await (const type of knownTypes(config, schemas)) {
    const key = [type.messageType, type.subMessageType]
      .filter(Boolean)
      .join("_")
      .replace(/\W/g, "_");
    const description = nameOf(type, "en");
    const content = withoutHeader(type);
    named[`Content_${key}`] = { description, ...whole.objectOf(content, key) };
    if (type.list) named[`Record_${key}`] = whole.objectOf(modelOf(type.list.schema), key);
    // Premium reduction is numbered and bundled, and has routes of its own.
    if (type.rp) continue;
    const headerModel = modelAt(modelOf(type.schema), type.xsd?.header ?? "header");
    const header = partial.refOf(headerModel, "header", key);
    named[`Draft_${key}`] = {
      description,
      ...draftOf({ allOf: [header, naming(type)] }, refTo(`Content_${key}`)),
      required: ["header", "content"],
    };
    drafts.push(refTo(`Draft_${key}`));
    replies.headers.add(header);
    replies.contents.add(partial.refOf(content, "content", key));
  }
  return {
    ...named,
    Reply: {
      description: "The type, the partner and the person follow from the message that it answers",
      ...draftOf(anyOf(replies.headers), anyOf(replies.contents)),
      required: ["replyTo"],
    },
    Draft: { description: "A message to be sent", anyOf: [...drafts, refTo("Reply")] },
    ...whole.named,
    ...partial.named,
  };
}

/** Each in the version that is sent. The catalogue is first, so that an XSD changes none of its names. */
async function* knownTypes({ schemas: { majors } }: Config, schemas: SchemaFolder | undefined) {
  const { types } = await listTypes(schemas);
  for (const known of types.toSorted((a, b) => a.source.localeCompare(b.source))) {
    const wanted = {
      messageType: known.messageType ?? "",
      subMessageType: known.subMessageType ?? "",
    };
    const major = majors[keyOf(wanted)] ?? majors[wanted.messageType];
    const type = findAnyType(schemas, { ...wanted, major });
    if (type) yield type;
    await breathe();
  }
}

/** Where an XSD's root has no `content`, its children beside the header are the content. */
function withoutHeader(type: MessageType) {
  const model = contentModelOf(type);
  if (model?.kind !== "sequence" || !type.xsd || type.xsd.hasContent) return model;
  const { header } = type.xsd;
  const fields = new Map([...model.fields].filter(([name]) => name !== header));
  const attributes = new Map(
    [...(model.attributes ?? [])].filter(([name]) => name !== "minorVersion"),
  );
  return { ...model, fields, attributes };
}

function naming({ messageType, subMessageType }: MessageType): JsonSchema {
  const fixed = Object.entries({ messageType, subMessageType }).filter(([, value]) => value);
  return {
    type: "object",
    properties: Object.fromEntries(
      fixed.map(([name, value]) => [name, { type: "string", const: value }]),
    ),
    required: fixed.map(([name]) => name),
  };
}

function draftOf(header: JsonSchema, content: JsonSchema): JsonSchema {
  return { type: "object", properties: { header, content, ...draftOptions } };
}

/** Of the references, each once. */
function anyOf(schemas: Iterable<JsonSchema>): JsonSchema {
  return { anyOf: [...new Map([...schemas].map((schema) => [schema.$ref, schema])).values()] };
}
