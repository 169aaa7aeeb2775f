import { queryAnswersAbout, readAccounts, rowsOfMessages, type StoredEntry } from "@weibel/ledger";
import {
  type Answer,
  checkDigitOf,
  decreeElementsOf,
  decreeRejectReasons,
  decreesOf,
  type Entry,
  endLiftedBy,
  isInForce,
  knownOn,
  mutationReasons,
  overlap,
  pv,
  spelled,
  stopRejectReasons,
  subjectOf,
  zurichDay,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { type Acting, actingBook } from "../books/books.js";
import { locate } from "../books/corrections.js";
import { reasonText, reasonTextSchema } from "../books/journal.js";
import { readAhvNumber, readOption } from "../requests/options.js";

// A clerk must be able to say what held for a person on any past day, and why. The ledger stores
// entries and no state, so that day's decrees are added up from the entries known by then. What was
// answered, withdrawn or corrected later shows as it stood before.

export const timelineSchema = z.object({
  vn: z.string(),
  otherVns: z.array(z.string()).describe("The person's other AHV numbers, oldest first"),
  wrongCheckDigit: z.literal(true).optional().describe("The number is likely to be mistyped"),
  day: z.string().describe("The ledger is shown as it stood at the end of this day"),
  decrees: z.array(
    pv.decree.extend({
      partnerId: z.string(),
      annulled: z.boolean(),
      lastBusinessProcessId: z.string(),
      premium: z.string().optional().describe("The latest that the insurer has reported"),
    }),
  ),
  history: z.array(
    z.object({
      day: z.string(),
      kind: z.enum(["decree", "stop", "mutation"]),
      decreeId: z.string(),
      partnerId: z.string(),
      businessProcessId: z.string(),
      messageId: z.string().nullable().describe("Absent for a decree that was taken over"),
      outcome: z.enum(["awaited", "confirmed", "rejected", "withdrawn"]),
      state: z
        .enum([
          "queued",
          "failed",
          "awaited",
          "sent",
          "received",
          "superseded",
          "taken-over",
          "confirmed",
          "declined",
          "withdrawn",
        ])
        .describe("As `outcome`, and also whether it has left, and whether it still holds"),
      messageRef: z.string().optional().describe("The ledger's own id of its message"),
      correction: z
        .object({ day: z.string(), reason: z.string().nullable(), text: reasonTextSchema })
        .optional()
        .describe("When and why it was withdrawn, or another entry took its place"),
      withdrawable: z.boolean().describe("Whether it can be withdrawn today"),
      reason: z.string().optional(),
      explanation: z.string().optional(),
      beginMonth: z.string().optional(),
      endMonth: z.string().optional(),
      amount: z.string().optional(),
      stopMonth: z.string().optional(),
      mutationDate: z.string().optional(),
      annuls: z.boolean().optional().describe("Whether a stop leaves no month"),
      limitation: z.boolean().optional(),
      premium: z.string().optional().describe("Of the confirmation or the mutation"),
      contractEndDate: z.string().optional(),
      otherInsurance: z.string().optional().describe("The next or the previous insurer"),
      agency: z.string().optional(),
      liftedEnd: z.string().optional().describe("An end of cover that this mutation takes back"),
    }),
  ),
  queryAnswers: z.array(
    z.object({
      day: z.string(),
      partnerId: z.string(),
      messageRef: z.string(),
      insuranceData: pv.insuranceData,
    }),
  ),
});

export type Timeline = z.output<typeof timelineSchema>;
export type Step = Timeline["history"][number];

/** A person's decrees and how they came about, today or on any past day. */
export async function timelineOf(
  gateway: Gateway,
  query: Acting & { vn: string; day?: string | undefined },
): Promise<Timeline> {
  const book = await actingBook(gateway, query);
  const vn = readAhvNumber(query.vn);
  const day = readOption("day", spelled.day, query.day ?? zurichDay(gateway.clock.now()));
  const { db } = gateway.ledger;
  const { historyOf, numbers } = await readAccounts(db, book, [vn], day);
  const all = historyOf(vn);
  // An insurer's entry begins with its answer.
  const dayOf = (entry: Entry) => (book.role === "insurer" && entry.answeredOn) || entry.datedOn;
  const voidedLater = all.filter(({ voided }) => voided && voided.day > day);
  const entries = all.filter(
    (entry) => dayOf(entry) <= day && !voidedLater.some((old) => takesPlaceOf(old, entry)),
  );
  const correctionOf = (entry: StoredEntry) => (voidedLater.includes(entry) ? null : entry.voided);
  const { isWithdrawable, isUnsent, bundleOf } = await locate(db, book, entries);
  const messageIds = entries.flatMap(({ messageId }) => messageId ?? []);
  const messageRows = await rowsOfMessages(db, book, numbers.of(vn), messageIds);
  const counting = entries.filter((entry) => !correctionOf(entry));
  const liftedBy = (entry: StoredEntry) =>
    entry.kind === "mutation" && counting.includes(entry)
      ? endLiftedBy(entry.content, counting.slice(0, counting.indexOf(entry)))
      : undefined;

  function stateOf(entry: StoredEntry, answered: boolean): Step["state"] {
    if (correctionOf(entry)) return "withdrawn";
    if (entry.messageId === null) return "taken-over";
    if (isUnsent(entry) || bundleOf(entry)?.state === "queued") return "queued";
    if (bundleOf(entry)?.state === "failed") return "failed";
    if (entry.kind !== "mutation") {
      return answered ? (entry.outcome === "confirmed" ? "confirmed" : "declined") : "awaited";
    }
    const { decreeId, mutationDate, mutationReason } = entry.content;
    const isLifted = counting
      .slice(counting.indexOf(entry) + 1)
      .some((later) => subjectOf(later).decreeId === decreeId && liftedBy(later) === mutationDate);
    if (mutationReason !== "6" && isLifted) return "superseded";
    return book.role === "insurer" ? "sent" : "received";
  }

  return {
    vn,
    otherVns: numbers.of(vn).filter((other) => other !== vn),
    ...(vn[12] !== checkDigitOf(vn) && { wrongCheckDigit: true }),
    day,
    decrees: decreesOf(counting, knownOn(day)).map((decree) => ({
      ...decreeElementsOf(decree),
      partnerId: decree.partnerId,
      annulled: !isInForce(decree),
      lastBusinessProcessId: decree.lastNumber,
      premium: decree.insuranceData?.premium,
    })),
    history: entries.map((entry) => {
      const { kind, namedPartnerId: partnerId, number, messageId, outcome, answeredOn } = entry;
      const correction = correctionOf(entry);
      const answered = outcome !== null && answeredOn !== null && answeredOn <= day;
      return {
        ...{ day: dayOf(entry), kind, decreeId: subjectOf(entry).decreeId, partnerId, messageId },
        businessProcessId: number,
        outcome: correction ? "withdrawn" : answered ? outcome : "awaited",
        ...(correction && {
          correction: { day: correction.day, reason: correction.reason, ...reasonText(correction) },
        }),
        withdrawable: kind !== "mutation" && !entry.voided && isWithdrawable(entry),
        state: stateOf(entry, answered),
        messageRef: messageRows.get(messageId ?? ""),
        liftedEnd: liftedBy(entry),
        ...particularsOf(entry, (answered && entry.answer) || {}),
      };
    }),
    queryAnswers: (await queryAnswersAbout(db, book, numbers.of(vn))).flatMap((message) => {
      const { id: messageRef, partnerId, createdAt, body } = message;
      const { data } = pv.insuranceQueryResult.safeParse(body?.content.insuranceQueryResult);
      const cameOn = zurichDay(createdAt);
      return data && cameOn <= day
        ? { day: cameOn, partnerId, messageRef, insuranceData: data.insuranceData }
        : [];
    }),
  };
}

/** A corrected entry and a take-over are dated back, and must not show beside what they have replaced. */
function takesPlaceOf(old: StoredEntry, entry: StoredEntry): boolean {
  if (BigInt(entry.id) <= BigInt(old.id)) return false;
  if (entry.place === old.place) return true;
  if (entry.kind !== "decree" || old.kind !== "decree" || entry.messageId !== null) return false;
  return entry.content.decreeId === old.content.decreeId || overlap(entry.content, old.content);
}

function particularsOf({ kind, content }: Entry, answer: Answer) {
  const because = (code: string | undefined, reasons: Record<string, string>) =>
    code && { reason: code, explanation: reasons[code] };
  const cover = (data: pv.InsuranceData | undefined) =>
    data && { premium: data.premium, contractEndDate: data.contractEndDate };
  if (kind === "stop") {
    const { stopMonth, decree } = content;
    return {
      stopMonth,
      annuls: stopMonth < decree.beginMonth,
      ...because(answer.reason, stopRejectReasons),
    };
  }
  if (kind === "mutation") {
    const { mutationDate, mutationReason, otherInsurance, insuranceData } = content;
    return {
      mutationDate,
      otherInsurance,
      ...cover(insuranceData),
      ...because(mutationReason, mutationReasons),
    };
  }
  const { beginMonth, endMonth, amount, limitation } = content;
  return {
    ...{ beginMonth, endMonth, amount, limitation, ...cover(answer.insuranceData) },
    ...{ otherInsurance: answer.newInsurance, agency: answer.agency },
    ...because(answer.reason, decreeRejectReasons),
  };
}
