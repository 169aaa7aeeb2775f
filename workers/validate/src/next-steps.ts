import { addWork, type Db, planDelivery, planNotice } from "@weibel/ledger";
import { isPremiumReduction } from "@weibel/rules";
import { currentTraceparent } from "@weibel/runtime";
import type { Arrived, MessageRecorder } from "./message-recorder.js";

type Recorded = Awaited<ReturnType<MessageRecorder["finish"]>>;

/** Adds the work that newly recorded messages cause. */
export async function planNextSteps(tx: Db, arrived: Arrived, recorded: Recorded, at: Date) {
  const { id, participantId, envelope } = arrived;
  const { counts, routed, deliveryId, noticeId } = recorded;
  const traceparent = currentTraceparent();
  const isRp = isPremiumReduction(envelope.messageType);
  const hasNews = counts.rejected > 0 || (isRp && counts.duplicate > 0);
  if (hasNews) await planNotice(tx, participantId, at, traceparent, noticeId);
  if (routed > 0) await addWork(tx, { queue: "route-misaddressed", subject: id, traceparent });
  if (counts.accepted > 0 && isRp) {
    await addWork(tx, { queue: "process-rp", subject: id, traceparent });
  }
  if (counts.accepted > routed) {
    const folder = envelope.messageType;
    const delivery = { id: deliveryId, participantId, folder, packageId: id, createdAt: at };
    await planDelivery(tx, delivery, traceparent);
  }
}
