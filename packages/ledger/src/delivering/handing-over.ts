import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { sharedStatement } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";

interface Table {
  name: string;
  key: string;
  keyType: string;
  /** The column that says when the files were handed over. */
  doneAt: string;
}

/** The two records around the rename that hands files over, which deliveries and transmissions both keep. */
export function handingOver({ name, key, keyType, doneAt }: Table) {
  const [table, ownKey, done] = [sql.table(name), sql.ref(`${name}.${key}`), sql.ref(doneAt)];

  type Staged = { key: string; staging: string };
  const stage = sharedStatement<Staged, string>(async (db, built) => {
    const { rows } = await sql<Staged>`
      update ${table} set staging = coalesce(${table}.staging, given.staging)
      from ${unnestRows(built, { key: keyType, staging: "text" })} where ${ownKey} = given.key
      returning given.key, ${table}.staging ${PREPARED}`.execute(db);
    return async ({ key }) => {
      const row = rows.find((found) => found.key === key);
      if (!row) throw new RangeError(`There is no ${name} ${key}.`);
      return row.staging;
    };
  });

  const complete = sharedStatement<{ key: string; at: Date }, boolean>(async (db, moved) => {
    const { rows } = await sql<{ key: string }>`
      update ${table} set ${done} = at from ${unnestRows(moved, { key: keyType, at: "timestamptz" })}
      where ${ownKey} = given.key and ${done} is null
      returning given.key ${PREPARED}`.execute(db);
    const completed = new Set(rows.map((row) => row.key));
    return ({ key }) => completed.delete(key);
  });

  return {
    /** Records the intent. Gives the staging folder that counts, which is the first one recorded. */
    stage: (db: Db, key: string, staging: string) => stage(db, { key, staging }),
    /** Gives false if it was complete already. */
    complete: (db: Db, key: string, at: Date) => complete(db, { key, at }),
  };
}
