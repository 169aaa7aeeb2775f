import { z } from "zod";

export type JsonSchema = z.core.JSONSchema.BaseSchema;

/** The entries of `components.schemas`. */
export type NamedSchemas = Record<string, JsonSchema>;

export function refTo(name: string): JsonSchema {
  return { $ref: `#/components/schemas/${name}` };
}

export function jsonSchemaOf(schema: z.core.$ZodType): JsonSchema {
  const { $schema: _, ...described } = z.toJSONSchema(schema, {
    io: "input",
    unrepresentable: "any",
  });
  return described;
}

/** `SendingNoReceipt` for `sending.no-receipt`. Generators make type names of these. */
export function pascalCase(name: string): string {
  return name.replace(/(?:^|[^a-z\d]+)([a-z\d]?)/gi, (_, letter: string) => letter.toUpperCase());
}
