import type { Scope } from "@weibel/ledger";
import { allParticipantsOf, type Gateway } from "@weibel/runtime";

/** An installation as one caller sees it. A plain gateway is the view of everything. */
export interface View extends Gateway {
  scope?: Scope;
  /** Who is asking, as the audit trail names them. */
  actor?: string;
  /** The moment at which they saw what they act on. Without it, they act on what there is now. */
  seen?: string | undefined;
}

export function actingAs(view: View, actor: string): View {
  return { ...view, actor, ledger: view.ledger.as(actor) };
}

/** `anna` for `token:anna` and `user:anna`. */
export const nameOfActor = (actor: string) => actor.replace(/^(token|user):/, "");

/** The other participants vanish from `participants` too, so no operation can act as one of them. */
export function viewOf(gateway: Gateway, scope: Scope): View {
  if (scope === undefined) return gateway;
  const participants = gateway.config.participants.filter(({ id }) => scope.includes(id));
  const allParticipants = allParticipantsOf(gateway.config);
  return { ...gateway, config: { ...gateway.config, participants, allParticipants }, scope };
}
