import type { Mention } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { mayHaveOtherNames, otherNamesOf, searchableName } from "./names.js";
import { beginningWith, type Condition, present, type SearchTerms } from "./search-terms.js";

// A statement or an inventory is one message about up to 500,000 people. Its records stay in the
// archive, and the ledger keeps only what they can be found by.

/** Makes a list findable by these people. Call it for each chunk, all in one transaction. */
export async function addListedPeople(
  tx: Db,
  messageRow: string,
  people: readonly Mention[],
): Promise<void> {
  const vns = people.map(({ vn }) => vn ?? null);
  await sql`
    with list as (insert into big_list values (${messageRow}) on conflict do nothing)
    insert into listed_person
    select ${messageRow}::bigint, * from unnest(${vns}::text[], ${people.map(searchableName)}::text[])`.execute(
    tx,
  );
  const unusual = people.filter(mayHaveOtherNames).map((person) => ({ id: messageRow, person }));
  if (unusual.length === 0) return;
  await sql`insert into listed_person (message_row, name) ${otherNamesOf(unusual)}`.execute(tx);
}

/** The messages of a package of lists whose people have not been added. */
export async function listsWithoutPeople(db: Db, packageId: string) {
  const { rows } = await sql<{ id: string; entry: number }>`
    select id, entry from message
    where package_id = ${packageId} and state <> 'duplicate' and entry is not null
      and body is not null and not exists (select from big_list where message_row = id)
    order by id`.execute(db);
  return rows;
}

/** The message rows of the lists that have someone who fits. */
export async function listsNaming(db: Db, { vn, names }: SearchTerms): Promise<string[]> {
  // The order keeps PostgreSQL on the index. Without it, a common name tempts it to read the table.
  const has = (column: string, fits: Condition) => sql`(
    select true from listed_person where message_row = big_list.message_row and ${fits}
    order by ${sql.ref(column)} limit 1)`;
  const found = present([
    vn && has("vn", sql`vn = ${vn}`),
    ...names.map((words) => has("name", beginningWith(words))),
  ]);
  if (found.length === 0) return [];
  const { rows } = await sql<{ messageRow: string }>`
    select message_row from big_list where ${sql.join(found, sql` or `)}`.execute(db);
  return rows.map(({ messageRow }) => messageRow);
}
