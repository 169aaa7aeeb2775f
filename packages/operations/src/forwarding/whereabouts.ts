// Whether a received form is still ours to move: to another office, or to our own application.
import {
  type Db,
  type Form,
  findForm,
  lineKey,
  type StoredMessage,
  triesBeside,
  type Watched,
} from "@weibel/ledger";
import { contactOf, familyOfMessage, outlineOf } from "@weibel/rules";
import { words } from "@weibel/words";
import { type Vouching, whyNotPassOn } from "../receiving/passing-on.js";
import { refusal } from "../requests/refusal.js";

export async function whyNotMove(db: Db, { forwardedIn }: Form, { unconfirmed }: Vouching) {
  const earlier = (await triesBeside(db, forwardedIn)).find((one) => one.packageId === forwardedIn);
  if (!earlier || earlier.cameToNothing) return undefined;
  const isGivenUp = earlier.state === "failed" || earlier.state === "dismissed";
  if (isGivenUp && unconfirmed) return undefined;
  const advice = words.forwardRefusals[isGivenUp ? "mayHaveReached" : "already"];
  return refusal("forward.message", "messageId", advice({ office: earlier.partnerId }));
}

export async function whyNotForward(db: Db, message: StoredMessage, vouching: Vouching) {
  const form = await findForm(db, message.id);
  if (form) return whyNotMove(db, form, vouching);
  return whyNoForm(message) ?? whyNotPassOn(db, message, vouching);
}

/** For a message without a row as a form. A rejected eForm has taken no way yet, and so has none. */
export function whyNoForm({ state, body, partnerId: sender }: StoredMessage) {
  if (state === "rejected" && body && familyOfMessage(body) === "eform") return undefined;
  const contact = Object.values(contactOf(outlineOf(body ?? {}).header) ?? {}).join(", ");
  const { onlyForms, onlyFormsCall } = words.forwardRefusals;
  const advice = contact ? onlyFormsCall({ sender, contact }) : onlyForms({ sender });
  return refusal("forward.type", "header.messageType", advice);
}

/** All that bears on what can be done with a received message. */
export function watchedWith({ id, packageId }: StoredMessage, form: Form | undefined): Watched {
  const lines = [lineKey("rejected", packageId ?? "", undefined)];
  return {
    messageRows: [id],
    wholePackageId: form?.forwardedIn ?? undefined,
    packageIds: [form?.forwardedIn],
    lines,
  };
}

export const changedMeanwhile = () =>
  refusal("forward.message", "messageId", words.forwardRefusals.meanwhile);
