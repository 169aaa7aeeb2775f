import { acts, type Routes, reveals } from "@weibel/http";
import { pageSize, shortText } from "@weibel/operations";
import {
  journalLineSchema,
  listJournal,
  recordSuccession,
  successionResultSchema,
  unlinkNumber,
  unlinkResultSchema,
  withdraw,
  withdrawResultSchema,
} from "@weibel/rp";
import { z } from "zod";
import { actingQuery, changingQuery, noted, reason } from "./acting.js";

export function addCorrections(api: Routes): void {
  api.get(
    "/rp/journal",
    {
      config: reveals("rp.journal"),
      schema: {
        summary: "The latest imports and corrections",
        querystring: actingQuery.extend({ limit: pageSize }),
        response: { 200: z.object({ items: z.array(journalLineSchema) }) },
      },
    },
    async ({ view, query }) => ({ items: await listJournal(view, query) }),
  );

  api.post(
    "/rp/withdraw",
    {
      config: acts("rp.withdraw"),
      schema: {
        summary: "Take back a decree or stop that has not been sent, or a whole import",
        querystring: changingQuery,
        body: z.union([
          z.strictObject({ reason, decreeId: shortText, vn: shortText.optional() }),
          z.strictObject({ reason, importId: shortText.describe("Its line in the journal") }),
        ]),
        response: { 200: withdrawResultSchema },
      },
    },
    (request) => noted(request, withdraw(request.view, { ...request.query, ...request.body })),
  );

  api.post(
    "/rp/unlink",
    {
      config: acts("rp.unlink"),
      schema: {
        summary: "Undo a previousVn that has made one person of two",
        querystring: changingQuery,
        body: z.strictObject({ reason, vn: shortText }),
        response: { 200: unlinkResultSchema },
      },
    },
    (request) => noted(request, unlinkNumber(request.view, { ...request.query, ...request.body })),
  );

  api.post(
    "/rp/successor",
    {
      config: acts("rp.successor"),
      schema: {
        summary:
          "Record a partner's merger or new id, or with the same id twice the reset of its numbers",
        querystring: changingQuery,
        body: z.strictObject({ predecessor: shortText, successor: shortText, from: shortText }),
        response: { 200: successionResultSchema },
      },
    },
    (request) =>
      noted(request, recordSuccession(request.view, { ...request.query, ...request.body })),
  );
}
