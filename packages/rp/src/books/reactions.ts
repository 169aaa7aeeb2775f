import {
  closeReactions,
  type Db,
  lineKey,
  openReactions,
  REACTION_KINDS,
  type Reaction,
  type RpRole,
} from "@weibel/ledger";
import {
  findLine,
  noteDismissal,
  participantsFor,
  refusal,
  requireSeen,
  type View,
} from "@weibel/operations";
import { decreeRejectReasons, mutationReasons, stopRejectReasons } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import { subjectsOfMessages } from "../queries/people.js";
import { type Acting, actingBook, inBook } from "./books.js";

export const reactionSchema = z.object({
  id: z.string(),
  kind: z.enum(REACTION_KINDS),
  since: z.string(),
  partnerId: z.string(),
  messageId: z.string(),
  messageRef: z.string().describe("The ledger's own id of that message"),
  vn: z.string(),
  name: z.string(),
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
const unknown = () => refusal("rp.not-found", "id", words.rpCorrections.unknownReactions);

/** Where an agency and an insurer share an installation, it is the agency that acts without `as`. */
function rolesWithReactions({ config }: Gateway, { as }: Acting): RpRole[] {
  const hasAgency = participantsFor(config, as).some(({ roles }) => roles.includes("rp-agency"));
  return [hasAgency ? "rp-agency" : "insurer"];
}

/** What nobody has reacted to, oldest first. */
export async function listReactions(
  gateway: Gateway,
  query: ReactionQuery = {},
): Promise<ReactionJson[]> {
  const { after = "0", limit = 1000 } = query;
  if (!isId(after)) throw unknown();
  const book = await actingBook(gateway, query, rolesWithReactions(gateway, query));
  const { db } = gateway.ledger;
  return withNames(db, await openReactions(db, book, after, limit));
}

/** For those that need no new decree or stop. */
export async function dismissReactions(gateway: View, request: Acting & { ids: string[] }) {
  const book = await actingBook(gateway, request, rolesWithReactions(gateway, request));
  if (!request.ids.every(isId)) throw unknown();
  return inBook(gateway, book, {}, async (tx) => {
    const keys = request.ids.map((id) => lineKey("reaction", id, gateway.scope));
    await requireSeen(gateway, tx, { lines: keys });
    const lines = await Promise.all(request.ids.map((id) => findLine(gateway, tx, "reaction", id)));
    const closed = await closeReactions(tx, book, request.ids, gateway.clock.now());
    if (closed.length < new Set(request.ids).size) throw unknown();
    for (const line of lines) if (line) await noteDismissal(gateway, tx, line, {});
    return withNames(tx, closed);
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
  "not-sent": "Its bundle has failed and was dismissed, so it counts no more. Issue it anew",
  "premium-unknown":
    "The decree is capped at a premium that the register lacks. Import that, or answer it yourself",
  "canton-unknown":
    "Reason 6 must name the canton that has these months. List that agency under partners with its canton, or answer it yourself",
};

async function withNames(db: Db, reactions: Reaction[]): Promise<ReactionJson[]> {
  const subjects = await subjectsOfMessages(
    db,
    reactions.map(({ messageRow }) => messageRow),
  );
  return reactions.map((reaction) =>
    reactionJson(reaction, subjects.get(reaction.messageRow)?.name ?? ""),
  );
}

function reactionJson(reaction: Reaction, name: string): ReactionJson {
  const { id, kind, createdAt, partnerId, messageId, vn, decreeId, detail } = reaction;
  const explanation =
    kind === "decree-rejected" || kind === "stop-rejected" || kind === "mutation"
      ? (reasons[kind][detail.reason ?? ""] ?? "No reason that is in use was given")
      : withoutReason[kind];
  return {
    id,
    kind,
    since: createdAt.toISOString(),
    partnerId,
    messageId,
    messageRef: reaction.messageRow,
    vn,
    name,
    decreeId,
    explanation: detail.liftedEnd
      ? "The end that was reported does not hold, and the cover goes on"
      : explanation,
    detail,
  };
}
