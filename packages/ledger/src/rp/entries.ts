import { type Entry, type Partners, subjectOf } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { unnestRows } from "../database/unnest-rows.js";
import type { Book } from "./books.js";
import { givenUpPackage, type JournalLine } from "./journal.js";
import { AhvNumbers, firstNumber, type People } from "./numbers.js";
import { eachPerson, groupByPerson, inPages } from "./pages.js";
import { partnersOn } from "./successions.js";

export type StoredEntry = Entry & {
  id: string;
  vn: string;
  /** As the message has it. `partnerId` is who answers for that id on the day of reading. */
  namedPartnerId: string;
  journalId: number | null;
  /** Its place among the person's entries: its id, or that of the first entry which it corrects. */
  place: string;
  voided: {
    journalId: number;
    day: string;
    reason: string | null;
    packageId: string | null;
  } | null;
};

/** Some people's entries, under all their AHV numbers and with all of a partner's ids. */
export interface Accounts {
  partners: Partners;
  numbers: AhvNumbers;
  /** Oldest first, without those that were voided. */
  entriesOf(vn: string): StoredEntry[];
  historyOf(vn: string): StoredEntry[];
}

export async function readAccounts(
  db: Db,
  book: Book,
  wanted: People,
  day: string,
): Promise<Accounts> {
  const partners = await partnersOn(db, book, day);
  const numbers = await AhvNumbers.read(db, book, wanted);
  const { rows } = await sql<StoredEntry>`
    select entry.* from ${eachPerson(numbers.all)}, lateral (
      select id, vn, partner_id as named_partner_id, kind, number, message_id, content, dated_on,
        outcome, answered_on, answer, journal_id, coalesce(in_place_of, id) as place,
        case when voided_by is not null then (
          select json_build_object('journalId', id, 'day', day, 'reason', reason,
            'packageId', ${givenUpPackage})
          from rp_journal where id = voided_by) end as voided
      from rp_entry where book_id = ${book.id} and vn = wanted.vn order by id
    ) as entry order by place, id`.execute(db);
  for (const row of rows) {
    row.partnerId = partners.present(row.namedPartnerId);
    row.era = partners.eraOf(row.namedPartnerId, row.datedOn);
  }
  const people = groupByPerson(rows, ({ vn }) => numbers.first(vn));
  const historyOf = (vn: string) => people.get(numbers.first(vn)) ?? [];
  return {
    partners,
    numbers,
    historyOf,
    entriesOf: (vn) => historyOf(vn).filter((e) => !e.voided),
  };
}

export type NewEntry = Entry & { journalId?: number | null; inPlaceOf?: string };

export async function insertEntries(tx: Db, book: Book, entries: readonly NewEntry[]) {
  if (entries.length > 0) await insertingEntries(book, entries).execute(tx);
}

export function insertingEntries(book: Book, entries: readonly NewEntry[]) {
  const rows = unnestRows(
    entries,
    {
      ...{ partnerId: "text", kind: "text", number: "numeric", messageId: "text", content: "json" },
      ...{ datedOn: "date", outcome: "text", answeredOn: "date", answer: "json" },
      ...{ journalId: "integer", inPlaceOf: "bigint" },
    },
    {
      vn: ["text", (entry) => subjectOf(entry).person.vn],
      decreeId: ["text", (entry) => subjectOf(entry).decreeId],
    },
  );
  return sql`
    insert into rp_entry (book_id, partner_id, kind, number, message_id, content, dated_on, outcome,
      answered_on, answer, journal_id, in_place_of, vn, decree_id)
    select ${book.id}, * from ${rows}`;
}

/** From the line's day on they count no more. They stay, so that earlier days read as they stood. */
export async function voidEntries(tx: Db, entries: readonly StoredEntry[], line: JournalLine) {
  if (entries.length === 0) return;
  await sql`update rp_entry set voided_by = ${line.id}
    where id = any(${entries.map(({ id }) => id)}::bigint[])`.execute(tx);
}

/** An entry gets its answer once. */
export async function recordOutcomes(tx: Db, entries: readonly StoredEntry[]): Promise<void> {
  if (entries.length === 0) return;
  const rows = unnestRows(entries, {
    id: "bigint",
    outcome: "text",
    answeredOn: "date",
    answer: "json",
  });
  await sql`
    update rp_entry set outcome = given.outcome, answered_on = given.answered_on, answer = given.answer
    from ${rows}
    where rp_entry.id = given.id and rp_entry.outcome is null`.execute(tx);
}

export async function peopleUnderDecree(db: Db, book: Book, decreeId: string): Promise<string[]> {
  const { rows } = await sql<{ vn: string }>`select distinct vn from rp_entry
    where decree_id = ${decreeId} and book_id = ${book.id} and voided_by is null order by vn`.execute(
    db,
  );
  return rows.map(({ vn }) => vn);
}

/** For those of the decree ids that were in use before this line of the journal, one person who has it. */
export async function earlierHolders(db: Db, book: Book, decreeIds: string[], line: JournalLine) {
  const { rows } = await sql<{ decreeId: string; vn: string }>`
    select wanted.decree_id, vn from unnest(${decreeIds}::text[]) as wanted(decree_id), lateral (
      select vn from (select * from rp_entry where decree_id = wanted.decree_id offset 0) as entry
      where book_id = ${book.id} and kind = 'decree' and voided_by is null
        and journal_id is distinct from ${line.id} limit 1) as holder`.execute(db);
  return new Map(rows.map(({ decreeId, vn }) => [decreeId, vn]));
}

/** Everyone of whom a journal line has added or voided an entry, a page at a time. */
export function peopleOfJournalLine(tx: Db, book: Book, { id }: JournalLine) {
  return inPages(
    tx,
    sql<{ vn: string }>`select distinct ${firstNumber(book, "rp_entry.vn")} as vn from rp_entry
      where (journal_id = ${id} and voided_by is null) or voided_by = ${id}`,
  );
}

/** A query for everyone who has had a decree with one of these ids, by their first AHV number. */
export function peopleWithPartner(book: Book, partnerIds: string[]) {
  return sql<{ vn: string }>`select distinct ${firstNumber(book, "rp_entry.vn")} as vn from rp_entry
    where book_id = ${book.id} and partner_id = any(${partnerIds}::text[]) order by vn`;
}

/** Everyone's entries with one partner and those whom it answers for on `day`, a page of people at a time. */
export async function* entriesWithPartner(tx: Db, book: Book, partnerId: string, day: string) {
  const ids = (await partnersOn(tx, book, day)).idsOf(partnerId);
  for await (const page of inPages(tx, peopleWithPartner(book, ids))) {
    const vns = page.map(({ vn }) => vn);
    const { entriesOf } = await readAccounts(tx, book, vns, day);
    yield vns.map((vn) => entriesOf(vn).filter((entry) => ids.includes(entry.partnerId)));
  }
}

/** By the ids that answer for them on `day`. */
export async function partnersOfBook(db: Db, book: Book, day: string): Promise<string[]> {
  const { rows } = await sql<{ partnerId: string }>`
    select partner_id from rp_entry where book_id = ${book.id} and voided_by is null
    union select partner_id from rp_statement where book_id = ${book.id} and voided_by is null
    order by 1`.execute(db);
  const partners = await partnersOn(db, book, day);
  return [...new Set(rows.map(({ partnerId }) => partners.present(partnerId)))];
}
