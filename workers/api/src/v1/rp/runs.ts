import { acts, byId, note, queryFlag, type Routes, reads } from "@weibel/http";
import { notFound, pageSize } from "@weibel/operations";
import {
  deadlineSchema,
  listDeadlines,
  listRuns,
  previewBatch,
  previewSchema,
  readRun,
  requestRun,
  runSchema,
} from "@weibel/rp";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { actingInRuns, actingQuery } from "./acting.js";

async function runOf({ view }: FastifyRequest, id: string, as: string | undefined) {
  const run = await readRun(view, id, actingInRuns(view, as));
  if (!run) throw notFound("run");
  return run;
}

export function addRpRuns(api: Routes): void {
  api.post(
    "/rp/runs",
    {
      config: acts("rp.run"),
      schema: {
        summary: "Have the workers process what has arrived, then bundle and send",
        querystring: actingQuery,
        response: { 202: runSchema },
      },
    },
    async (request, reply) => {
      const id = await requestRun(request.view, actingInRuns(request.view, request.query.as));
      note(request, "run", [id]);
      reply.code(202).header("location", `/api/v1/rp/runs/${id}`);
      return runOf(request, id, request.query.as);
    },
  );

  api.get(
    "/rp/runs",
    {
      config: reads("rp.runs"),
      schema: {
        summary: "The latest runs",
        querystring: actingQuery.extend({ limit: pageSize }),
        response: { 200: z.object({ items: z.array(runSchema) }) },
      },
    },
    async ({ view, query: { as, limit } }) => ({
      items: await listRuns(view, { ...actingInRuns(view, as), limit }),
    }),
  );

  api.get(
    "/rp/runs/:id",
    {
      config: reads("rp.read-run"),
      schema: {
        summary: "One run",
        params: byId,
        querystring: actingQuery,
        response: { 200: runSchema },
      },
    },
    (request) => runOf(request, request.params.id, request.query.as),
  );

  api.get(
    "/rp/preview",
    {
      config: reads("rp.preview"),
      schema: {
        summary: "What a run would find now",
        querystring: actingQuery,
        response: { 200: previewSchema },
      },
    },
    ({ view, query }) => previewBatch(view, query),
  );

  api.get(
    "/deadlines",
    {
      config: reads("rp.deadlines"),
      schema: {
        summary: "The answers that are owed and awaited, the most urgent first",
        querystring: actingQuery.extend({
          direction: deadlineSchema.shape.direction.optional(),
          overdue: queryFlag,
          limit: z.coerce.number().int().min(1).optional().describe("By default, all"),
        }),
        response: { 200: z.object({ items: z.array(deadlineSchema) }) },
      },
    },
    async ({ view, query }) => ({ items: await listDeadlines(view, query) }),
  );
}
