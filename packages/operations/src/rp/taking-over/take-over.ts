import { insuredOf } from "@weibel/ledger";
import {
  checkIdIsFree,
  checkNoOverlap,
  decreesOf,
  earlier,
  existingDecreeRows,
  fault,
  findingSchema,
  firstDayOf,
  isRepeat,
  zurichDay,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { refusal } from "../../refusal.js";
import { actingBook, checkPartner, inBook } from "../books.js";
import { Postings } from "../postings.js";
import { type ImportRequest, TableImport } from "../table-import.js";
import { earlierBilling, type TakenOver } from "./earlier-billing.js";

export const takeOverResultSchema = z.object({
  ok: z.literal(true),
  rows: z.number().int(),
  takenOver: z.number().int(),
  unchanged: z.number().int(),
  findings: z.array(findingSchema).describe("Warnings"),
});

export interface TakeOverRequest extends ImportRequest {
  /** For an insurer: the last year whose statement went out before Weibel. */
  billedThrough?: string | undefined;
}

/** Records decrees that both sides already have, those with id 0 too. Nothing is sent. */
export async function takeOverDecrees(
  gateway: Gateway,
  request: TakeOverRequest,
): Promise<z.output<typeof takeOverResultSchema>> {
  const book = await actingBook(gateway, request);
  const { billedThrough } = request;
  if (billedThrough !== undefined && (book.role !== "insurer" || !/^\d{4}$/.test(billedThrough))) {
    throw refusal("rp.statement-year", "billedThrough", "This is for insurers, and takes a year.");
  }
  const today = zurichDay(gateway.clock.now());
  if (billedThrough && `${billedThrough}-12-31` > today) {
    throw refusal("rp.statement-year", "billedThrough", "Give a year that is over.");
  }
  let reachesBack = false;
  const table = new TableImport(gateway);
  const counts = { takenOver: 0, unchanged: 0 };
  return inBook(gateway, book, request, async (tx) => {
    const bill = billedThrough && earlierBilling(tx, book, billedThrough);
    const pages =
      book.role === "insurer"
        ? table.pages(request, existingDecreeRows.insurer)
        : table.pages(request, existingDecreeRows["rp-agency"]);
    for await (const page of pages) {
      const vns = page.map(({ value }) => value.decree.person.vn);
      const postings = await new Postings(gateway, tx, book).load(vns);
      const register = bill ? await insuredOf(tx, book, vns) : undefined;
      const fresh: TakenOver[] = [];
      const repeated: TakenOver[] = [];
      for (const { row, value } of page) {
        const { decree, lastBusinessProcessId: number = "0" } = value;
        const [column, partnerId] =
          "senderId" in value ? ["senderId", value.senderId] : ["recipientId", value.recipientId];
        const entries = postings.entriesOf(decree.person.vn);
        const insured = register?.get(decree.person.vn);
        const taken = { decree: { ...decree, partnerId, lastNumber: number }, insured };
        if (isRepeat(decree, partnerId, entries)) {
          counts.unchanged += 1;
          // An earlier take-over may have gone without billedThrough.
          const takenBefore = entries.filter(({ messageId }) => messageId === null);
          if (!isRepeat(decree, partnerId, takenBefore)) continue;
          if (table.report(row, bill && !insured ? [UNREGISTERED] : [])) repeated.push(taken);
          continue;
        }
        const sameIssuer = entries.filter(
          (e) => book.role === "rp-agency" || e.partnerId === partnerId,
        );
        const faults = [
          ...checkPartner(book, partnerId, column),
          ...checkIdIsFree(decree, sameIssuer),
          ...checkNoOverlap(decree, decreesOf(entries)),
          ...(bill && !insured ? [UNREGISTERED] : []),
        ];
        if (!table.report(row, faults)) continue;
        const since = earlier(firstDayOf(decree.beginMonth), postings.today);
        postings.post({
          ...{ kind: "decree", content: decree, partnerId, number, messageId: null },
          ...{ datedOn: since, outcome: "confirmed", answeredOn: since, answer: null },
        });
        await postings.reach(partnerId, book.role === "insurer" ? "received" : "sent", number);
        fresh.push(taken);
        reachesBack ||= decree.beginMonth.slice(0, 4) < today.slice(0, 4);
        counts.takenOver += 1;
      }
      await postings.write();
      if (!bill) continue;
      await bill(fresh);
      const { length: madeUp } = await bill(repeated);
      counts.takenOver += madeUp;
      counts.unchanged -= madeUp;
    }
    if (reachesBack && !bill && book.role === "insurer") table.report(undefined, [BILLED_AGAIN]);
    return { ok: true, rows: table.rows, ...counts, findings: table.conclude() };
  });
}

const UNREGISTERED = fault(
  "rp.register-empty",
  "vn",
  "What was billed follows from the register, which lacks this person. Import them first.",
);

const BILLED_AGAIN = fault(
  "rp.billed-again",
  "billedThrough",
  "The next statement will bill these decrees for earlier years too. If that was done before, repeat this with --billed-through.",
);
