import type { Scope } from "@weibel/ledger";
import type { Gateway } from "@weibel/runtime";

/** An installation as one caller sees it. A plain gateway is the view of everything. */
export interface View extends Gateway {
  scope?: Scope;
}

/** The other participants vanish from the config too, so no operation can act as one of them. */
export function viewOf(gateway: Gateway, scope: Scope): View {
  if (scope === undefined) return gateway;
  const participants = gateway.config.participants.filter(({ id }) => scope.includes(id));
  return { ...gateway, config: { ...gateway.config, participants }, scope };
}
