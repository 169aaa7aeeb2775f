import { type RawBuilder, sql } from "kysely";
import type { Db } from "../database/db.js";
import { arrayOf, unnestRows } from "../database/unnest-rows.js";
import type { Book } from "./books.js";
import { firstNumber } from "./numbers.js";

/** As many rows as are worth one round trip, and few enough to leave the event loop free. */
export const PAGE = 1000;

let cursors = 0;

/** Streams a query inside a transaction. It does not see what the transaction writes meanwhile. */
export async function* inPages<Row>(tx: Db, query: RawBuilder<Row>): AsyncGenerator<Row[]> {
  const cursor = sql.id(`pages_${++cursors}`);
  await sql`declare ${cursor} no scroll cursor for ${query}`.execute(tx);
  for (;;) {
    const { rows } = await sql<Row>`fetch ${sql.lit(PAGE)} from ${cursor}`.execute(tx);
    if (rows.length > 0) yield rows;
    if (rows.length < PAGE) break;
  }
  await sql`close ${cursor}`.execute(tx);
}

export function groupByPerson<Row>(rows: readonly Row[], personOf: (row: Row) => string) {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const group = groups.get(personOf(row)) ?? [];
    groups.set(personOf(row), group);
    group.push(row);
  }
  return groups;
}

/**
 * A table with one `vn` for each AHV number given. Join it laterally to a fenced subquery, and
 * PostgreSQL looks up each person in an index. docs/architecture.md explains planner fences.
 */
export function eachPerson(vns: Iterable<string>) {
  return sql`unnest(${arrayOf("text", [...new Set(vns)])}) as wanted(vn)`;
}

/** Fenced, so that the caller's further conditions cannot lead PostgreSQL to a search index. */
export function messagesWithId(messageId: RawBuilder<unknown>) {
  return sql`(select * from message where message_id = ${messageId} offset 0)`;
}

export async function messageRowsOf(db: Db, messageIds: string[]): Promise<string[]> {
  if (messageIds.length === 0) return [];
  const { rows } = await sql<{ id: string }>`select id from message
    where message_id = any(${messageIds}::text[])`.execute(db);
  return rows.map(({ id }) => id);
}

/** Fenced for the same reason. */
export function messagesIn(packageId: string) {
  return sql`(select * from message where package_id = ${packageId} offset 0)`;
}

/** Sorts a stream of any length by person, in the database. It ends with the transaction. */
export class PersonSorter<Item> {
  readonly #tx: Db;
  readonly #book: Book;
  readonly #table = sql.id(`sorter_${++cursors}`);

  private constructor(tx: Db, book: Book) {
    this.#tx = tx;
    this.#book = book;
  }

  static async create<Item>(tx: Db, book: Book): Promise<PersonSorter<Item>> {
    const sorter = new PersonSorter<Item>(tx, book);
    await sql`create temporary table ${sorter.#table} (
      position bigint generated always as identity, vn text collate "C", item json
    ) on commit drop`.execute(tx);
    return sorter;
  }

  async add(items: { vn: string; item: Item }[]): Promise<void> {
    await sql`insert into ${this.#table} (vn, item)
      select * from ${unnestRows(items, { vn: "text", item: "json" })}`.execute(this.#tx);
  }

  /**
   * Each person's items in the order in which they were added, under their first AHV number. `also`
   * names people with none.
   */
  people(also?: RawBuilder<{ vn: string }>): AsyncGenerator<{ vn: string; items: Item[] }[]> {
    const others = also ? sql`union all select null, vn, null from (${also}) as also` : sql``;
    return inPages(
      this.#tx,
      sql<{ vn: string; items: Item[] }>`
        select vn, coalesce(json_agg(item order by position) filter (where item is not null), '[]') as items
        from (select position, ${firstNumber(this.#book, "sorted.vn")} as vn, item
          from ${this.#table} as sorted ${others}) as everyone
        group by vn order by vn`,
    );
  }
}
