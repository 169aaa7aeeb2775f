import { open } from "node:fs/promises";
import { noteSubjects, queryFlag, scratchPath, sendFile } from "@weibel/http";
import { actingParticipant, shortText, type View } from "@weibel/operations";
import { rpSubjects } from "@weibel/rp";
import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";

export const as = shortText.optional().describe("The participant that acts, if there are several");
export const actingQuery = z.strictObject({ as });
export const changingQuery = actingQuery.extend({ dryRun: queryFlag });
export const reason = z.string().max(2000).describe("Why the books are corrected, for the journal");
export const insurers = shortText
  .transform((ids) => ids.split(/ *, */))
  .optional()
  .describe("Insurers, with commas. Else all with a bagNumber");
export const test = queryFlag.describe("Work on the test deliveries that were received");

/** A run that names no participant is everyone's, which a limited caller may neither start nor see. */
export function actingInRuns({ config, scope }: View, as: string | undefined) {
  return { as: scope ? actingParticipant(config, as, ["rp-agency", "insurer"]).id : as };
}

/** Notes in the audit entry what an operation's result names. */
export async function noted<Result>(
  request: FastifyRequest,
  operation: Promise<Result>,
): Promise<Result> {
  const result = await operation;
  noteSubjects(request, await rpSubjects(request.view, result));
  return result;
}

/** Through a file, so that a slow client holds no transaction and a failure is no short list. */
export async function sendTable(
  reply: FastifyReply,
  name: string,
  fill: (write: (text: string) => Promise<void>) => Promise<unknown>,
) {
  const file = await open(await scratchPath(reply.request), "w+", 0o600);
  try {
    await noted(
      reply.request,
      fill((text) => file.writeFile(text)),
    );
  } catch (error) {
    await file.close();
    throw error;
  }
  const { size } = await file.stat();
  const content = file.createReadStream({ start: 0 });
  return sendFile(reply, { name, size, format: "text/csv; charset=utf-8", content });
}
