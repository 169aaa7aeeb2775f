import { type BulkResult, outcomeSchema, type View } from "@weibel/operations";
import { textSchema } from "@weibel/rules";
import type { Text } from "@weibel/words";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { seal, unseal } from "../sealed-text.js";

// What an action has done travels to the next page in its URL. A refusal names a colleague, so
// its words are encrypted.

export const REPROCESSED = outcomeSchema.shape.outcome.options;
const PARAMETERS = ["done", "refused", "why", "undo", ...REPROCESSED];
const MOST_REFUSALS = 5;

export async function outcomeQuery(view: View, { done, refused, outcomes = [] }: BulkResult) {
  const became = REPROCESSED.map((kind) => [
    kind,
    outcomes.filter(({ outcome }) => outcome === kind).length,
  ]);
  const counts = [["refused", refused.length], ...became].filter(([, count]) => count);
  const why =
    refused.length > 0 &&
    (await sealRefusals(
      view,
      refused.map(({ text }) => text),
    ));
  return { done: String(done.length), ...Object.fromEntries(counts), ...(why && { why }) };
}

export function sealRefusals(view: View, texts: Text[]): Promise<string> {
  const different = new Set(texts.map((text) => JSON.stringify(text)));
  return seal(view, `[${[...different].slice(0, MOST_REFUSALS)}]`);
}

/** From the URL, since a route's own schema drops what it does not name. */
export const parameterOf = (url: string, name: string) =>
  new URLSearchParams(url.split("?")[1]).get(name);

export async function refusalsIn({ url, view, identity }: FastifyRequest): Promise<Text[]> {
  const why = identity && parameterOf(url, "why");
  if (typeof why !== "string") return [];
  // A link that is cut off loses its notice, and still shows its page.
  const texts = await unseal(view, why)
    .then(JSON.parse)
    .catch(() => []);
  return z.array(textSchema).catch([]).parse(texts);
}

/** A path of ours, with this outcome in place of any earlier one. */
export function withOutcome(path: string, outcome: Record<string, string>): string {
  const { pathname, searchParams } = new URL(path, "http://weibel");
  for (const name of PARAMETERS) searchParams.delete(name);
  return `${pathname.replace(/^\/+/, "/")}?${new URLSearchParams([...searchParams, ...Object.entries(outcome)])}`;
}
