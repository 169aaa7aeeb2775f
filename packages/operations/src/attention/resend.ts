import {
  addWork,
  type Db,
  findAttention,
  insertTransmission,
  newId,
  type Package,
  transmissionsOf,
  triesBeside,
} from "@weibel/ledger";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import type { Vouching } from "../receiving/passing-on.js";
import { refuseFor } from "../requests/acting.js";
import { Refusal } from "../requests/refusal.js";
import { moveSending } from "../sending/move-sending.js";
import { reviewSending } from "../sending/review-sending.js";

export async function whyNotResend(db: Db, { id, state }: Package, { unconfirmed }: Vouching) {
  const replacedBy = (await triesBeside(db, id)).find(
    (one) => one.packageId === id && one.replacedBy,
  )?.replacedBy;
  if (replacedBy)
    return new Refusal("wrong-state", words.remedyRefusals.replaced({ id: replacedBy }));
  if (state === "failed") return undefined;
  const [line] = await findAttention(db, { kind: "unconfirmed", packageId: id });
  if (!line) return new Refusal("wrong-state", words.remedyRefusals.notFailed);
  return unconfirmed ? undefined : new Refusal("may-have-arrived", words.remedyRefusals.mayArrive);
}

/** Sends the same payload under a new envelope, with a full set of attempts. */
export async function resendPackage(
  { config, clock }: Gateway,
  tx: Db,
  record: Package,
  vouching: Vouching,
) {
  const { id, state, traceparent } = record;
  refuseFor(await whyNotResend(tx, record, vouching));
  await insertTransmission(tx, {
    envelopeId: newId(),
    packageId: id,
    attempt: (await transmissionsOf(tx, id)).length + 1,
    attemptsLeft: config.sending.attempts - 1,
    dueAt: null,
  });
  const detail = { reason: "resend" };
  await moveSending(tx, record, { from: [state], to: "queued", at: clock.now(), detail });
  await reviewSending(tx, id, clock.now());
  await addWork(tx, { queue: "dispatch", subject: id, traceparent });
}
