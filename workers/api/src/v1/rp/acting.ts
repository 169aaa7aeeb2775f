import { noteSubjects, queryFlag } from "@weibel/http";
import { actingParticipant, shortText, type View } from "@weibel/operations";
import { RP_ROLES, rpSubjects } from "@weibel/rp";
import type { FastifyRequest } from "fastify";
import { z } from "zod";

export const actingQuery = z.strictObject({
  as: shortText.optional().describe("The participant that acts, if there are several"),
});
export const test = queryFlag.describe("Work on the test deliveries that were received");

/** A run that names no participant is everyone's, which a limited caller may neither start nor see. */
export function actingInRuns({ config, scope }: View, as: string | undefined) {
  return { as: scope ? actingParticipant(config, as, RP_ROLES).id : as };
}

/** Notes in the audit entry what a result names. */
export async function noted<Result>(
  request: FastifyRequest,
  query: Result | Promise<Result>,
): Promise<Result> {
  const result = await query;
  noteSubjects(request, await rpSubjects(request.view, result));
  return result;
}
