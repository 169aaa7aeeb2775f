// A rejected message can be passed on all the same: released to the application or, if it is a
// form, forwarded. That must happen once, however many copies of it there are.

import {
  type Db,
  goodCopyOf,
  lendClaim,
  lockUntilCommit,
  resolveRejections,
  type StoredMessage,
} from "@weibel/ledger";
import { outlineOf, typeOfMessage } from "@weibel/rules";
import { type Text, words } from "@weibel/words";
import { refusal } from "../requests/refusal.js";
import { claimOf } from "./claim.js";

export interface Vouching {
  /** An earlier sending may have arrived, and the recipient says that it has not. */
  unconfirmed?: boolean | undefined;
  /** A good copy has been passed on, and this one is to be as well. */
  repeat?: boolean | undefined;
}

export async function whyNotPassOn(db: Db, rejected: StoredMessage, { repeat }: Vouching) {
  const { id, resolution, body, digest } = rejected;
  const refuse = (advice: Text) => refusal("release.message", "messageId", advice);
  if (!body) return refuse(words.refusals.contentPruned);
  if (resolution && resolution !== "dismissed" && resolution !== "superseded") {
    return refuse(words.remedyRefusals[resolution]);
  }
  const copy = await goodCopyOf(db, id);
  if (copy?.digest === digest) return refuse(words.remedyRefusals.twin({ id: copy.id }));
  if (!copy || repeat) return undefined;
  return refuse(
    words.remedyRefusals.wouldRepeat({ id: copy.id, at: copy.createdAt.toISOString() }),
  );
}

/** Two equal copies lie in two packages, so the lock on one does not keep the other back. */
export const lockRejections = (tx: Db, participantId: string) =>
  lockUntilCommit(tx, `release ${participantId}`);

/** Call it with its package and the rejections locked. */
export async function passOn(
  tx: Db,
  rejected: StoredMessage,
  how: "released" | "forwarded",
  at: Date,
) {
  const { id, packageId, participantId, partnerId, resolution: from, body: message } = rejected;
  const change = { from, to: how, event: how, at, rows: [id] };
  // A good copy may have come just now.
  if (!packageId || !message || (await resolveRejections(tx, packageId, change)) === 0) {
    throw refusal("release.message", "messageId", words.remedyRefusals.overtaken);
  }
  const checked = { type: typeOfMessage(message), outline: outlineOf(message), message };
  const claim = claimOf(participantId, partnerId, checked);
  if (claim) await lendClaim(tx, id, claim);
}
