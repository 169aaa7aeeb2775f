import { readAccounts, type StoredEntry } from "@weibel/ledger";
import {
  decreeElementsOf,
  decreeRejectReasons,
  decreesOf,
  type Entry,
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
  day: z.string().describe("The ledger is shown as it stood at the end of this day"),
  decrees: z.array(
    pv.decree.extend({
      partnerId: z.string(),
      annulled: z.boolean(),
      lastBusinessProcessId: z.string(),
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
    }),
  ),
});

export type Timeline = z.output<typeof timelineSchema>;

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
  const { isWithdrawable } = await locate(db, book, entries);
  return {
    vn,
    otherVns: numbers.of(vn).filter((other) => other !== vn),
    day,
    decrees: decreesOf(
      entries.filter((entry) => !correctionOf(entry)),
      knownOn(day),
    ).map((decree) => ({
      ...decreeElementsOf(decree),
      partnerId: decree.partnerId,
      annulled: !isInForce(decree),
      lastBusinessProcessId: decree.lastNumber,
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
        ...particularsOf(entry, answered ? entry.answer?.reason : undefined),
      };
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

function particularsOf({ kind, content }: Entry, reason: string | undefined) {
  const because = (code: string | undefined, reasons: Record<string, string>) =>
    code && { reason: code, explanation: reasons[code] };
  if (kind === "stop")
    return { stopMonth: content.stopMonth, ...because(reason, stopRejectReasons) };
  if (kind === "mutation") {
    return {
      mutationDate: content.mutationDate,
      ...because(content.mutationReason, mutationReasons),
    };
  }
  const { beginMonth, endMonth, amount } = content;
  return { beginMonth, endMonth, amount, ...because(reason, decreeRejectReasons) };
}
