import { acts, notePeople, type Routes, reveals } from "@weibel/http";
import { pageOf, pageSchema, pageSize, rowId, shortText } from "@weibel/operations";
import {
  answerRequests,
  answerResultSchema,
  dismissReactions,
  listReactions,
  reactionSchema,
  stopDecree,
  stopResultSchema,
  timelineOf,
  timelineSchema,
} from "@weibel/rp";
import { z } from "zod";
import { actingQuery, changingQuery, noted, test } from "./acting.js";
import { addCorrections } from "./corrections.js";

const given = shortText.optional();

export function addRpLedger(api: Routes): void {
  addCorrections(api);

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

  api.post(
    "/rp/stop",
    {
      config: acts("rp.stop"),
      schema: {
        summary: "Agency: shorten or annul a decree",
        querystring: changingQuery,
        body: z
          .strictObject({
            decreeId: shortText,
            vn: given.describe("One person, and not everyone under the id"),
            stopMonth: given.describe("The last month that stays"),
            annul: z.literal(true).optional(),
          })
          .refine(({ stopMonth, annul }) => !annul !== (stopMonth === undefined), {
            error: "must have either stopMonth or annul",
          }),
        response: { 200: stopResultSchema },
      },
    },
    (request) => noted(request, stopDecree(request.view, { ...request.query, ...request.body })),
  );

  api.post(
    "/rp/answer",
    {
      config: acts("rp.answer"),
      schema: {
        summary: "Insurer: answer one request",
        querystring: changingQuery.extend({ test }),
        body: z.strictObject({
          messageId: shortText,
          answer: z.enum(["confirm", "reject", "none"]),
          reason: given,
          newInsurance: given,
          agency: given,
          stopMonth: given,
          premium: given.describe(
            "With accident and contractStartDate, in place of the register's",
          ),
          accident: given,
          contractStartDate: given,
        }),
        response: { 200: answerResultSchema },
      },
    },
    (request) =>
      noted(request, answerRequests(request.view, { ...request.query, cells: request.body })),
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
