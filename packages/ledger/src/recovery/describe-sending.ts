import { isPremiumReduction } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { sharedLookupById } from "../database/sharing.js";
import type { EntryOf } from "./entries.js";

const selectSendings = sharedLookupById("id", async (db, ids) => {
  const { rows } = await sql<EntryOf<"queued">>`
    select 'queued' as kind, id, participant_id, partner_id, message_type, test, data_file, created_at,
      envelope ->> 'referenceMessageId' as answers, data_size::float as size, data_sha256 as sha256,
      array(select json_build_object('key', key, 'digest', digest, 'messageId', result ->> 'messageId')
        from idempotency where result ->> 'packageId' = package.id::text) as keys,
      array(select json_build_object('role', role, 'name', name, 'last', last::text)
        from rp_book as book join rp_counter as counter on book.id = book_id
        where book.participant_id = package.participant_id and book.test = package.test
          and counter.partner_id = package.partner_id and name in ('sent', 'reference')) as counters,
      (select for_information from message where package_id = package.id limit 1) is not true as is_booked,
      (select json_build_object('archiveKey', received.archive_key, 'senderId', message.partner_id, 'messageId', message_id)
        from form join message on message.id = message_row join package as received on received.id = package_id
        where forwarded_in = package.id and received.archive_key is not null and message_id is not null
        limit 1) as form
    from package where id = any(${ids}) and pruned_at is null ${PREPARED}`.execute(db);
  return rows.map((row) =>
    isPremiumReduction(row.messageType) ? row : { ...row, isBooked: false, counters: [] },
  );
});

/** The logbook's entry for one of our packages. A pruned one has none. */
export function describeSending(db: Db, packageId: string): Promise<EntryOf<"queued">[]> {
  return selectSendings(db, packageId);
}
