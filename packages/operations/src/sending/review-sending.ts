// Much hangs on what becomes of a sending: its case, the form that it carries, and other tries at
// the same matter. Receipts, reports and clerks change it in any order. So none of them reasons
// about the consequences: each makes its change, and then has all of that worked out anew here.
import {
  announce,
  casesOfPackage,
  type Db,
  findForm,
  findMessage,
  isFailedButDeclined,
  isWhollyReplaced,
  lockCase,
  lockPackage,
  markEventReports,
  moveForm,
  movePackage,
  type Package,
  type Try,
  triesBeside,
} from "@weibel/ledger";
import { reviewCase } from "../cases/threading.js";

/** Cases before their sendings, as a message that joins a case has to take them. */
export async function lockSending(tx: Db, packageId: string): Promise<Package | undefined> {
  for (const id of await casesOfPackage(tx, packageId)) await lockCase(tx, id);
  return lockPackage(tx, packageId);
}

export async function reviewSending(tx: Db, packageId: string, at: Date): Promise<void> {
  // The report's line is the one to act on: a resend would only be declined again.
  if (await isFailedButDeclined(tx, packageId)) {
    const detail = { reason: "declined" };
    await movePackage(tx, packageId, { from: ["failed"], to: "dismissed", at, detail });
  }
  const tries = await triesBeside(tx, packageId);
  for (const replaced of tries.filter(({ replacedBy, isListed }) => replacedBy && isListed)) {
    await markEventReports(tx, { aboutRow: replaced.id }, "dismissed", at);
    if (!(await isWhollyReplaced(tx, replaced.packageId))) continue;
    const detail = { reason: "replaced" };
    await movePackage(tx, replaced.packageId, { from: ["failed"], to: "dismissed", at, detail });
  }
  await reviewForm(tx, tries, at);
  for (const id of new Set([packageId, ...tries.map((one) => one.packageId)])) {
    for (const caseId of await casesOfPackage(tx, id)) await reviewCase(tx, caseId, at);
  }
}

/** A form is where a forwarding has taken it. If that has come to nothing and is dismissed, it is held again. */
async function reviewForm(tx: Db, tries: Try[], at: Date): Promise<void> {
  const current = tries.find(({ fate }) => fate === "arrived") ?? tries.at(-1);
  const form = current && (await findForm(tx, current.firstRow));
  if (!current || !form) return;
  const { fate, isListed, packageId: forwardedIn, partnerId: to } = current;
  if (form.state === "delivered" && fate !== "arrived") return;
  const isBack = (fate === "failed" || fate === "declined") && !isListed;
  const state = isBack ? "held" : "forwarded";
  if (state === form.state && forwardedIn === form.forwardedIn) return;
  const reason = "forwarding-failed";
  await moveForm(tx, form, {
    state,
    forwardedIn,
    holdReason: isBack ? reason : null,
    changedAt: at,
  });
  const received = await findMessage(tx, form.messageRow);
  if (!received) return;
  const { id: messageRow, participantId, packageId, messageId } = received;
  const place = { at, participantId, packageId, messageRow };
  // The application was told that the form is with us, or is told so now.
  if (isBack)
    await announce(tx, { ...place, type: "form.held", detail: { messageId, reason, to } });
  else if (form.state !== "forwarded") {
    const detail = { messageId, to, newMessageId: current.messageId ?? forwardedIn };
    await announce(tx, { ...place, type: "form.forwarded", detail });
  }
}
