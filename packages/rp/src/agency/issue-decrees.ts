import { xs } from "@weibel/codec";
import { closeReactionsTo, readAccounts, saveIdentities } from "@weibel/ledger";
import {
  checkIdIsFree,
  checkNewDecree,
  checkNoOverlap,
  checkNothingDropped,
  checkStop,
  compareNumbers,
  decreeRows,
  decreesOf,
  doubtDecree,
  type Entry,
  fault,
  findingSchema,
  isRepeat,
  type LedgerDecree,
  overlap,
  type pv,
  roomFor,
  stopOf,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import {
  catchUpIdentities,
  type Importing,
  linkNumbers,
  warnOfNamesakes,
} from "../books/ahv-numbers.js";
import { actingBook, checkPartner, doubtPartner } from "../books/books.js";
import { inJournal, journalId } from "../books/journal.js";
import { Postings } from "../books/postings.js";
import { takeBack } from "../books/take-back.js";
import {
  type ImportRequest,
  type OneRow,
  type Row,
  TableImport,
} from "../requests/table-import.js";
import { type Repeat, reviewRepeats } from "./repeated-rows.js";
import { warnOfSharedIds } from "./shared-ids.js";

const count = z.number().int();

export const issueResultSchema = z.object({
  ok: z.literal(true),
  rows: count,
  issued: count.describe("Decrees that wait for the next batch"),
  stopped: count.describe("Stops that go before them"),
  withdrawn: count.describe("Decrees and stops that had not gone out, and were replaced"),
  corrected: count.describe("Decrees that still wait, and have got another name or address"),
  unchanged: count.describe("Rows that are in the ledger already"),
  journalId,
  findings: z.array(findingSchema).describe("Warnings"),
});

export type IssueResult = z.output<typeof issueResultSchema>;

export type IssueRequest = (ImportRequest | OneRow) & {
  /** Stops what is in a decree's way, where it would otherwise refuse the file. */
  replace?: boolean | undefined;
};

const ROWS_OVERLAP = fault("rp.overlap", "beginMonth", words.rpDecrees.rowsOverlap);

/** Issues one decree for each row, all or none. */
export async function issueDecrees(gateway: Gateway, request: IssueRequest): Promise<IssueResult> {
  const book = await actingBook(gateway, request, ["rp-agency"]);
  const kind = request.replace ? "replace" : "import-decrees";
  return inJournal(gateway, book, { ...request, kind }, async (tx, line) => {
    const table = new TableImport(gateway);
    const issuing = new Issuing(gateway, { tx, book, line, table, today: line.day }, request);
    await catchUpIdentities(tx, book);
    for await (const page of table.pages(request, decreeRows)) await issuing.take(page);
    const { counts } = issuing;
    const result = { ok: true as const, rows: table.rows, ...counts, findings: table.conclude() };
    return [result, counts.issued + counts.stopped + counts.corrected];
  });
}

type DecreeRow = Row<{ recipientId: string; decree: pv.Decree; previousVn?: string | undefined }>;

class Issuing {
  readonly counts = { issued: 0, stopped: 0, withdrawn: 0, corrected: 0, unchanged: 0 };
  readonly #gateway: Gateway;
  readonly #work: Importing;
  readonly #replace: boolean;
  readonly #now: string;
  readonly #firstNumbers = new Map<string, string>();

  constructor(gateway: Gateway, work: Importing, { replace = false }: IssueRequest) {
    this.#gateway = gateway;
    this.#work = work;
    this.#replace = replace;
    this.#now = xs.formatDateTime(gateway.clock.now());
  }

  async take(page: DecreeRow[]): Promise<void> {
    const { tx, book, line, table, today } = this.#work;
    const named = page.map(({ row, value }) => ({ row, person: value.decree.person, ...value }));
    const people = named.map(({ person }) => person);
    await linkNumbers(this.#work, named);
    const replaced = this.#replace ? await this.#withdrawUnsent(page) : [];
    const postings = await Postings.open(
      this.#gateway,
      tx,
      book,
      people.map(({ vn }) => vn),
      line,
    );
    const { partners, numbers, entriesOf } = postings.accounts;
    await saveIdentities(tx, book, people);
    await warnOfNamesakes(
      this.#work,
      named.filter(({ person }) => entriesOf(person.vn).length === 0),
    );

    await warnOfSharedIds(this.#work, postings, named);

    const repeats: Repeat[] = [];
    const affected = [];
    for (const { row, value } of page) {
      const { decree } = value;
      const { person, beginMonth, endMonth } = decree;
      const recipientId = partners.present(value.recipientId);
      if (recipientId !== value.recipientId) {
        const advice = words.rpDecrees.succeeded({
          predecessor: value.recipientId,
          successor: recipientId,
        });
        table.reportOnce(row, fault("rp.succeeded", "recipientId", advice));
      }
      const entries = postings.entriesOf(person.vn);
      const isKnown = isRepeat(decree, recipientId, entries);
      const room = this.#replace
        ? roomAround(decree, recipientId, decreesOf(entries), isKnown)
        : [];
      const faults = [
        ...(isKnown ? [] : this.#check(decree, recipientId, entries)),
        ...room.flatMap(({ stop }) => [...checkStop(stop, this.#now)]),
      ];
      if (!table.report(row, faults)) continue;
      if (!isKnown) table.report(row, doubtDecree(decree, today));
      for (const doubt of doubtPartner(this.#gateway.config, recipientId, "recipientId")) {
        table.reportOnce(row, doubt);
      }
      for (const { partnerId, stop } of room) {
        await postings.initiate(partnerId, { kind: "stop", content: stop });
        replaced.push({ row, decree, stop });
      }
      this.counts.stopped += room.length;
      if (isKnown) {
        repeats.push({ row, decree, recipientId });
      } else {
        const { number } = await postings.initiate(recipientId, {
          kind: "decree",
          content: decree,
        });
        if (!this.#firstNumbers.has(recipientId)) this.#firstNumbers.set(recipientId, number);
        this.counts.issued += 1;
      }
      if (isKnown && room.length === 0) continue;
      affected.push(...numbers.of(person.vn).map((vn) => ({ vn, beginMonth, endMonth })));
    }
    // Only now, since a later row may have filled the months.
    for (const { row, decree, stop } of replaced) {
      const decrees = decreesOf(postings.entriesOf(decree.person.vn));
      table.report(row, checkNothingDropped(decree, stop, decrees));
    }
    await postings.write();
    await closeReactionsTo(tx, book, affected, line);
    const corrected = await reviewRepeats(this.#work, postings.accounts, repeats);
    this.counts.corrected += corrected;
    this.counts.unchanged += repeats.length - corrected;
  }

  /**
   * A decree that no run has sent needs no stop, where a row has its id or leaves none of its months.
   * Gives each with the stop that it would have got.
   */
  async #withdrawUnsent(page: DecreeRow[]) {
    const { tx, book, line } = this.#work;
    const vns = page.map(({ value }) => value.decree.person.vn);
    const { partners, entriesOf } = await readAccounts(tx, book, vns, line.day);
    const rowsFor = new Map<string, DecreeRow>();
    for (const row of page) {
      const { decree, recipientId } = row.value;
      const entries = entriesOf(decree.person.vn);
      if (isRepeat(decree, partners.present(recipientId), entries)) continue;
      for (const { id, kind, content: old, outcome, journalId } of entries) {
        if (kind !== "decree" || outcome !== null || journalId === line.id) continue;
        const leavesNothing = overlap(old, decree) && decree.beginMonth <= old.beginMonth;
        if (leavesNothing || old.decreeId === decree.decreeId) rowsFor.set(id, row);
      }
    }
    const concerned = [...rowsFor.values()].map(({ value }) => value.decree.person.vn);
    const { gone } = await takeBack(
      this.#work,
      concerned,
      (e, { isUnsent }) => rowsFor.has(e.id) && isUnsent(e),
    );
    this.counts.withdrawn += gone.length;
    return gone.flatMap(({ id, kind, content }) => {
      const by = rowsFor.get(id);
      return by && kind === "decree"
        ? { row: by.row, decree: by.value.decree, stop: stopOf(content) }
        : [];
    });
  }

  *#check(decree: pv.Decree, recipientId: string, entries: readonly Entry[]) {
    yield* checkPartner(this.#work.book, recipientId, "recipientId");
    yield* checkNewDecree(decree, this.#now);
    yield* checkIdIsFree(decree, entries);
    const clashes = entries.some(
      (entry) =>
        entry.kind === "decree" && this.#isOfThisFile(entry) && overlap(entry.content, decree),
    );
    if (clashes) yield ROWS_OVERLAP;
    else if (!this.#replace) yield* checkNoOverlap(decree, decreesOf(entries));
  }

  #isOfThisFile({ partnerId, number, datedOn }: Entry): boolean {
    const first = this.#firstNumbers.get(partnerId);
    return first !== undefined && datedOn >= this.#work.today && compareNumbers(number, first) >= 0;
  }
}

/** A replacement that is in the ledger already may have lost its stop in a bundle that failed. */
function roomAround(
  decree: pv.Decree,
  partnerId: string,
  decrees: LedgerDecree[],
  isKnown: boolean,
) {
  if (!isKnown) return roomFor(decree, decrees);
  const own = decrees.find((d) => d.decreeId === decree.decreeId && d.partnerId === partnerId);
  return own
    ? roomFor(
        own,
        decrees.filter((other) => other.decreeId !== own.decreeId),
      )
    : [];
}
