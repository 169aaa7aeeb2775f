import { setImmediate as breathe } from "node:timers/promises";
import type { SchemaFolder } from "@weibel/codec";
import { catalogue, findType, keyOf, type MessageType, nameOf, typesIn } from "@weibel/rules";
import { z } from "zod";

const typeSchema = z.object({
  messageType: z.string().nullable().describe("Null for an XSD that names no type"),
  subMessageType: z.string().nullable(),
  source: z.enum(["catalogue", "xsd"]).describe("What Weibel reads and writes it by"),
  names: z.object({ de: z.string(), fr: z.string(), it: z.string(), en: z.string() }),
  xsds: z
    .array(z.object({ file: z.string(), namespace: z.string(), minorVersion: z.string() }))
    .describe("Its XSDs in the schema folder"),
});

export const typeListSchema = z.object({
  types: z.array(typeSchema),
  broken: z.array(z.object({ file: z.string(), problem: z.string() })),
});

export type KnownType = z.output<typeof typeSchema>;
export type TypeList = z.output<typeof typeListSchema>;

/** Every type that an installation with these XSDs knows. It compiles them all, which takes seconds. */
export async function listTypes(schemas: SchemaFolder | undefined): Promise<TypeList> {
  const known = new Map(catalogue.map((type) => [keyOf(type), describe(type, "catalogue")]));
  const broken: TypeList["broken"] = [];
  const files = schemas?.files.toSorted((a, b) =>
    a.path.localeCompare(b.path, "en", { numeric: true }),
  );
  for (const file of files ?? []) {
    await breathe();
    const problem = schemas?.problemOf(file);
    if (problem) broken.push({ file: file.path, problem });
    for (const type of schemas ? typesIn(schemas, file).flatMap(eachMessageType) : []) {
      const { messageType, subMessageType, namespace, minorVersion = "0" } = type;
      const key = messageType ? keyOf(type) : namespace;
      const listed = findType(messageType, subMessageType);
      // The catalogue has only the number of a form, and its XSD has the title.
      const named = listed && listed.family !== "eform" ? listed : type;
      const xsds = [...(known.get(key)?.xsds ?? []), { file: file.path, namespace, minorVersion }];
      known.set(key, { ...describe(named, listed ? "catalogue" : "xsd"), xsds });
    }
  }
  const types = [...known].sort(([a], [b]) => a.localeCompare(b)).map(([, type]) => type);
  return { types, broken };
}

function eachMessageType(type: MessageType): MessageType[] {
  const several = type.xsd?.messageTypes.map((messageType) => ({ ...type, messageType })) ?? [];
  return several.length > 0 ? several : [type];
}

function describe(type: MessageType, source: KnownType["source"]): KnownType {
  return {
    messageType: type.messageType || null,
    subMessageType: type.subMessageType || null,
    source,
    names: { ...type.names, en: nameOf(type, "en") },
    xsds: [],
  };
}
