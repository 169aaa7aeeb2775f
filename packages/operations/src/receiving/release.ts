import {
  acceptForInformation,
  type Db,
  findByMessageId,
  findForm,
  findMessage,
  lockPackage,
  lockUntilCommit,
  moveForm,
  planDeliveryOf,
  recordEvent,
  resolveRejections,
  type StoredMessage,
} from "@weibel/ledger";
import { familyOfMessage, outlineOf } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import type { Text } from "@weibel/words";
import { words } from "@weibel/words";
import { refusal } from "../requests/refusal.js";
import { takeUp } from "./take-up.js";

/** Delivers a held form or a rejected message after all. Throws `Refusal`. */
export async function release(
  { ledger, clock }: Gateway,
  { id, packageId }: StoredMessage,
): Promise<void> {
  await ledger.transaction(async (tx) => {
    const at = clock.now();
    const record = packageId ? await lockPackage(tx, packageId) : undefined;
    const message = await findMessage(tx, id);
    if (!record || !message)
      throw refusal("release.message", "messageId", words.remedyRefusals.notReceived);
    const wasRejected = message.state === "rejected";
    if (wasRejected) await accept(tx, message, record.id, at);
    const form = await findForm(tx, id);
    if (!wasRejected && form?.state !== "held") {
      // The id that this refusal has always had for a form.
      throw refusal(
        form ? "forward.message" : "release.message",
        "messageId",
        form ? words.remedyRefusals.notHeld : words.remedyRefusals.notWithheld,
      );
    }
    if (form && !(await moveForm(tx, form, { state: "delivered", changedAt: at }))) {
      throw refusal("forward.message", "messageId", words.remedyRefusals.notHeld);
    }
    await planDeliveryOf(tx, [message], at, record.traceparent);
    if (wasRejected) return;
    await recordEvent(tx, {
      at,
      type: "form.released",
      participantId: message.participantId,
      packageId,
      messageRow: id,
    });
  });
}

async function accept(tx: Db, rejected: StoredMessage, packageId: string, at: Date) {
  const { id: row, participantId, partnerId, body: message } = rejected;
  await requireUnsettled(tx, rejected);
  const change = { from: rejected.resolution, to: "released", event: "released", at } as const;
  await resolveRejections(tx, packageId, { ...change, rows: [row] });
  // It takes no claim on its id, so that the sender's corrected copy still gets through.
  await acceptForInformation(tx, row);
  if (!message) return;
  const family = familyOfMessage(message);
  await takeUp(
    tx,
    { row, participantId, partnerId, family, message, outline: outlineOf(message) },
    at,
  );
}

/** A rejected message can be passed on once, and so can one that came twice. Call it with its package locked. */
export async function requireUnsettled(tx: Db, rejected: StoredMessage): Promise<void> {
  const { id, resolution, body, messageId, participantId, partnerId, digest } = rejected;
  const refuse = (advice: Text) => refusal("release.message", "messageId", advice);
  if (!body) throw refuse(words.refusals.contentPruned);
  if (resolution && resolution !== "dismissed") throw refuse(words.remedyRefusals[resolution]);
  if (messageId === null) return;
  await lockUntilCommit(tx, `release ${participantId} ${digest}`);
  const copies = await findByMessageId(tx, messageId, [participantId], ["accepted", "rejected"]);
  const twin = copies.find(
    (other) =>
      other.id !== id &&
      other.partnerId === partnerId &&
      other.digest === digest &&
      (other.state === "accepted" || other.resolution === "forwarded"),
  );
  if (twin) throw refuse(words.remedyRefusals.twin({ id: twin.id }));
}

/** The name that `release` had while it served held forms alone. */
export const releaseForm = release;
