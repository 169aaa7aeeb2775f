// For its additions to the types of a request and a reply.
import "@fastify/cookie";
import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import { z } from "zod";

/** A Fastify scope whose requests and answers are typed by their zod schemas. */
export type Routes = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

export const byId = z.object({ id: z.string() });

export const byMessageId = z.object({
  id: z.string().describe("The ledger's id, the header's `messageId`, or `SENDER_ID/MESSAGE_ID`"),
});

export const queryFlag = z.stringbool("must be true or false").optional();
