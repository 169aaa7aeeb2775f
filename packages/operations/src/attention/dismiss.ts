// Dismissing takes a line off the list and changes nothing else, so it can be undone.
import {
  type Db,
  dismissBrokenCopies,
  findAttention,
  markEventReports,
  type Package,
  resolveRejections,
  saveLineState,
  supersedeRejections,
} from "@weibel/ledger";
import { isPremiumReduction } from "@weibel/rules";
import { words } from "@weibel/words";
import { refuseFor } from "../requests/acting.js";
import { Refusal } from "../requests/refusal.js";
import type { View } from "../requests/view.js";
import { moveSending } from "../sending/move-sending.js";
import { reviewSending } from "../sending/review-sending.js";
import { keyed, type LinePlace, recordLineChange } from "../work-list/line-history.js";

/** The kinds whose line goes with the state of its package. */
const OF_THE_STATE = ["quarantined", "failed", "unconfirmed"] as const;
const KINDS = [...OF_THE_STATE, "rejected", "reported"] as const;

export interface Dismissing {
  /** Only the package's line of this kind. By default, all of its lines. */
  kind?: string | undefined;
  note?: string | undefined;
  /** Shared by all that is dismissed at once, so that it can be undone at once. */
  dismissal?: string | undefined;
}

async function linesOf(tx: Db, packageId: string, only: string | undefined) {
  const kinds = KINDS.filter((kind) => (only ?? kind) === kind);
  return (await Promise.all(kinds.map((kind) => findAttention(tx, { kind, packageId })))).flat();
}

export async function dismissPackage(view: View, tx: Db, record: Package, options: Dismissing) {
  const { id, state } = record;
  const at = view.clock.now();
  const lines = await linesOf(tx, id, options.kind);
  if (lines.length === 0) throw new Refusal("wrong-state", words.remedyRefusals.nothingWaits);
  const sendings: (string | null)[] = [];
  for (const line of lines) {
    if (line.kind === "rejected") {
      await resolveRejections(tx, id, { from: null, to: "dismissed", event: "dismissed", at });
    } else if (line.kind === "reported") {
      sendings.push(...(await markEventReports(tx, { packageId: id }, "dismissed", at)));
    } else {
      await moveSending(tx, record, { from: [state], to: "dismissed", dismissedFrom: state, at });
    }
    await noteDismissal(view, tx, line, options);
  }
  await review(tx, record, sendings, at);
}

export async function reopenPackage(view: View, tx: Db, record: Package, { kind }: Dismissing) {
  const { id, dismissedFrom } = record;
  const at = view.clock.now();
  refuseFor(whyNotReopen(view, record));
  const means = (one: string) => (kind ?? one) === one;
  const change = { from: "dismissed", to: null, event: "reopened", at } as const;
  const hasMoved =
    dismissedFrom !== null &&
    OF_THE_STATE.some(means) &&
    (await moveSending(tx, record, {
      from: ["dismissed"],
      to: dismissedFrom,
      event: "reopened",
      at,
    }));
  const rejections = means("rejected") ? await resolveRejections(tx, id, change) : 0;
  const sendings = means("reported")
    ? await markEventReports(tx, { packageId: id }, "reopened", at)
    : [];
  if (!hasMoved && rejections + sendings.length === 0) {
    const { overtaken, notDismissed } = words.remedyRefusals;
    throw new Refusal("wrong-state", record.state === "dismissed" ? overtaken : notDismissed);
  }
  await review(tx, record, sendings, at);
  await supersedeRejections(tx, { packageId: id, at });
  await dismissBrokenCopies(tx, (work) => work(tx), id, at);
  const lines = await linesOf(tx, id, hasMoved ? undefined : kind);
  if (lines.length === 0) throw new Refusal("wrong-state", words.remedyRefusals.overtaken);
  for (const line of lines) await saveLineState(tx, keyed(view, line), NOT_DISMISSED);
}

export function whyNotReopen({ config }: View, { prunedAt, dismissedFrom, messageType }: Package) {
  if (prunedAt) return new Refusal("pruned", words.refusals.filesPruned);
  const isBooked = config.rp.books && dismissedFrom === "failed" && isPremiumReduction(messageType);
  return isBooked ? new Refusal("wrong-state", words.remedyRefusals.bundleGivenUp) : undefined;
}

async function review(tx: Db, { id, direction }: Package, sendings: (string | null)[], at: Date) {
  for (const sending of new Set([direction === "out" ? id : null, ...sendings])) {
    if (sending) await reviewSending(tx, sending, at);
  }
}

export const NOT_DISMISSED = { dismissedAt: null, dismissedBy: null, dismissal: null };

/** Keeps the line among those that were lately dismissed, and the clerk's note in its history. */
export async function noteDismissal(
  view: View,
  tx: Db,
  line: LinePlace,
  { note, dismissal }: Dismissing,
) {
  const dismissed = { dismissedAt: view.clock.now(), dismissedBy: view.actor ?? null };
  await saveLineState(tx, keyed(view, line), { ...dismissed, dismissal: dismissal ?? null });
  // A reaction has no other event.
  if (note || line.kind === "reaction")
    await recordLineChange(view, tx, line, "dismissed", { note });
}
