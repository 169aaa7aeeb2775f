import {
  type AttentionKind,
  type Db,
  dismissEventReports,
  findWebhookCall,
  isInScope,
  lastMessageRow,
  lockPackage,
  moveWebhookCall,
  type Package,
  recordEvent,
  resolveRejections,
} from "@weibel/ledger";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import { isUuid } from "../requests/paging.js";
import { notFound, REFUSAL_REASONS, Refusal } from "../requests/refusal.js";
import type { View } from "../requests/view.js";
import { moveSending } from "../sending/move-sending.js";
import { type attentionFilterSchema, listAttention } from "./list.js";
import { awaitOutcomes, outcomeSchema } from "./outcomes.js";
import { reprocessPackage } from "./reprocess.js";
import { isUnconfirmed, resendPackage } from "./resend.js";

export const REMEDIES = ["reprocess", "resend", "dismiss"] as const;
export type Remedy = (typeof REMEDIES)[number];

/** A held form is forwarded or released instead. */
export const remediesFor: Record<AttentionKind, readonly Remedy[]> = {
  quarantined: ["reprocess", "dismiss"],
  rejected: ["reprocess", "dismiss"],
  failed: ["resend", "dismiss"],
  unconfirmed: ["resend", "dismiss"],
  held: [],
  webhook: ["resend", "dismiss"],
  reported: ["dismiss"],
};

export interface RemedyOptions {
  /** Resends also what no receipt has reported as failed. */
  unconfirmed?: boolean | undefined;
  /** For how many seconds `reprocess` waits for the outcomes. */
  wait?: number | undefined;
}

/** Acts on one package or webhook call, under its lock. Throws `Refusal`. */
export async function applyRemedy(
  view: View,
  remedy: Remedy,
  id: string,
  options: RemedyOptions = {},
) {
  if (!isUuid(id)) throw notFound("call");
  await view.ledger.transaction(async (tx) => {
    const record = await lockPackage(tx, id);
    if (!record || !isInScope(view.scope, record.participantId)) {
      return remedyWebhookCall(view, tx, remedy, id);
    }
    if (remedy === "reprocess") return reprocessPackage(view, tx, record);
    if (remedy === "resend") return resendPackage(view, tx, record, options);
    return dismissPackage(view, tx, record);
  });
}

/** Takes it off the list. The original and the history stay. */
async function dismissPackage({ clock }: Gateway, tx: Db, record: Package): Promise<void> {
  const { id, state } = record;
  const at = clock.now();
  if (state === "quarantined" || state === "failed" || (await isUnconfirmed(tx, record))) {
    await moveSending(tx, record, { from: [state], to: "dismissed", at });
    return;
  }
  const change = { from: null, to: "dismissed", event: "dismissed", at } as const;
  if ((await resolveRejections(tx, id, change)) + (await dismissEventReports(tx, id, at)) === 0) {
    throw new Refusal("wrong-state", words.remedyRefusals.nothingWaits);
  }
}

async function remedyWebhookCall({ scope, clock }: View, tx: Db, remedy: Remedy, id: string) {
  const call = await findWebhookCall(tx, id);
  if (!call || !isInScope(scope, call.participantId)) throw notFound("call");
  const at = clock.now();
  const state = remedy === "resend" ? "due" : "dismissed";
  const moved =
    remedy !== "reprocess" &&
    (await moveWebhookCall(tx, id, "failed", { state, attempts: 0, dueAt: at }));
  if (!moved) {
    throw new Refusal("wrong-state", words.remedyRefusals.callNotFailed);
  }
  const { participantId, packageId, deliveryId } = call;
  const type = state === "due" ? "webhook.queued" : "webhook.dismissed";
  await recordEvent(tx, { at, type, participantId, packageId, detail: { deliveryId } });
}

export const bulkResultSchema = z.object({
  ok: z.boolean().describe("Nothing was refused"),
  done: z.array(z.string()),
  refused: z.array(
    z.object({ id: z.string(), reason: z.enum(REFUSAL_REASONS), detail: z.string() }),
  ),
  outcomes: z.array(outcomeSchema).optional().describe("What `reprocess` has made of each"),
});

export type BulkResult = z.output<typeof bulkResultSchema>;

export type Selection = { ids: string[] } | z.output<typeof attentionFilterSchema>;

/** Each item stands alone: one that is refused does not stop the others. */
export async function applyRemedies(
  view: View,
  remedy: Remedy,
  selection: Selection,
  options: RemedyOptions = {},
): Promise<BulkResult> {
  if ("kind" in selection && !remediesFor[selection.kind].includes(remedy)) {
    throw new Refusal("invalid", words.remedyRefusals.notForKind({ remedy, kind: selection.kind }));
  }
  const afterRow = await lastMessageRow(view.ledger.db);
  const done: string[] = [];
  const refused: BulkResult["refused"] = [];
  for (const id of await selectedIds(view, selection)) {
    try {
      await applyRemedy(view, remedy, id, options);
      done.push(id);
    } catch (error) {
      if (!(error instanceof Refusal) || error.reason === "refused") throw error;
      refused.push({ id, reason: error.reason, detail: error.message });
    }
  }
  const result = { ok: refused.length === 0, done, refused };
  if (remedy !== "reprocess") return result;
  return { ...result, outcomes: await awaitOutcomes(view, done, afterRow, options.wait) };
}

/** Fixed before the first is touched, and oldest first, which is the order in which they came. */
async function selectedIds(view: View, selection: Selection): Promise<Iterable<string>> {
  if ("ids" in selection) return new Set(selection.ids);
  const { items } = await listAttention(view, { ...selection, limit: Number.MAX_SAFE_INTEGER - 1 });
  return items.map(({ id }) => id).reverse();
}

/** Like `applyRemedy` with `reprocess`, and says what has become of the package. */
export async function reprocessOne(view: View, id: string, wait?: number) {
  const afterRow = await lastMessageRow(view.ledger.db);
  await applyRemedy(view, "reprocess", id);
  const [outcome] = await awaitOutcomes(view, [id], afterRow, wait);
  return outcome;
}
