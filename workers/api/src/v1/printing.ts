import {
  byMessageId,
  inPrintProcess,
  languageOf,
  notedMessage,
  type Routes,
  responseOf,
  reveals,
  sendBytes,
} from "@weibel/http";
import { printMessage } from "@weibel/printing";
import { PDF } from "@weibel/rules";
import { LANGUAGES } from "@weibel/words";
import { z } from "zod";

const omissions = {
  description: "How many pages only say that a document, or a part of one, is left out",
  schema: { type: "integer" },
};

export function addPrinting(api: Routes): void {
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
        }),
        response: responseOf("The PDF", PDF),
      },
    },
    async (request, reply) => {
      const message = await notedMessage(request, request.params.id);
      const language = languageOf(request);
      const { bytes, notices } = await inPrintProcess(reply, "printing", (run) =>
        printMessage(request.view, run, message, language),
      );
      reply.header("content-language", language).header("weibel-omissions", notices);
      // Browsers keep the names of downloads, so this one names no person.
      return sendBytes(reply, `message-${message.id}.pdf`, PDF, bytes);
    },
  );
}
