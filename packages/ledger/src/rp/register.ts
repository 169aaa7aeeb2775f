import type { Insured } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { unnestRows } from "../database/unnest-rows.js";
import type { Book } from "./books.js";
import type { JournalLine } from "./journal.js";
import { AhvNumbers, identityKey, type People } from "./numbers.js";
import { eachPerson, inPages } from "./pages.js";

export async function isRegisterFilled(db: Db, { participantId }: Book): Promise<boolean> {
  const { rows } = await sql`
    select from rp_insured where participant_id = ${participantId} order by vn limit 1`.execute(db);
  return rows.length > 0;
}

export async function firstRegisterDay(db: Db, { participantId }: Book) {
  const { rows } = await sql<{ day: string | null }>`
    select min(known_on) as day from rp_insured where participant_id = ${participantId}`.execute(
    db,
  );
  return rows[0]?.day ?? undefined;
}

interface Version {
  vn: string;
  record: Insured;
  knownOn: string;
  /** It was known on the day asked for, or is a correction of what was. */
  counts: boolean;
}

/**
 * Some people as the register knew them on `day`, or as a correction has put them right since. For
 * someone whom we learned of later, what we first learned.
 */
export async function readRegister(db: Db, book: Book, people: People, day = "9999-12-31") {
  const numbers = await AhvNumbers.read(db, book, people);
  const { rows } = await sql<Version>`
    select known.* from ${eachPerson(numbers.all)}, lateral (
      select vn, record, known_on, counts from rp_insured,
        lateral (select known_on <= ${day}::date or corrected_by is not null as counts) as judged
      where participant_id = ${book.participantId} and vn = wanted.vn
      order by case when counts then known_on end desc nulls last, known_on limit 1
    ) as known`.execute(db);
  const versions = new Map(rows.map((row) => [row.vn, row]));
  /** The latest that counts, or else that of the newest number. */
  const versionUnder = (some: string[]) => {
    let best: Version | undefined;
    for (const vn of some) {
      const version = versions.get(vn);
      if (version && (!best?.counts || (version.counts && version.knownOn >= best.knownOn))) {
        best = version;
      }
    }
    return best;
  };
  return {
    numbers,
    versionUnder,
    get: (vn: string) => versionUnder(numbers.of(vn))?.record,
  };
}

export type Register = Awaited<ReturnType<typeof readRegister>>;

/** With a reason in the journal's line, it is a correction. */
export async function saveInsured(tx: Db, book: Book, people: Insured[], line: JournalLine) {
  if (people.length === 0) return;
  const rows = people.map((record) => ({
    vn: record.person.vn,
    identity: identityKey(record.person),
    record,
  }));
  await noteBefore(
    tx,
    book,
    rows.map(({ vn }) => vn),
    line,
  );
  await sql`
    insert into rp_insured (participant_id, known_on, corrected_by, vn, identity, record)
    select ${book.participantId}, ${line.day}, ${line.reason === null ? null : line.id}, *
    from ${unnestRows(rows, { vn: "text", identity: "uuid", record: "json" })}
    on conflict (participant_id, vn, known_on)
    do update set identity = excluded.identity, record = excluded.record,
      corrected_by = coalesce(excluded.corrected_by, rp_insured.corrected_by)`.execute(tx);
}

/** Takes out people who were never meant to be there. The line keeps what was known of them. */
export async function removeInsured(tx: Db, book: Book, vns: string[], line: JournalLine) {
  if (vns.length === 0) return;
  await noteBefore(tx, book, vns, line);
  await sql`delete from rp_insured
    where participant_id = ${book.participantId} and vn = any(${vns}::text[])`.execute(tx);
}

/** A withdrawal is nothing that could be withdrawn in its turn, or stand in the way of another. */
async function noteBefore(tx: Db, book: Book, vns: string[], { id, kind }: JournalLine) {
  await sql`insert into rp_register_change
    select ${id}, vn, (select record from rp_insured
      where participant_id = ${book.participantId} and vn = wanted.vn order by known_on desc limit 1),
      ${kind === "import-insured" ? null : id}::integer
    from ${eachPerson(vns)}`.execute(tx);
}

export interface RegisterChange {
  journalId: number;
  vn: string;
  before: Insured | null;
  withdrawnBy: number | null;
}

/** What the book's lines from `firstLine` on have changed under these numbers, oldest first. */
export async function registerChanges(db: Db, book: Book, vns: string[], firstLine: number) {
  if (vns.length === 0) return [];
  const { rows } = await sql<RegisterChange>`
    select change.* from rp_journal as line, lateral (
      select * from rp_register_change where journal_id = line.id and vn = any(${vns}::text[]) offset 0
    ) as change
    where line.book_id = ${book.id} and line.id >= ${firstLine} order by journal_id`.execute(db);
  return rows;
}

/** What a line has changed and is not yet withdrawn, a page at a time. */
export function registerChangesOf(tx: Db, { id }: JournalLine) {
  return inPages(
    tx,
    sql<RegisterChange>`select * from rp_register_change
      where journal_id = ${id} and withdrawn_by is null order by vn`,
  );
}

export async function withdrawRegisterChanges(
  tx: Db,
  of: JournalLine,
  vns: string[],
  by: JournalLine,
) {
  await sql`update rp_register_change set withdrawn_by = ${by.id}
    where journal_id = ${of.id} and vn = any(${vns}::text[])`.execute(tx);
}

/** The whole register as it stood at midnight of `day`, each person once. */
export async function* registerOn(tx: Db, book: Book, day: string): AsyncGenerator<Insured[]> {
  const query = sql<{ record: Insured }>`
    select distinct on (vn) record from rp_insured as known
    where participant_id = ${book.participantId} and known_on <= ${day}::date and not exists (
      select from rp_number join rp_insured as newer using (participant_id)
      where participant_id = known.participant_id and rp_number.vn = known.vn
        and newer.vn = any(numbers[array_position(numbers, known.vn) + 1:])
        and newer.known_on <= ${day}::date)
    order by vn desc, known_on desc`;
  for await (const page of inPages(tx, query)) yield page.map(({ record }) => record);
}
