import {
  type Db,
  eventReportsOf,
  findByMessageId,
  findSendingByEnvelopeId,
  formIdentity,
  insertEventReport,
  insertForm,
  messagesOfPackage,
  recordEvent,
  recordRequest,
  retractEventReports,
} from "@weibel/ledger";
import { codesOf, type Family, type Message, type Outline, outlineOf } from "@weibel/rules";
import { asksSomething } from "../cases/asking.js";
import { hasCases, thread } from "../cases/threading.js";
import { reviewSending } from "../sending/review-sending.js";

export interface Accepted {
  row: string;
  participantId: string;
  partnerId: string;
  /** What the envelope says that it refers to. */
  referenceEnvelopeId?: string | undefined;
  family: Family | undefined;
  message: Message;
  outline: Outline;
  /** Its place among the messages that this transaction takes up, from 0. */
  position?: number;
}

/** Gives a message that was received and accepted its place: in a case, or on the message that it reports on. */
export async function takeUp(tx: Db, accepted: Accepted, at: Date): Promise<void> {
  const { row, participantId, family, message, outline } = accepted;
  if (family === "event-report") return recordReport(tx, accepted, at);
  if (!hasCases(family)) return;
  const test = message.test === true;
  const caseId = await thread(tx, { ...accepted, direction: "in", family, test }, at);
  if (family === "eform") await insertForm(tx, row, formIdentity(participantId, outline), at);
  else if (asksSomething(outline.header)) await recordRequest(tx, row, caseId);
}

async function recordReport(tx: Db, report: Accepted, at: Date): Promise<void> {
  const { row, participantId, message } = report;
  const { eventReport: verdict = "positive", content } = message;
  const about = await reportedMessage(tx, report);
  const codes = codesOf(content);
  const negative = verdict === "negative";
  await insertEventReport(tx, { messageRow: row, aboutRow: about?.id ?? null, negative, codes });
  if (!about) return;
  const place = { participantId, packageId: about.packageId, messageRow: about.id };
  await recordEvent(tx, {
    at,
    type: "message.reported",
    ...place,
    detail: { verdict, codes, reportRef: row },
  });
  const reports = await eventReportsOf(tx, about.id);
  if (!about.packageId || !reports.some((other) => other.negative)) return;
  // Reports may overtake each other, so it is their own dates that tell which one holds.
  const dateOf = ({ body }: (typeof reports)[number]) =>
    Date.parse(outlineOf(body ?? {}).header.messageDate ?? "") || 0;
  const inOrder = reports.toSorted((a, b) => dateOf(a) - dateOf(b));
  const earlier = inOrder.slice(0, -1);
  await retractEventReports(
    tx,
    earlier.flatMap((other) => (other.negative ? other.messageRow : [])),
  );
  await reviewSending(tx, about.packageId, at);
}

/** By the header's reference; else by an envelope of ours, if that held one message. */
async function reportedMessage(
  tx: Db,
  { participantId, partnerId, outline, referenceEnvelopeId }: Accepted,
) {
  const { referenceMessageId } = outline.header;
  const named = referenceMessageId
    ? await findByMessageId(tx, referenceMessageId, [participantId], ["outgoing"])
    : [];
  const ours = named.find((message) => message.partnerId === partnerId);
  if (ours) return ours;
  for (const envelopeId of [referenceMessageId, referenceEnvelopeId]) {
    const sending = envelopeId && (await findSendingByEnvelopeId(tx, envelopeId));
    if (!sending || sending.participantId !== participantId || sending.partnerId !== partnerId)
      continue;
    const [only, another] = await messagesOfPackage(tx, sending.id, 2);
    return another ? undefined : only;
  }
  return undefined;
}
