import { closeReactions, openReactions, REACTION_KINDS, type Reaction } from "@weibel/ledger";
import { decreeRejectReasons, mutationReasons, stopRejectReasons } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { refusal } from "../refusal.js";
import { type Acting, actingBook, inBook } from "./books.js";

export const reactionSchema = z.object({
  id: z.string(),
  kind: z.enum(REACTION_KINDS),
  since: z.string(),
  partnerId: z.string(),
  messageId: z.string(),
  vn: z.string(),
  decreeId: z.string().nullable(),
  explanation: z.string(),
  detail: z
    .record(z.string(), z.string().optional())
    .describe("The reason's code, and what came with it"),
});

export type ReactionJson = z.output<typeof reactionSchema>;

export interface ReactionQuery extends Acting {
  after?: string | undefined;
  limit?: number | undefined;
}

const isId = (text: string) => /^\d{1,18}$/.test(text);
const unknown = () => refusal("rp.not-found", "id", "Give ids that weibel rp reactions lists.");

/** Rejections and mutations that the agency has not reacted to, oldest first. */
export async function listReactions(
  gateway: Gateway,
  query: ReactionQuery = {},
): Promise<ReactionJson[]> {
  const { after = "0", limit = 1000 } = query;
  if (!isId(after)) throw unknown();
  const book = await actingBook(gateway, query, ["rp-agency"]);
  return (await openReactions(gateway.ledger.db, book, after, limit)).map(reactionJson);
}

/** For those that need no new decree or stop. */
export async function dismissReactions(gateway: Gateway, request: Acting & { ids: string[] }) {
  const book = await actingBook(gateway, request, ["rp-agency"]);
  if (!request.ids.every(isId)) throw unknown();
  return inBook(gateway, book, {}, async (tx) => {
    const closed = await closeReactions(tx, book, request.ids, gateway.clock.now());
    if (closed.length < new Set(request.ids).size) throw unknown();
    return closed.map(reactionJson);
  });
}

const reasons = {
  "decree-rejected": decreeRejectReasons,
  "stop-rejected": stopRejectReasons,
  mutation: mutationReasons,
};

const withoutReason = {
  "unmatched-answer": "This answers no request that is open",
  "cover-ends": "The decree is confirmed, but the cover ends before it does",
};

function reactionJson(reaction: Reaction): ReactionJson {
  const { id, kind, createdAt, partnerId, messageId, vn, decreeId, detail } = reaction;
  const explanation =
    kind === "unmatched-answer" || kind === "cover-ends"
      ? withoutReason[kind]
      : (reasons[kind][detail.reason ?? ""] ?? "No reason that is in use was given");
  return {
    id,
    kind,
    since: createdAt.toISOString(),
    partnerId,
    messageId,
    vn,
    decreeId,
    explanation,
    detail,
  };
}
