import { setTimeout as sleep } from "node:timers/promises";
import { findAttention, recheckedMessages, subjectsWithWork } from "@weibel/ledger";
import { type Gateway, SECOND } from "@weibel/runtime";
import { z } from "zod";

const count = z.number().int();

export const outcomeSchema = z.object({
  id: z.string(),
  outcome: z
    .enum(["accepted", "partly-accepted", "duplicate", "rejected", "quarantined", "pending"])
    .describe("`pending`: no worker has finished with it yet"),
  accepted: count,
  duplicate: count,
  rejected: count.describe("Those of its messages that still are"),
  rules: z.array(z.string()).describe("Why it is still rejected or quarantined"),
});

export type ReprocessOutcome = z.output<typeof outcomeSchema>;

export const DEFAULT_WAIT = 10;
export const waitSeconds = z.coerce.number().min(0).max(600).optional();

const POLL = 100;

/** What the validate worker makes of packages that were handed to it when `afterRow` was the last message. */
export async function awaitOutcomes(
  gateway: Gateway,
  packageIds: string[],
  afterRow: string,
  seconds = DEFAULT_WAIT,
) {
  const deadline = performance.now() + seconds * SECOND;
  const stillPending = () => subjectsWithWork(gateway.ledger.db, "validate", packageIds);
  let pending = await stillPending();
  while (pending.size > 0 && performance.now() < deadline)
    pending = await sleep(POLL).then(stillPending);
  const outcomes: ReprocessOutcome[] = [];
  for (const id of packageIds) {
    const nothing = { accepted: 0, duplicate: 0, rejected: 0, rules: [] };
    outcomes.push(
      pending.has(id)
        ? { id, outcome: "pending", ...nothing }
        : await outcomeOf(gateway, id, afterRow),
    );
  }
  return outcomes;
}

async function outcomeOf(
  { ledger: { db } }: Gateway,
  id: string,
  afterRow: string,
): Promise<ReprocessOutcome> {
  const [[quarantine], [rejection], countOf] = await Promise.all([
    findAttention(db, { kind: "quarantined", packageId: id, limit: 1 }),
    findAttention(db, { kind: "rejected", packageId: id, limit: 1 }),
    recheckedMessages(db, id, afterRow),
  ]);
  const counts = {
    accepted: countOf("accepted"),
    duplicate: countOf("duplicate"),
    rejected: rejection?.messages ?? 0,
  };
  const rules = (quarantine ?? rejection)?.reasons ?? [];
  const outcome = quarantine
    ? "quarantined"
    : counts.accepted > 0
      ? rejection
        ? "partly-accepted"
        : "accepted"
      : rejection
        ? "rejected"
        : "duplicate";
  return { id, outcome, ...counts, rules };
}
