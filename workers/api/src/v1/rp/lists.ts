import { acts, allowUploads, fileResponse, type Routes, reveals } from "@weibel/http";
import { shortText } from "@weibel/operations";
import {
  handOver,
  listResultSchema,
  queryPremiums,
  reconcile,
  reconcileResultSchema,
  savePremiums,
  sendInventory,
  sendStatement,
} from "@weibel/rp";
import { z } from "zod";
import { actingQuery, changingQuery, noted, sendTable, test } from "./acting.js";

const to = z.array(shortText).min(1).optional().describe("Else all partners in the ledger");

const listQuery = actingQuery.extend({
  test,
  messageId: shortText.optional().describe("Of the list. By default, the one that came last"),
});

export function addRpLists(api: Routes): void {
  allowUploads(api);

  api.post(
    "/rp/inventory",
    {
      config: acts("rp.inventory"),
      schema: {
        summary: "Send an agency's decrees, or an insurer's insured, as of a reference day",
        querystring: changingQuery,
        body: z.strictObject({
          inventoryDate: shortText,
          beginDate: shortText,
          endDate: shortText,
          to,
        }),
        response: { 200: listResultSchema },
      },
    },
    (request) => noted(request, sendInventory(request.view, { ...request.query, ...request.body })),
  );

  api.post(
    "/rp/statement",
    {
      config: acts("rp.statement"),
      schema: {
        summary: "Insurer: send the annual statement",
        querystring: changingQuery,
        body: z.strictObject({ year: shortText, closingDay: shortText.optional(), to }),
        response: { 200: listResultSchema },
      },
    },
    (request) => noted(request, sendStatement(request.view, { ...request.query, ...request.body })),
  );

  api.get(
    "/rp/reconciliation",
    {
      config: reveals("rp.reconcile"),
      schema: {
        summary: "Compare a received inventory or statement with our ledger",
        querystring: listQuery,
        response: { 200: reconcileResultSchema },
      },
    },
    (request) =>
      noted(request, reconcile(request.view, { ...request.query, write: async () => {} })),
  );

  api.get(
    "/rp/reconciliation.csv",
    {
      config: reveals("rp.download-differences"),
      schema: {
        summary: "The differences of that comparison, as CSV",
        querystring: listQuery,
        response: fileResponse,
      },
    },
    ({ view, query }, reply) =>
      sendTable(reply, "differences.csv", (write) => reconcile(view, { ...query, write })),
  );

  api.post(
    "/rp/premiums/query-all",
    {
      config: acts("rp.query-all-premiums"),
      schema: {
        summary: "Agency: ask insurers for the premiums of all of our people",
        querystring: changingQuery,
        body: z.strictObject({ year: shortText, to: to.describe("Else all with a bagNumber") }),
        response: { 200: listResultSchema },
      },
    },
    (request) => noted(request, queryPremiums(request.view, { ...request.query, ...request.body })),
  );

  api.get(
    "/rp/premiums.csv",
    {
      config: reveals("rp.download-premiums"),
      schema: {
        summary: "Agency: an answer to a premium query, as CSV",
        querystring: listQuery,
        response: fileResponse,
      },
    },
    ({ view, query }, reply) =>
      sendTable(reply, "premiums.csv", (write) => savePremiums(view, { ...query, write })),
  );

  api.get(
    "/rp/hand-over.csv",
    {
      config: reveals("rp.hand-over"),
      schema: {
        summary: "The confirmed decrees, as a table for a successor's take-over",
        querystring: actingQuery,
        response: fileResponse,
      },
    },
    ({ view, query }, reply) =>
      sendTable(reply, "hand-over.csv", (write) => handOver(view, { ...query, write })),
  );
}
