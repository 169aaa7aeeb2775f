import { join } from "node:path";
import { files, UnreadableError } from "@weibel/codec";
import {
  addWork,
  type EntryOf,
  findForm,
  findFormRow,
  findMessage,
  insertTransmission,
  matchReceipts,
  messagesOfPackage,
  moveForm,
  raiseDoubt,
  recordEvent,
  recordReplacement,
  stageTransmission,
  transmissionsOf,
} from "@weibel/ledger";
import { type Gateway, ifExists } from "@weibel/runtime";
import { Refusal } from "../requests/refusal.js";
import { moveSending, recordWritten } from "../sending/move-sending.js";
import { queuePackage } from "../sending/outgoing-package.js";
import { lockSending, reviewSending } from "../sending/review-sending.js";
import { recordArchivedPayload } from "../sending/send-payload.js";

/** Queues it again under its own id, from the archive. The entries after it say how far it has got. */
export async function recordSending(gateway: Gateway, entry: EntryOf<"queued">, at: Date) {
  const { ledger, archive } = gateway;
  const { id, dataFile, isBooked } = entry;
  if (!(await ifExists(files.stat(join(archive.folderOf(id), dataFile))))) {
    return void (await raiseDoubt(ledger.db, { reasons: ["lost", id], since: at }));
  }
  const then = { ...gateway, clock: { now: () => entry.createdAt } };
  const addressing = { ...entry, answers: entry.answers ?? undefined };
  // The books will make their messages anew, so a bundle of theirs is kept only as a package.
  const record = (withMessages: boolean) =>
    ledger.transaction(async (tx) => {
      await queuePackage(then, tx, entry, addressing);
      if (withMessages) await recordArchivedPayload(then, tx, entry, addressing);
      if (isBooked)
        await raiseDoubt(tx, {
          reasons: ["sent-before"],
          since: at,
          packageId: id,
          holdsBack: true,
        });
    });
  await record(!isBooked).catch((error: unknown) => {
    if (!(error instanceof Refusal || error instanceof UnreadableError)) throw error;
    return record(false);
  });
}

export async function recordEnvelope({ ledger }: Gateway, entry: EntryOf<"envelope">, at: Date) {
  const { id: envelopeId, packageId, attempt, attemptsLeft, staging, isDone } = entry;
  await ledger.transaction(async (tx) => {
    let record = await lockSending(tx, packageId);
    const attempts = await transmissionsOf(tx, packageId);
    const known = attempts.find((one) => one.envelopeId === envelopeId);
    if (!record || known?.writtenAt) return;
    const next = Math.max(attempt, (attempts.at(-1)?.attempt ?? 0) + 1);
    const transmission = known ?? {
      envelopeId,
      packageId,
      attempt: next,
      attemptsLeft,
      dueAt: null,
    };
    if (!known) await insertTransmission(tx, transmission);
    // A person has had it sent again.
    const again = {
      from: ["failed", "dismissed"],
      to: "queued",
      at,
      detail: { reason: "resend" },
    } as const;
    if (!known && (await moveSending(tx, record, again))) {
      await reviewSending(tx, packageId, at);
      record = { ...record, state: "queued" };
    }
    await stageTransmission(tx, envelopeId, staging);
    if (isDone) await recordWritten(tx, record, transmission, at);
    await matchReceipts(tx, envelopeId, packageId);
    await addWork(tx, { queue: "dispatch", subject: packageId, traceparent: record.traceparent });
    await raiseDoubt(tx, { reasons: ["sent-before"], since: at, packageId });
  });
}

/** Without this, the form would be routed anew, and reach its office a second time. */
export async function linkForwarding({ ledger }: Gateway, entry: EntryOf<"queued">, at: Date) {
  const { id, participantId, partnerId: to } = entry;
  await ledger.transaction(async (tx) => {
    await lockSending(tx, id);
    const messageRow = entry.form && (await findFormRow(tx, participantId, entry.form));
    const [hop] = await messagesOfPackage(tx, id, 1);
    const form = messageRow ? await findForm(tx, messageRow) : undefined;
    // Ids rise with time, so a form that has gone further since stays where it is.
    if (!form || !hop || (form.forwardedIn ?? "") >= id) return;
    await moveForm(tx, form, { state: "forwarded", forwardedIn: id, changedAt: at });
    const { packageId, messageId = null } = (await findMessage(tx, form.messageRow)) ?? {};
    const detail = { messageId, to, newMessageId: id };
    await recordEvent(tx, {
      at,
      type: "form.forwarded",
      participantId,
      packageId,
      messageRow,
      detail,
    });
    await recordReplacement(tx, hop.id, form.messageRow);
    await reviewSending(tx, id, at);
  });
}
