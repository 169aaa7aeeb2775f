import { createHmac } from "node:crypto";
import {
  AUDIT_OUTCOMES,
  type AuditOutcome,
  findAuditEntries,
  insertAuditEntry,
  installationSecret,
  settleAuditEntry,
} from "@weibel/ledger";
import { parseAhvNumber } from "@weibel/rules";
import { type Gateway, isExplained } from "@weibel/runtime";
import { z } from "zod";
import { pageOf, pageSchema, pageSize, rowId, shortText } from "../requests/paging.js";

export interface Act {
  actor: string;
  action: string;
}

/** Writes the entry before the act, so that nothing happens unrecorded. Gives what settles it. */
export async function beginAudit({ ledger, clock }: Gateway, act: Act) {
  const at = clock.now();
  const id = await insertAuditEntry(ledger.db, { ...act, at, outcome: "started", subjects: [] });
  return (outcome: AuditOutcome, subjects: string[] = []) =>
    settleAuditEntry(ledger.db, id, { outcome, subjects: [...new Set(subjects)] });
}

/** `work` adds the ids of what it has shown or changed to `subjects`. */
export async function audited<T>(
  gateway: Gateway,
  act: Act,
  work: (subjects: string[]) => Promise<T>,
): Promise<T> {
  const settle = await beginAudit(gateway, act);
  const witness = await gateway.logbook.witness();
  const subjects: string[] = [];
  const result = await work(subjects).catch(async (error: unknown) => {
    await settle(isExplained(error) ? "refused" : "failed", subjects).catch(() => {});
    throw error;
  });
  await settle("done", subjects);
  await witness.confirmAction(act.action);
  return result;
}

/** Stand for people in the trail, which is never pruned and so must hold no AHV number. */
export async function personKeys({ ledger }: Gateway, vns: string[]): Promise<string[]> {
  const secret = await installationSecret(ledger.db);
  return vns.map((vn) => createHmac("sha256", secret).update(vn).digest("hex").slice(0, 32));
}

export const auditQuerySchema = z.object({
  actor: shortText.optional(),
  subject: shortText.optional().describe("Such as message:17, or an AHV number"),
  cursor: rowId.optional(),
  limit: pageSize,
});

export const auditPageSchema = pageSchema(
  z.object({
    id: z.string(),
    at: z.string(),
    actor: z.string(),
    action: z.string(),
    outcome: z.enum(AUDIT_OUTCOMES),
    subjects: z.array(z.string()).describe("The ids of what was shown or changed"),
  }),
);

/** Newest first. */
export async function readAudit(
  gateway: Gateway,
  { actor, subject, cursor, limit }: z.output<typeof auditQuerySchema>,
): Promise<z.output<typeof auditPageSchema>> {
  const vn = subject && parseAhvNumber(subject);
  const entries = await findAuditEntries(gateway.ledger.db, {
    actor,
    subject: vn ? `person:${await personKeys(gateway, [vn])}` : subject,
    before: cursor,
    limit: limit + 1,
  });
  return pageOf(
    entries.map((entry) => ({ ...entry, at: entry.at.toISOString() })),
    limit,
  );
}
