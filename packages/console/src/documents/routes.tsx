import {
  byMessageId,
  inPrintProcess,
  notedMessage,
  Problem,
  type Routes,
  reveals,
} from "@weibel/http";
import { filesOfMessage, notFound } from "@weibel/operations";
import { documentsOf, pagesOfDocument } from "@weibel/printing";
import { outlineOf } from "@weibel/rules";
import { words } from "@weibel/words";
import { z } from "zod";
import { sendPage } from "../page.js";
import { DocumentReader } from "./document-page.js";

const ordinal = z.coerce.number().int().min(1);

export async function addDocuments(site: Routes): Promise<void> {
  site.get(
    "/messages/:id/documents/:document",
    {
      config: reveals("messages.read-document"),
      schema: {
        params: byMessageId.extend({ document: ordinal }),
        querystring: z.object({ page: ordinal.default(1) }),
      },
    },
    async (request, reply) => {
      const { view, params, query } = request;
      const message = await notedMessage(request, params.id);
      if (!message.body) throw new Problem("pruned", words.refusals.contentPruned);
      const documents = documentsOf(filesOfMessage(message.body));
      const document = documents.find((listed) => listed.document === params.document);
      if (!document) throw notFound("document");
      const pages = await inPrintProcess(reply, "reading", (run) =>
        pagesOfDocument(view, run, message, document),
      );
      const shown = pages[query.page - 1];
      if (!shown) throw new Problem("not-found", words.refusals.lastPage({ page: pages.length }));
      return sendPage(
        reply,
        <DocumentReader
          {...{ documents, document, shown }}
          id={message.id}
          person={outlineOf(message.body).person}
          page={query.page}
          pages={pages.length}
        />,
      );
    },
  );
}
