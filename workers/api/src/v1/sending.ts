import multipart from "@fastify/multipart";
import {
  inspectFile,
  inspectionSchema,
  inspectOptionsOf,
  listTypes,
  parseJson,
  schemasOf,
  send,
  sendPayload,
  sendResultSchema,
  shortText,
  typeListSchema,
} from "@weibel/operations";
import { draftSchema } from "@weibel/rules";
import type { FastifyRequest } from "fastify";
import { validatorCompiler } from "fastify-type-provider-zod";
import { z } from "zod";
import { note } from "../access/audit-trail.js";
import { acts, reads } from "../access/policy.js";
import { queryFlag, type Routes } from "../routes.js";
import { idempotencyKeyOf } from "./idempotency.js";
import { readParts } from "./message-parts.js";
import { allowUploads, fileBody, takeBodyAsFile } from "./uploads.js";

const as = shortText.optional().describe("The participant that sends, if there are several");

export async function addSending(api: Routes): Promise<void> {
  await api.register(addSend);
  await api.register(addSendPayload);
  await api.register(addInspect);
  api.get(
    "/types",
    {
      config: reads("types.list"),
      schema: {
        summary: "The message types that this installation knows, and how",
        response: { 200: typeListSchema },
      },
    },
    async ({ view }) => listTypes(await schemasOf(view.config)),
  );
}

async function addSend(api: Routes): Promise<void> {
  allowUploads(api);
  await api.register(multipart);
  api.removeContentTypeParser(["application/json", "text/plain"]);
  api.addContentTypeParser(
    "application/json",
    { parseAs: "buffer" },
    async (_request: FastifyRequest, body: Buffer) => parseJson(body),
  );
  const query = z.strictObject({
    as,
    to: shortText.optional().describe("Replaces `header.recipientId`"),
    replyTo: shortText.optional(),
    dryRun: queryFlag,
  });

  api.post(
    "/messages",
    {
      config: { ...acts("messages.send"), ownIdempotency: true },
      schema: {
        summary: "Complete, check and send a message",
        description:
          "With files, post multipart/form-data: the JSON as the part `message`, and each file under its `pathFileName`, as the part's name or file name.",
        consumes: ["application/json", "multipart/form-data"],
        body: draftSchema,
        querystring: query,
        response: { 200: sendResultSchema, 202: sendResultSchema },
      },
      // `send` judges the body, and answers with findings.
      validatorCompiler: (route) =>
        validatorCompiler({ ...route, schema: route.httpPart === "body" ? z.unknown() : query }),
    },
    async (request, reply) => {
      const given = request.isMultipart()
        ? await readParts(request)
        : { json: request.body, files: async () => undefined };
      const idempotencyKey = idempotencyKeyOf(request);
      const result = await send(request.view, { ...request.query, ...given, idempotencyKey });
      note(request, "package", result.packageId ? [result.packageId] : []);
      return reply.code(result.state === "queued" ? 202 : 200).send(result);
    },
  );
}

async function addSendPayload(api: Routes): Promise<void> {
  takeBodyAsFile(api);
  api.post(
    "/packages",
    {
      config: { ...acts("packages.send"), ownIdempotency: true },
      schema: {
        summary: "Check a ready-made payload, and send its bytes as they are",
        ...fileBody,
        querystring: z.strictObject({
          as,
          to: shortText.optional().describe("The recipient of a payload without a header"),
          type: shortText.optional().describe("The message type of a payload without a header"),
          dryRun: queryFlag,
        }),
        response: { 200: sendResultSchema, 202: sendResultSchema },
      },
    },
    async (request, reply) => {
      const { view, query, body } = request;
      const result = await sendPayload(view, {
        ...query,
        path: body.path,
        idempotencyKey: idempotencyKeyOf(request),
      });
      note(request, "package", result.packageId ? [result.packageId] : []);
      return reply.code(result.state === "queued" ? 202 : 200).send(result);
    },
  );
}

async function addInspect(api: Routes): Promise<void> {
  takeBodyAsFile(api);
  api.post(
    "/inspect",
    {
      config: reads("messages.inspect"),
      schema: {
        summary: "Check a payload, message, envelope or receipt, and record nothing",
        ...fileBody,
        response: { 200: inspectionSchema },
      },
    },
    ({ view: { config }, body }) => inspectFile(body.path, inspectOptionsOf(config)),
  );
}
