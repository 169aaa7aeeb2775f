import { acts, notePeople, type Routes, reveals } from "@weibel/http";
import { pageOf, pageSchema, pageSize, rowId, shortText } from "@weibel/operations";
import {
  deadlineCursor,
  deadlinePage,
  dismissReactions,
  journalLineSchema,
  listJournal,
  listReactions,
  namedDeadlineSchema,
  reactionSchema,
  reconcile,
  reconcileResultSchema,
  timelineOf,
  timelineSchema,
} from "@weibel/rp";
import { z } from "zod";
import { actingQuery, noted, test } from "./acting.js";

const given = shortText.optional();

export function addRpLedger(api: Routes): void {
  api.get(
    "/rp/journal",
    {
      config: reveals("rp.journal"),
      schema: {
        summary: "The imports and corrections, newest first",
        querystring: actingQuery.extend({ cursor: rowId.optional(), limit: pageSize }),
        response: { 200: pageSchema(journalLineSchema) },
      },
    },
    async (request) => {
      const { as, cursor: before, limit } = request.query;
      return pageOf(
        await noted(request, listJournal(request.view, { as, before, limit: limit + 1 })),
        limit,
      );
    },
  );

  api.get(
    "/rp/deadlines",
    {
      config: reveals("rp.named-deadlines"),
      schema: {
        summary: "The deadlines with their people and decrees, the most urgent first",
        querystring: actingQuery.extend({ cursor: deadlineCursor.optional(), limit: pageSize }),
        response: { 200: pageSchema(namedDeadlineSchema) },
      },
    },
    async (request) => {
      const page = await deadlinePage(request.view, request.query);
      await noted(request, page.items);
      return page;
    },
  );

  api.get(
    "/rp/reconciliation",
    {
      config: reveals("rp.reconcile"),
      schema: {
        summary: "Compare a received inventory or statement with our ledger",
        querystring: actingQuery.extend({
          test,
          messageId: given.describe("Of the list. By default, the last"),
        }),
        response: { 200: reconcileResultSchema },
      },
    },
    (request) =>
      noted(request, reconcile(request.view, { ...request.query, write: async () => {} })),
  );

  api.post(
    "/rp/timeline",
    {
      config: reveals("rp.timeline"),
      schema: {
        summary: "A person's decrees and their history. A POST keeps the AHV number out of the URL",
        querystring: actingQuery.extend({ test }),
        body: z.strictObject({ vn: shortText, day: given.describe("As of the end of this day") }),
        response: { 200: timelineSchema },
      },
    },
    (request) => noted(request, timelineOf(request.view, { ...request.query, ...request.body })),
  );

  api.get(
    "/rp/reactions",
    {
      config: reveals("rp.reactions"),
      schema: {
        summary: "The rejections, mutations and waiting decrees that need a reaction, oldest first",
        querystring: actingQuery.extend({ cursor: rowId.optional(), limit: pageSize }),
        response: { 200: pageSchema(reactionSchema) },
      },
    },
    async (request) => {
      const { as, cursor: after, limit } = request.query;
      const page = pageOf(
        await listReactions(request.view, { as, after, limit: limit + 1 }),
        limit,
      );
      await notePeople(request, page.items);
      return page;
    },
  );

  api.post(
    "/rp/reactions/dismiss",
    {
      config: acts("rp.dismiss-reactions"),
      schema: {
        summary: "Take those off the list that need no decree or stop",
        querystring: actingQuery,
        body: z.strictObject({ ids: z.array(rowId).min(1) }),
        response: { 200: z.object({ items: z.array(reactionSchema) }) },
      },
    },
    async (request) => {
      const items = await dismissReactions(request.view, { ...request.query, ...request.body });
      await notePeople(request, items);
      return { items };
    },
  );
}
