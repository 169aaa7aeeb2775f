import { acts, note, type Routes, readAndNoteWorkList, reads, reveals } from "@weibel/http";
import {
  applyRemedies,
  attentionFilterSchema,
  attentionPageSchema,
  attentionQuerySchema,
  bulkResultSchema,
  listAttention,
  REMEDIES,
  type Remedy,
  shortText,
  waitSeconds,
  workListQuerySchema,
  workListSchema,
} from "@weibel/operations";
import { z } from "zod";

export const remedySummaries: Record<Remedy, string> = {
  reprocess: "Check again what is quarantined or rejected",
  resend: "Send again what has failed",
  dismiss: "Take it off the list of what needs a person",
};

export const unconfirmed = z
  .boolean()
  .optional()
  .describe("Resend also what no receipt has reported as failed, and so may still arrive");

export const wait = waitSeconds.describe(
  "For how many seconds reprocess waits for the outcome. By default, 10",
);

const selection = z.union(
  [
    z.strictObject({ ids: z.array(shortText).min(1), unconfirmed, wait }),
    attentionFilterSchema.extend({ unconfirmed, wait }).strict(),
  ],
  "must have either ids, or a kind with any of reason and partnerId",
);

export function addAttention(api: Routes): void {
  api.get(
    "/attention",
    {
      config: reads("attention.list"),
      schema: {
        summary: "What waits for a person, newest first",
        querystring: attentionQuerySchema.strict(),
        response: { 200: attentionPageSchema },
      },
    },
    ({ view, query }) => listAttention(view, query),
  );

  api.get(
    "/attention/work-list",
    {
      config: reveals("attention.work-list"),
      schema: {
        summary: "Everything that waits for a person, with whom it is about and the next step",
        querystring: workListQuerySchema.strict(),
        response: { 200: workListSchema },
      },
    },
    (request) => readAndNoteWorkList(request, request.query),
  );

  for (const remedy of REMEDIES) {
    api.post(
      `/attention/${remedy}`,
      {
        config: acts(`attention.${remedy}`),
        schema: {
          summary: `${remedySummaries[remedy]}, in bulk`,
          body: selection,
          response: { 200: bulkResultSchema },
        },
      },
      async (request) => {
        const { unconfirmed, wait, ...selected } = request.body;
        const result = await applyRemedies(request.view, remedy, selected, { unconfirmed, wait });
        note(request, "package", result.done);
        return result;
      },
    );
  }
}
