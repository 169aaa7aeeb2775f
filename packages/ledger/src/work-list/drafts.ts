import { sql } from "kysely";
import type { Db } from "../database/db.js";

// A draft is a folder that only its owner can open. The ledger knows no more of it than that
// someone is writing about a message, so that a colleague does not begin the same.

export interface DraftMark {
  owner: string;
  messageRows: string[];
  savedAt: Date;
}

export async function markDraft(db: Db, key: string, { owner, messageRows, savedAt }: DraftMark) {
  await sql`insert into draft values (${key}, ${owner}, ${messageRows}::bigint[], ${savedAt})
    on conflict (key) do update set saved_at = excluded.saved_at`.execute(db);
}

export async function unmarkDraft(db: Db, key: string): Promise<void> {
  await sql`delete from draft where key = ${key}`.execute(db);
}

export async function draftsAbout(db: Db, messageRows: string[], savedAfter: Date) {
  const { rows } = await sql<DraftMark>`
    select owner, message_rows::text[], saved_at from draft
    where message_rows && ${messageRows}::bigint[] and saved_at > ${savedAfter}
    order by saved_at desc`.execute(db);
  return rows;
}
