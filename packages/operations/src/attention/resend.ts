import {
  addWork,
  type Db,
  insertTransmission,
  newId,
  type Package,
  transmissionsOf,
} from "@weibel/ledger";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { reviewCasesOf } from "../cases/threading.js";
import { Refusal } from "../requests/refusal.js";
import { moveSending } from "../sending/move-sending.js";

/** Whether the final receipt for a sending is overdue, or sedex has warned that it will expire. */
export async function isUnconfirmed(tx: Db, { id, state }: Package): Promise<boolean> {
  const flags = (await transmissionsOf(tx, id)).at(-1)?.flags ?? [];
  return state === "sent" && flags.length > 0;
}

/** Sends the same payload under a new envelope, with a full set of attempts. */
export async function resendPackage(
  { config, clock }: Gateway,
  tx: Db,
  record: Package,
  { unconfirmed = false }: { unconfirmed?: boolean | undefined },
): Promise<void> {
  const { id, state, traceparent } = record;
  if (state !== "failed" && !(await isUnconfirmed(tx, record))) {
    throw new Refusal("wrong-state", words.remedyRefusals.notFailed);
  }
  if (state !== "failed" && !unconfirmed) {
    throw new Refusal("may-have-arrived", words.remedyRefusals.mayArrive);
  }
  await insertTransmission(tx, {
    envelopeId: newId(),
    packageId: id,
    attempt: (await transmissionsOf(tx, id)).length + 1,
    attemptsLeft: config.sending.attempts - 1,
    dueAt: null,
  });
  const detail = { reason: "resend" };
  await moveSending(tx, record, { from: [state], to: "queued", at: clock.now(), detail });
  await reviewCasesOf(tx, id, clock.now());
  await addWork(tx, { queue: "dispatch", subject: id, traceparent });
}
