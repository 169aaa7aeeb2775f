import { acts, note, queryFlag, type Routes, readAndNoteWorkList, reveals } from "@weibel/http";
import {
  applyRemedies,
  attentionKind,
  REMEDIES,
  shortText,
  type View,
  workKind,
  workListQuerySchema,
} from "@weibel/operations";
import { z } from "zod";
import { sendPage } from "../page.js";
import { timelineLinks } from "../timeline-link.js";
import { KindPage, WorkListPage } from "./attention-page.js";
import { outcomeQuery } from "./controls.js";

const params = z.object({ kind: attentionKind });

/** A form sends one ticked box as text, and several as a list. */
export const ticked = z.union([shortText.transform((id) => [id]), z.array(shortText)]).default([]);

async function contextOf(view: View) {
  return { now: view.clock.now(), timelineLink: await timelineLinks(view) };
}

export function addAttention(site: Routes): void {
  const config = reveals("attention.work-list");

  site.get("/attention", { config }, async (request, reply) => {
    const { groups } = await readAndNoteWorkList(request, { limit: 10 });
    return sendPage(
      reply,
      <WorkListPage groups={groups} lookups={await contextOf(request.view)} />,
    );
  });

  site.get(
    "/attention/:kind",
    {
      config,
      schema: {
        params: z.object({ kind: workKind }),
        querystring: workListQuerySchema.pick({ reason: true, cursor: true }),
      },
    },
    async (request, reply) => {
      const query = { ...request.query, ...request.params, limit: 50 };
      const { groups } = await readAndNoteWorkList(request, query);
      const lookups = await contextOf(request.view);
      return sendPage(
        reply,
        <KindPage kind={query.kind} reason={query.reason} group={groups[0]} lookups={lookups} />,
      );
    },
  );

  for (const remedy of REMEDIES) {
    site.post(
      `/attention/:kind/${remedy}`,
      {
        config: acts(`attention.${remedy}`),
        schema: {
          params,
          body: z.object({
            ids: ticked,
            all: queryFlag,
            reason: shortText.optional(),
            unconfirmed: queryFlag,
          }),
        },
      },
      async (request, reply) => {
        const { kind } = request.params;
        const { ids, all, reason, unconfirmed } = request.body;
        const selection = all ? { kind, reason } : { ids };
        const result = await applyRemedies(request.view, remedy, selection, { unconfirmed });
        note(request, "package", result.done);
        return reply.redirect(
          `/attention/${kind}?${new URLSearchParams(outcomeQuery(result))}`,
          303,
        );
      },
    );
  }
}
