import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { sharedLookupById } from "../database/sharing.js";
import type { StoredMessage } from "../mail/messages.js";
import type { PackageState } from "../mail/tables.js";
import { cameToNothing, type Fate, fateOf, hasSetback, isListed, replacementOf } from "./fate.js";

/** A message of ours, as one try at getting a matter to another office. */
export interface Try {
  id: string;
  firstRow: string;
  messageId: string | null;
  packageId: string;
  partnerId: string;
  state: PackageState;
  fate: Fate;
  isListed: boolean;
  cameToNothing: boolean;
  replacedBy: string | null;
}

/** From now on only one of the two is to arrive. `earlierRow` is a message of ours, or a received form. */
export async function recordReplacement(tx: Db, messageRow: string, earlierRow: string) {
  await sql`
    insert into same_matter
    select id, coalesce((select first_row from same_matter where message_row = ${earlierRow}), ${earlierRow})
    from message where id in (${messageRow}, ${earlierRow}) and direction = 'out'
    on conflict do nothing`.execute(tx);
}

/** All tries at the matters of a sending's messages, oldest first. A matter with one try has none. */
export async function triesBeside(db: Db, packageId: string | null): Promise<Try[]> {
  const { rows } = await sql<Try>`
    select try.id, first_row, message_id, package_id, try.partner_id, package.state,
      ${fateOf("try")} as fate, ${isListed("try")} as is_listed,
      ${cameToNothing("try")} as came_to_nothing, ${replacementOf("try")} as replaced_by
    from same_matter join message as try on try.id = message_row join package on package.id = package_id
    where first_row = any(array(select first_row from same_matter
      where message_row = any(array(select id from message where package_id = ${packageId}))))
    order by try.id`.execute(db);
  return rows;
}

/** The messages of ours in a case that have a setback, and that nothing has replaced. */
export const setbacksOfCase = sharedLookupById("caseId", async (db, ids) => {
  const { rows } = await sql<StoredMessage>`
    select * from (select * from message where case_id = any(${ids}) and direction = 'out' offset 0) as ours
    where ${hasSetback("ours")} and ${replacementOf("ours")} is null
    order by id desc ${PREPARED}`.execute(db);
  return rows;
});

/** Whether a sending counts as failed, though its recipient has got and declined all its messages. */
export async function isFailedButDeclined(db: Db, packageId: string): Promise<boolean> {
  const { rows } = await sql<{ isDeclined: boolean | null }>`
    select bool_and(${fateOf("message")} = 'declined') as is_declined
    from message where package_id = ${packageId}
      and exists (select from package where id = ${packageId} and state = 'failed')`.execute(db);
  return rows[0]?.isDeclined === true;
}

/** Whether every message of a sending has been replaced, so that nothing is left to send. */
export async function isWhollyReplaced(db: Db, packageId: string): Promise<boolean> {
  const { rows } = await sql`
    select where exists (select from message where package_id = ${packageId}) and not exists (
      select from message where package_id = ${packageId} and ${replacementOf("message")} is null)`.execute(
    db,
  );
  return rows.length > 0;
}
