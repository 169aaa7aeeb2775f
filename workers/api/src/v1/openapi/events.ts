import { EVENT_KINDS } from "@weibel/ledger";
import { eventSchema, webhookSchema } from "@weibel/operations";
import { z } from "zod";
import { jsonSchemaOf, type NamedSchemas, pascalCase, refTo } from "./json-schema.js";

/** One schema for each type of event, `Event` for any of them, and the body of the webhook. */
export function eventSchemas(): NamedSchemas {
  const events = EVENT_KINDS.flatMap(({ types, summary, detail }) =>
    types.map((type) => ({
      type,
      name: `${pascalCase(type)}Event`,
      schema: z
        .object({ ...eventSchema.shape, type: z.literal(type), ...detail.shape })
        .describe(summary),
    })),
  );
  return {
    ...Object.fromEntries(events.map(({ name, schema }) => [name, jsonSchemaOf(schema)])),
    Event: {
      description: "It holds ids and codes, never personal data. A later release may add types",
      oneOf: events.map(({ name }) => refTo(name)),
      discriminator: {
        propertyName: "type",
        mapping: Object.fromEntries(events.map(({ type, name }) => [type, refTo(name).$ref])),
      },
    },
    Webhook: jsonSchemaOf(webhookSchema),
  };
}

const webhookHeaders = {
  "webhook-id": "The same in every attempt of one call",
  "webhook-timestamp": "Of this attempt, in seconds since 1970",
  "webhook-signature": "`v1,` and the base64 HMAC-SHA256 of `ID.TIMESTAMP.BODY`",
};

export const webhooks = {
  delivered: {
    post: {
      operationId: "delivered",
      summary: "Weibel tells `delivery.webhook.url` that a folder is in place",
      parameters: Object.entries(webhookHeaders).map(([name, description]) => ({
        name,
        in: "header",
        required: true,
        description,
        schema: { type: "string" },
      })),
      requestBody: {
        required: true,
        content: { "application/json": { schema: refTo("Webhook") } },
      },
      responses: { "2XX": { description: "After any other answer, Weibel calls again" } },
    },
  },
};
