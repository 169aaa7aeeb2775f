import type { Caller } from "@weibel/operations";
import { type Text, words } from "@weibel/words";

/** What a route asks of its caller. One that has no policy is for operators of everything. */
export interface Policy {
  /** As the audit trail has it. */
  name: string;
  role: "anyone" | Caller["role"];
  /** It concerns the whole installation, so a caller who is limited to participants is refused. */
  unlimited?: boolean;
  audited: boolean;
}

declare module "fastify" {
  interface FastifyContextConfig {
    policy?: Policy;
  }
}

export const STRICTEST: Policy = {
  name: "other",
  role: "operator",
  unlimited: true,
  audited: true,
};

const configOf = (policy: Omit<Policy, "name">) => (name: string) => ({
  policy: { name, ...policy },
});

/** Only what is needed to log in. */
export const open = configOf({ role: "anyone", audited: false });
/** Changes nothing, and shows no person. */
export const reads = configOf({ role: "reader", audited: false });
/** Shows personal data. */
export const reveals = configOf({ role: "reader", audited: true });
export const acts = configOf({ role: "operator", audited: true });
export const administers = configOf({ role: "operator", unlimited: true, audited: true });

/** Gives the reason, if the caller may not. */
export function objection({ role, unlimited }: Policy, caller: Caller): Text | undefined {
  if (role === "operator" && caller.role !== "operator") return words.refusals.needsOperator;
  if (unlimited && caller.scope) return words.refusals.needsAll;
  return undefined;
}
