import {
  announce,
  flagTransmission,
  insertTransmission,
  lockPackage,
  newId,
  receiptsOf,
  recordEvent,
  transmissionsOf,
} from "@weibel/ledger";
import { lockSending, moveSending, reviewSending } from "@weibel/operations";
import { decisiveReceipt, HOPEFUL_CODES, meaningOfReceipt } from "@weibel/rules";
import { currentTraceparent, type Gateway } from "@weibel/runtime";

/** Each wait before a resending is this many times the one before. */
const BACKOFF = 6;
const LONGEST_WAIT = 6 * 60 * 60 * 1000;

/** Brings a sending into the state that all its receipts together call for. */
export async function followReceipts({ ledger, config, clock, log }: Gateway, packageId: string) {
  const codes = (await receiptsOf(ledger.db, packageId)).map(({ statusCode }) => statusCode);
  if (codes.length === 0) return;
  // The usual receipts change nothing about a case.
  const lock = codes.every((code) => HOPEFUL_CODES.includes(code)) ? lockPackage : lockSending;
  await ledger.sharedTransaction(async (tx) => {
    const record = await lock(tx, packageId);
    const transmissions = await transmissionsOf(tx, packageId);
    const receipts = await receiptsOf(tx, packageId);
    const latest = transmissions.at(-1);
    const decisive = decisiveReceipt(
      transmissions.map(({ envelopeId }) =>
        receipts.filter((r) => r.envelopeId === envelopeId).map((r) => r.statusCode),
      ),
    );
    if (!record || !latest || !decisive) return;

    const at = clock.now();
    const { kind, code } = decisive;
    const detail = {
      recipientId: record.partnerId,
      statusCode: code,
      meaning: meaningOfReceipt(code).text,
    };
    const event = { at, participantId: record.participantId, packageId, detail };
    if (kind === "arrived") {
      await moveSending(tx, record, {
        from: ["queued", "sent", "failed", "dismissed"],
        to: "arrived",
        at,
      });
      if (record.state !== "failed" && record.state !== "dismissed") return;
      await announce(tx, { ...event, type: "sending.arrived-after-all" }, currentTraceparent());
      return reviewSending(tx, packageId, at);
    }
    const isFailure = kind === "passing" || kind === "refused";
    // It was dismissed in the belief that it had arrived.
    const hasFailedLate = record.dismissedFrom === "sent" && isFailure;
    const isOnItsWay = record.state === "queued" || record.state === "sent";
    if (!isOnItsWay && !hasFailedLate) return reviewSending(tx, packageId, at);

    if (kind === "expiring" && (await flagTransmission(tx, latest.envelopeId, "expiring"))) {
      await announce(tx, { ...event, type: "sending.expiring" }, currentTraceparent());
    } else if (kind === "passing" && isOnItsWay && latest.attemptsLeft > 0) {
      const resendings = Math.max(config.sending.attempts - 1 - latest.attemptsLeft, 0);
      const dueAt = new Date(
        at.getTime() + Math.min(config.sending.resendAfter * BACKOFF ** resendings, LONGEST_WAIT),
      );
      const next = { attempt: latest.attempt + 1, attemptsLeft: latest.attemptsLeft - 1 };
      await insertTransmission(tx, { envelopeId: newId(), packageId, dueAt, ...next });
      await recordEvent(tx, { ...event, type: "sending.to-be-repeated" });
    } else if (isFailure) {
      await moveSending(tx, record, { from: [record.state], to: "failed", at });
      await announce(tx, { ...event, type: "sending.failed" }, currentTraceparent());
      await reviewSending(tx, packageId, at);
      log.error({ packageId, statusCode: code }, "sending failed");
    }
  });
}
