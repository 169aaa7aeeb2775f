import {
  messageDetailsSchema,
  messagePageSchema,
  openMessageFile,
  openMessageXml,
  readMessageDetails,
  type SearchQuery,
  searchMessages,
  searchQuerySchema,
  visibleMessage,
} from "@weibel/operations";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { note } from "../access/audit-trail.js";
import { reveals } from "../access/policy.js";
import { byMessageId, type Routes } from "../routes.js";
import { fileResponse, sendFile } from "./downloads.js";

export async function searchAndNote(request: FastifyRequest, query: SearchQuery) {
  const page = await searchMessages(request.view, query);
  note(request, "message", page.items);
  return page;
}

/** The audit trail gets the ledger's id, whichever kind the caller has given. */
export async function notedMessage(request: FastifyRequest, name: string) {
  const message = await visibleMessage(request.view, name);
  note(request, "message", [message]);
  return message;
}

export function addMessages(api: Routes): void {
  api.get(
    "/messages",
    {
      config: reveals("messages.list"),
      schema: {
        summary: "Find messages, newest first",
        querystring: searchQuerySchema.strict(),
        response: { 200: messagePageSchema },
      },
    },
    (request) => searchAndNote(request, request.query),
  );

  api.post(
    "/messages/search",
    {
      config: reveals("messages.search"),
      schema: {
        summary: "Find messages, with the search text kept out of a proxy's log",
        body: searchQuerySchema.strict(),
        response: { 200: messagePageSchema },
      },
    },
    (request) => searchAndNote(request, request.body),
  );

  api.get(
    "/messages/:id",
    {
      config: reveals("messages.read"),
      schema: {
        summary: "One message, with its files and its history",
        params: byMessageId,
        response: { 200: messageDetailsSchema },
      },
    },
    async (request) => {
      const details = await readMessageDetails(request.view, request.params.id);
      note(request, "message", [details]);
      return details;
    },
  );

  api.get(
    "/messages/:id/xml",
    {
      config: reveals("messages.download-xml"),
      schema: {
        summary: "The message's original XML",
        params: byMessageId,
        response: fileResponse,
      },
    },
    async (request, reply) => {
      const { id } = await notedMessage(request, request.params.id);
      return sendFile(reply, await openMessageXml(request.view, id));
    },
  );

  api.get(
    "/messages/:id/files/:number",
    {
      config: reveals("messages.download-file"),
      schema: {
        summary: "One of the message's attached files",
        params: byMessageId.extend({ number: z.coerce.number().int().min(1) }),
        response: fileResponse,
      },
    },
    async (request, reply) => {
      const { id } = await notedMessage(request, request.params.id);
      return sendFile(reply, await openMessageFile(request.view, id, request.params.number));
    },
  );
}
