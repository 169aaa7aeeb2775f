import { type Routes, reads } from "@weibel/http";
import {
  feedPageSchema,
  feedQuerySchema,
  overviewSchema,
  readFeed,
  readOverview,
  readStatus,
  statusSchema,
} from "@weibel/operations";
import { batchOverviewSchema, readBatchOverview } from "@weibel/rp";

const premiumReduction = batchOverviewSchema
  .nullable()
  .describe("Null without an agency or insurer");

export function addStatus(api: Routes): void {
  api.get(
    "/status",
    {
      config: reads("status.read"),
      schema: { summary: "What `weibel status` shows", response: { 200: statusSchema } },
    },
    ({ view }) => readStatus(view),
  );

  api.get(
    "/overview",
    {
      config: reads("status.overview"),
      schema: {
        summary: "What needs a person, the waiting work, and the traffic by day",
        response: { 200: overviewSchema.extend({ premiumReduction }) },
      },
    },
    async ({ view }) => ({
      ...(await readOverview(view)),
      premiumReduction: await readBatchOverview(view),
    }),
  );

  api.get(
    "/events",
    {
      config: reads("events.list"),
      schema: {
        summary: "Follow the history, from a cursor and without a gap",
        querystring: feedQuerySchema,
        response: { 200: feedPageSchema },
      },
    },
    ({ view, query }, reply) => {
      const gone = new AbortController();
      reply.raw.once("close", () => gone.abort());
      return readFeed(view, query, gone.signal);
    },
  );
}
