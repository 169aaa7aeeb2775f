import { readRegister, type StoredEntry, saveIdentities } from "@weibel/ledger";
import { refusal } from "@weibel/operations";
import {
  checkIdIsFree,
  checkNoOverlap,
  decreesOf,
  doubtDecree,
  type Entry,
  earlier,
  existingDecreeRows,
  fault,
  findingSchema,
  firstDayOf,
  isRepeat,
  issuedBefore,
  type LedgerDecree,
  type pv,
  zurichDay,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import { catchUpIdentities, type Importing, linkNumbers } from "../books/ahv-numbers.js";
import { actingBook, checkPartner, doubtPartner } from "../books/books.js";
import { type Amendment, amend } from "../books/corrections.js";
import { inJournal, journalId } from "../books/journal.js";
import { Postings } from "../books/postings.js";
import { type ImportRequest, TableImport } from "../requests/table-import.js";
import { assumeBilled, reverseAssumedBilling, type TakenOver } from "./assumed-billing.js";

// An office that moves to Weibel has decrees that both sides know already. Without them in the
// books, their stops would be rejected and their months left out of statements. They are entered as
// confirmed and dated back, and the sequence numbers go on from theirs.

export const takeOverResultSchema = z.object({
  ok: z.literal(true),
  rows: z.number().int(),
  takenOver: z.number().int(),
  corrected: z.number().int(),
  unchanged: z.number().int(),
  journalId,
  findings: z.array(findingSchema).describe("Warnings"),
});

export interface TakeOverRequest extends ImportRequest {
  /** For an insurer: the last year whose statement went out before Weibel. */
  billedThrough?: string | undefined;
  /** A reason. With it, a row takes the place of a decree that was taken over with other terms. */
  correct?: string | undefined;
}

/** Records decrees that both sides already have, those with id 0 too. Nothing is sent. */
export async function takeOverDecrees(
  gateway: Gateway,
  request: TakeOverRequest,
): Promise<z.output<typeof takeOverResultSchema>> {
  const book = await actingBook(gateway, request);
  const { billedThrough, correct: reason } = request;
  if (billedThrough !== undefined && (book.role !== "insurer" || !/^\d{4}$/.test(billedThrough))) {
    throw refusal("rp.statement-year", "billedThrough", words.rpTakeOver.onlyInsurers);
  }
  const today = zurichDay(gateway.clock.now());
  if (billedThrough && `${billedThrough}-12-31` > today) {
    throw refusal("rp.statement-year", "billedThrough", words.rpTakeOver.yearNotOver);
  }
  const table = new TableImport(gateway);
  const counts = { takenOver: 0, corrected: 0, unchanged: 0 };
  return inJournal(gateway, book, { ...request, kind: "take-over", reason }, async (tx, line) => {
    const work = { gateway, tx, book, line, table, today, billedThrough, counts };
    if (book.role === "rp-agency") await catchUpIdentities(tx, book);
    const pages =
      book.role === "insurer"
        ? table.pages(request, existingDecreeRows.insurer)
        : table.pages(request, existingDecreeRows["rp-agency"]);
    for await (const page of pages) {
      const rows = page.map(({ row, value }): ExistingRow => {
        const { decree, lastBusinessProcessId: number = "0", previousVn } = value;
        const [column, namedId] =
          "senderId" in value ? ["senderId", value.senderId] : ["recipientId", value.recipientId];
        return { row, decree, person: decree.person, previousVn, number, column, namedId };
      });
      await linkNumbers(work, rows);
      await takeOverRows(work, reason === undefined ? rows : await correctRows(work, rows));
    }
    const result = { ok: true as const, rows: table.rows, ...counts, findings: table.conclude() };
    return [result, counts.takenOver + counts.corrected];
  });
}

interface Work extends Importing {
  gateway: Gateway;
  billedThrough: string | undefined;
  counts: Record<"takenOver" | "corrected" | "unchanged", number>;
}

interface ExistingRow {
  row: number;
  decree: pv.Decree;
  person: pv.Person;
  previousVn: string | undefined;
  number: string;
  column: string;
  namedId: string;
}

async function open({ gateway, tx, book, line }: Work, rows: ExistingRow[]) {
  const vns = rows.map(({ person }) => person.vn);
  const register = await readRegister(tx, book, book.role === "insurer" ? vns : []);
  return { postings: await Postings.open(gateway, tx, book, vns, line), register };
}

const wasTakenOver = ({ messageId }: Entry) => messageId === null;

async function takeOverRows(work: Work, rows: ExistingRow[]): Promise<void> {
  const { tx, book, table, today, billedThrough: year, counts } = work;
  const { postings, register } = await open(work, rows);
  const { partners } = postings.accounts;
  const fresh: TakenOver[] = [];
  const repeated: TakenOver[] = [];
  for (const { row, decree, number, column, namedId } of rows) {
    const partnerId = partners.present(namedId);
    const entries = postings.entriesOf(decree.person.vn);
    const insured = register.get(decree.person.vn);
    const taken = year && { decree: { ...decree, partnerId, lastNumber: number }, insured, year };
    const unregistered = year && !insured ? [UNREGISTERED] : [];
    if (isRepeat(decree, partnerId, entries)) {
      counts.unchanged += 1;
      // An earlier take-over may have gone without billedThrough.
      if (!taken || !isRepeat(decree, partnerId, entries.filter(wasTakenOver))) continue;
      if (table.report(row, unregistered)) repeated.push(taken);
      continue;
    }
    const sameIssuer = entries.filter(
      (e) => book.role === "rp-agency" || e.partnerId === partnerId,
    );
    const isCorrectable = issuedBefore(decree, sameIssuer.filter(wasTakenOver));
    const faults = [
      ...checkPartner(book, namedId, column),
      ...(isCorrectable
        ? [OTHER_TERMS]
        : [...checkIdIsFree(decree, sameIssuer), ...checkNoOverlap(decree, decreesOf(entries))]),
      ...unregistered,
    ];
    if (!table.report(row, faults)) continue;
    table.report(row, doubtDecree(decree, today));
    for (const doubt of doubtPartner(work.gateway.config, partnerId, column))
      table.reportOnce(row, doubt);
    const since = sinceWhen(decree, today);
    postings.post({
      ...{ kind: "decree", content: decree, partnerId: namedId, number, messageId: null },
      ...{ datedOn: since, outcome: "confirmed", answeredOn: since, answer: null },
    });
    if (book.role === "rp-agency") await postings.reach(namedId, "sent", number);
    else await postings.receive(namedId, number, partners.eraOf(namedId, since));
    if (taken) fresh.push(taken);
    else if (book.role === "insurer" && since.slice(0, 4) < today.slice(0, 4)) {
      table.reportOnce(undefined, BILLED_AGAIN);
    }
    counts.takenOver += 1;
  }
  await postings.write();
  if (book.role === "rp-agency")
    await saveIdentities(
      tx,
      book,
      rows.map(({ person }) => person),
    );
  await assumeBilled(work, fresh);
  const { length: madeUp } = await assumeBilled(work, repeated);
  counts.takenOver += madeUp;
  counts.unchanged -= madeUp;
}

const sinceWhen = ({ beginMonth }: pv.Decree, today: string) =>
  earlier(firstDayOf(beginMonth), today);

/** Puts right the decrees that were taken over with other terms. Gives the rows that are left. */
async function correctRows(work: Work, rows: ExistingRow[]): Promise<ExistingRow[]> {
  const { table, today, billedThrough, counts } = work;
  const { postings, register } = await open(work, rows);
  const { partners, entriesOf } = postings.accounts;
  const corrections = new Map<StoredEntry, LedgerDecree>();
  const amendments: Amendment[] = [];
  const left = rows.filter(({ row, decree: given, number, namedId }) => {
    const partnerId = partners.present(namedId);
    const entries = entriesOf(given.person.vn);
    const own = entries.filter((entry) => wasTakenOver(entry) && entry.partnerId === partnerId);
    const entry = own.find((each) => issuedBefore(given, [each]));
    if (!entry || corrections.has(entry) || isRepeat(given, partnerId, [entry])) return true;
    const decree = { ...given, person: { ...given.person, vn: entry.vn } };
    const since = sinceWhen(decree, today);
    const anew = {
      kind: "decree",
      content: decree,
      number,
      datedOn: since,
      answeredOn: since,
    } as const;
    const after = decreesOf(entries.map((each) => (each === entry ? { ...each, ...anew } : each)));
    const isOwn = (d: LedgerDecree) => d.person === decree.person;
    const [stopped = decree] = after.filter(isOwn);
    if (
      !table.report(
        row,
        checkNoOverlap(
          stopped,
          after.filter((d) => !isOwn(d)),
        ),
      )
    )
      return false;
    amendments.push({ entry, ...anew });
    corrections.set(entry, { ...decree, partnerId, lastNumber: number });
    return false;
  });
  await amend(work, amendments);
  const years = await reverseAssumedBilling(work, [...corrections.keys()]);
  await assumeBilled(
    work,
    [...corrections].flatMap(([entry, decree]) => {
      const year = billedThrough ?? years.get(entry);
      return year ? { decree, insured: register.get(entry.vn), year } : [];
    }),
  );
  counts.corrected += amendments.length;
  return left;
}

const OTHER_TERMS = fault("rp.id-reused", "decreeId", words.rpTakeOver.otherTerms);

const UNREGISTERED = fault("rp.register-empty", "vn", words.rpTakeOver.unregistered);

const BILLED_AGAIN = fault("rp.billed-again", "billedThrough", words.rpTakeOver.billedAgain);
