// Several clerks work on one list, each from a page that may be hours old. So an action takes its
// locks, and only then asks whether anything has happened that its caller has not seen.

import { changeSince, type Db, type HistoryEvent, hasLostRace, type Watched } from "@weibel/ledger";
import { words } from "@weibel/words";
import { Refusal } from "./refusal.js";
import { nameOfActor, type View } from "./view.js";

export { currentMoment, MOMENT } from "@weibel/ledger";

/** What the caller saw is no longer so. */
export class StaleRefusal extends Refusal {
  readonly actor: string | null;

  constructor({ type, actor, at }: HistoryEvent) {
    const change = { what: type, at: at.toISOString() };
    const { changed, changedBy } = words.remedyRefusals;
    super("stale", actor ? changedBy({ ...change, who: nameOfActor(actor) }) : changed(change));
    this.actor = actor;
  }
}

export async function requireSeen({ seen }: View, tx: Db, watched: Watched): Promise<void> {
  const change = seen && (await changeSince(tx, seen, watched));
  if (change) throw new StaleRefusal(change);
}

/** An action's transaction. If it loses a race it runs once more, and is then refused for its true reason. */
export function inAction<T>({ ledger }: View, work: (tx: Db) => Promise<T>): Promise<T> {
  return ledger.transaction(work).catch((error: unknown) => {
    if (!hasLostRace(error)) throw error;
    return ledger.transaction(work);
  });
}

/** For an action's objection, which is also what keeps it from being offered. */
export function refuseFor(objection: Refusal | undefined): void {
  if (objection) throw objection;
}
