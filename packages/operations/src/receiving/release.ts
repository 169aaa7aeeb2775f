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
    if (!record || !message) throw refusal("release.message", "messageId", "It was not received.");
    const wasRejected = message.state === "rejected";
    if (wasRejected) await accept(tx, message, record.id, at);
    const form = await findForm(tx, id);
    if (!wasRejected && form?.state !== "held") {
      // The id that this refusal has always had for a form.
      throw refusal(
        form ? "forward.message" : "release.message",
        "messageId",
        form ? "This form is not held." : "This message is neither held nor rejected.",
      );
    }
    if (form && !(await moveForm(tx, form, { state: "delivered", changedAt: at }))) {
      throw refusal("forward.message", "messageId", "This form is not held.");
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

const SETTLED = {
  reprocessing: "It is being checked again. Wait for the outcome.",
  reprocessed: "It was checked again and recorded anew. Act on the newer message.",
  forwarded: "It was forwarded to another office.",
  released: "It was released already.",
};

/** A rejected message can be passed on once, and so can one that came twice. Call it with its package locked. */
export async function requireUnsettled(tx: Db, rejected: StoredMessage): Promise<void> {
  const { id, resolution, body, messageId, participantId, partnerId, digest } = rejected;
  const refuse = (advice: string) => refusal("release.message", "messageId", advice);
  if (!body) throw refuse("The message's content has been pruned.");
  if (resolution && resolution !== "dismissed") throw refuse(SETTLED[resolution]);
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
  if (twin) throw refuse(`The same message was passed on before, as ${twin.id}. Dismiss this one.`);
}

/** The name that `release` had while it served held forms alone. */
export const releaseForm = release;
