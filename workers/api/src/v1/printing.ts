import { once } from "node:events";
import { open } from "node:fs/promises";
import { PassThrough } from "node:stream";
import {
  allowUploads,
  byMessageId,
  inPrintProcess,
  languageOf,
  notedMessage,
  queryFlag,
  type Routes,
  responseOf,
  reveals,
  scratchPath,
  sendFile,
} from "@weibel/http";
import { printMessage, type Sink } from "@weibel/printing";
import { PDF } from "@weibel/rules";
import { describeError } from "@weibel/runtime";
import { LANGUAGES } from "@weibel/words";
import type { FastifyReply } from "fastify";
import { z } from "zod";

type Print = (sink: Sink) => Promise<number>;

const omissions = {
  description: "How many pages only say that a document, or a part of one, is left out",
  schema: { type: "integer" },
};

export function addPrinting(api: Routes): void {
  allowUploads(api);
  api.get(
    "/messages/:id/pdf",
    {
      config: {
        ...reveals("messages.print"),
        openapi: { responses: { 200: { headers: { "Weibel-Omissions": omissions } } } },
      },
      schema: {
        summary: "One PDF of a message: a cover sheet, and all documents in order",
        params: byMessageId,
        querystring: z.strictObject({
          lang: z
            .enum(LANGUAGES)
            .optional()
            .describe("By default that of the console or of Accept-Language"),
          stream: queryFlag.describe("Send it while it is made, and without Weibel-Omissions"),
        }),
        response: responseOf("The PDF", PDF),
      },
    },
    async (request, reply) => {
      const message = await notedMessage(request, request.params.id);
      const language = languageOf(request);
      const print: Print = (sink) =>
        inPrintProcess(reply, "printing", (run) =>
          printMessage(request.view, run, message, { language, sink }),
        );
      reply.header("content-language", language);
      // Browsers keep the names of downloads, so this one names no person.
      const name = `message-${message.id}.pdf`;
      return (request.query.stream ? sendWhileMade : sendWhenMade)(reply, name, print);
    },
  );
}

/** Through a file, since a long dossier does not fit into memory. */
async function sendWhenMade(reply: FastifyReply, name: string, print: Print) {
  const file = await open(await scratchPath(reply.request), "w+", 0o600);
  try {
    reply.header("weibel-omissions", await print((bytes) => file.writeFile(bytes)));
  } catch (error) {
    await file.close();
    throw error;
  }
  const { size } = await file.stat();
  return sendFile(reply, { name, size, format: PDF, content: file.createReadStream({ start: 0 }) });
}

/** What is refused at once gets its status. A later failure cuts the connection. */
async function sendWhileMade(reply: FastifyReply, name: string, print: Print) {
  const { config, log } = reply.request.view;
  const content = new PassThrough().on("error", () => {});
  let hasBegun = false;
  const sink: Sink = (bytes) => {
    if (!hasBegun) void sendFile(reply, { name, format: PDF, content });
    hasBegun = true;
    // A caller who stops reading would otherwise keep one of the print process's places for good.
    return writeWithin(content, bytes, config.printing.timeout);
  };
  try {
    await print(sink);
    content.end();
  } catch (error) {
    if (!hasBegun) throw error;
    log.warn({ error: describeError(error) }, "a PDF was broken off");
    reply.raw.destroy();
  }
  return reply;
}

/** Waits until the stream takes more. */
async function writeWithin(content: PassThrough, bytes: Uint8Array, milliseconds: number) {
  if (content.write(bytes)) return;
  const over = new AbortController();
  const giveUp = () => over.abort();
  const timer = setTimeout(giveUp, content.destroyed ? 0 : milliseconds);
  content.once("close", giveUp);
  await once(content, "drain", { signal: over.signal }).finally(() => {
    clearTimeout(timer);
    content.off("close", giveUp);
  });
}
