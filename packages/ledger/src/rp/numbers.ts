import { identityOf, type pv } from "@weibel/rules";
import { type RawBuilder, sql } from "kysely";
import type { Db } from "../database/db.js";
import { keyHash } from "../database/ids.js";
import { anyOf } from "../database/unnest-rows.js";
import type { Book } from "./books.js";

// A person may have had several AHV numbers. Rows keep the number that they were written under, and
// are read together. The oldest number stands for the person.

/** Some people, by one number of each, or with all their numbers where those have been read already. */
export type People = Iterable<string> | AhvNumbers;

export class AhvNumbers {
  readonly #linked: Map<string, string[]>;
  readonly #asked: string[];

  constructor(linked: Map<string, string[]> = new Map(), asked: string[] = []) {
    this.#linked = linked;
    this.#asked = asked;
  }

  static async read(db: Db, book: Book, people: People): Promise<AhvNumbers> {
    if (people instanceof AhvNumbers) return people;
    const vns = [...people];
    const { rows } = await sql<{ numbers: string[] }>`select numbers from rp_number
      where participant_id = ${book.participantId} and vn = ${anyOf("text", vns)}`.execute(db);
    return new AhvNumbers(
      new Map(rows.flatMap(({ numbers }) => numbers.map((vn) => [vn, numbers]))),
      vns,
    );
  }

  /** Every number of the people who were asked for. */
  get all(): string[] {
    return this.ofAll(this.#asked);
  }

  /** All of the person's numbers, oldest first. */
  of(vn: string): string[] {
    return this.#linked.get(vn) ?? [vn];
  }

  ofAll(vns: Iterable<string>): string[] {
    return this.#linked.size === 0 ? [...vns] : [...vns].flatMap((vn) => this.of(vn));
  }

  first(vn: string): string {
    return this.of(vn)[0] ?? vn;
  }

  current(vn: string): string {
    return this.of(vn).at(-1) ?? vn;
  }

  /** Makes these numbers, oldest first, all that one person has had. */
  async save(tx: Db, { participantId }: Book, numbers: string[]): Promise<void> {
    for (const vn of numbers) this.#linked.set(vn, numbers);
    await sql`insert into rp_number select ${participantId}, unnest(${numbers}::text[]), ${numbers}
      on conflict (participant_id, vn) do update set numbers = excluded.numbers`.execute(tx);
  }
}

/** The oldest number of the person whose number is in `column`. */
export function firstNumber({ participantId }: Book, column: string): RawBuilder<string> {
  const vn = sql.ref(column);
  return sql`coalesce((select numbers[1] from rp_number as linked
    where linked.participant_id = ${participantId} and linked.vn = ${vn} collate "C"), ${vn}) collate "C"`;
}

export const identityKey = (person: pv.Person) => keyHash(identityOf(person));

/**
 * For those people whose names and birth date the book has under another AHV number, that number.
 * An insurer knows its register, and an agency those whom it has issued decrees for.
 */
export async function namesakesOf(db: Db, book: Book, people: readonly pv.Person[]) {
  if (people.length === 0) return new Map<string, string>();
  const known =
    book.role === "insurer"
      ? sql`(select * from rp_insured where identity = wanted.identity offset 0) as alike
          where participant_id = ${book.participantId}`
      : sql`rp_identity where identity = wanted.identity and book_id = ${book.id}`;
  const { rows } = await sql<{ vn: string; other: string }>`
    select wanted.vn, namesake.vn as other
    from unnest(${people.map(({ vn }) => vn)}::text[], ${people.map(identityKey)}::uuid[])
      as wanted(vn, identity), lateral (select vn from ${known} and vn <> wanted.vn limit 1) as namesake
  `.execute(db);
  return new Map(rows.map(({ vn, other }) => [vn, other]));
}

export async function saveIdentities(tx: Db, book: Book, people: readonly pv.Person[]) {
  if (people.length === 0) return;
  await sql`insert into rp_identity select ${book.id}, *
    from unnest(${people.map(identityKey)}::uuid[], ${people.map(({ vn }) => vn)}::text[])
    on conflict do nothing`.execute(tx);
}

/** Everyone with a decree, if the book comes from a release that kept no identities. */
export function peopleWithoutIdentity(book: Book) {
  return sql<{ person: pv.Person }>`select content -> 'person' as person from rp_entry
    where book_id = ${book.id} and kind = 'decree'
      and not exists (select from rp_identity where book_id = ${book.id})`;
}

export interface Link {
  older: string[];
  newer: string[];
}

export async function insertLink(tx: Db, journalId: number, { older, newer }: Link) {
  await sql`insert into rp_link (journal_id, older, newer)
    values (${journalId}, ${older}, ${newer})`.execute(tx);
}

/** The last first, which is the order in which they can be undone. */
export async function linksOf(db: Db, journalId: number): Promise<Link[]> {
  const query = sql<Link>`select older, newer from rp_link
    where journal_id = ${journalId} order by id desc`;
  return (await query.execute(db)).rows;
}
