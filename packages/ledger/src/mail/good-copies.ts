import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import type { InTransaction } from "../database/shared-transactions.js";
import { sharedLookupById, sharedWrite } from "../database/sharing.js";
import type { StoredMessage } from "./messages.js";
import { movePackage } from "./packages.js";

// What came broken often comes again whole. The broken copy then waits for nobody, and passing it
// on would give the application the same mail twice. Either copy may be checked first, or both at
// once, so each looks for the other after its own commit.

const passedOnWithId = (id: string) => sql`
  select * from message where message_id = ${sql.ref(id)} and direction = 'in'
    and (state = 'accepted' or resolution = 'forwarded') offset 0`;

/**
 * `good` is the same message as the rejected `bad`, or a sound one about the same person that has
 * come later or says the same. A sender may use one id twice, and then both stay.
 */
const standsFor = sql`
  (good.participant_id, good.partner_id, good.test, good.message_type, good.message_id, coalesce(good.decree_id, ''))
    = (bad.participant_id, bad.partner_id, bad.test, bad.message_type, bad.message_id, coalesce(bad.decree_id, ''))
  and good.id <> bad.id and (good.digest = bad.digest
    or good.resolution is null and not 'message.conflict' = any(bad.rules)
      and (coalesce(good.vn = bad.vn, true) or good.name = bad.name)
      and (good.package_id > bad.package_id or good.body ->> 'content' = bad.body ->> 'content'))`;

/** An equal copy before any other. */
export async function goodCopyOf(db: Db, rejectedRow: string): Promise<StoredMessage | undefined> {
  const { rows } = await sql<StoredMessage>`
    select good.* from message as bad, lateral (${passedOnWithId("bad.message_id")}) as good
    where bad.id = ${rejectedRow} and ${standsFor}
    order by good.digest = bad.digest desc, good.id limit 1`.execute(db);
  return rows[0];
}

/** Takes off the list the rejected messages that have a good copy, if either is in this package. */
export const supersedeRejections = sharedWrite<{ packageId: string; at: Date }>((db, packages) =>
  sql`
    with bad as materialized (
      select rejected.* from (
        select distinct message_id from unnest(${packages.map(({ packageId }) => packageId)}::uuid[]) as given,
          lateral (select message_id from message where package_id = given offset 0) as own
        where (select true from message where state = 'rejected' and resolution is null
          order by message_id limit 1)) as ids,
        lateral (select * from message
          where message_id = ids.message_id and state = 'rejected' and resolution is null offset 0) as rejected
    ), good as materialized (
      select copy.* from (select distinct message_id from bad) as ids,
        lateral (${passedOnWithId("ids.message_id")}) as copy
    ), superseded as (
      update message set resolution = 'superseded'
      where id = any(array(select bad.id from bad join good on ${standsFor})) and resolution is null
      returning id, participant_id, package_id)
    insert into event (at, type, participant_id, package_id, message_row)
    select ${packages[0]?.at}, 'message.superseded', participant_id, package_id, id from superseded
    ${PREPARED}`.execute(db),
);

/**
 * The quarantined packages that have come whole, if either copy is this package: under the same
 * envelope id or, where the envelope was unusable, with the same data.
 */
const brokenCopies = sharedLookupById("givenId", async (db, ids) => {
  const { rows } = await sql<{ givenId: string; id: string; goodId: string }>`
    select own.id as given_id, bad.id, good.id as good_id
    from (select * from package where id = any(${ids}) offset 0) as own, lateral (
      select * from package where state = 'quarantined' and envelope_id = own.envelope_id
        and (participant_id, partner_id, message_type) = (own.participant_id, own.partner_id, own.message_type)
      union all
      select * from package where state = 'quarantined' and data_sha256 = own.data_sha256
        and envelope_id is null and id < own.id offset 0) as bad, lateral (
      select * from package
      where (participant_id, partner_id, envelope_id) = (own.participant_id, own.partner_id, own.envelope_id)
        and direction = 'in' and state in ('checked', 'delivered') and duplicate_of is null offset 0) as good
    where not bad.findings @> '[{"rule": "package.conflict"}]'
      and (bad.id < own.id or coalesce(bad.data_size < good.data_size, true) or bad.data_sha256 = good.data_sha256)
    ${PREPARED}`.execute(db);
  return rows;
});

/** `inTransaction` is called only if there is something to dismiss. */
export async function dismissBrokenCopies(
  db: Db,
  inTransaction: InTransaction,
  packageId: string,
  at: Date,
) {
  for (const { id, goodId: duplicateOf } of await brokenCopies(db, packageId)) {
    const change = { at, duplicateOf, detail: { reason: "came again whole", duplicateOf } };
    await inTransaction((tx) =>
      movePackage(tx, id, { from: ["quarantined"], to: "dismissed", ...change }),
    );
  }
}
