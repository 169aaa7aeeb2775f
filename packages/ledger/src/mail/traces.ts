import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { sharedStatement } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";
import type { StoredMessage } from "./messages.js";

// What traces say about messages. It is asked only while they are exported.

type Traced = Pick<StoredMessage, "messageId" | "subMessageType" | "state" | "rules"> & {
  packageId: string;
  isOpenRejection: boolean;
  /** Of the package with the message that this one answers. */
  requestTraceparent: string | null;
};

/** The message that `own` names, or reports on, or else the last that went the other way in its case. */
const requestPackage = sql`coalesce(
  (select package_id from (
      select * from message where message_id = own.body #>> '{header,referenceMessageId}' offset 0) as named
    where participant_id = own.participant_id and direction <> own.direction order by id limit 1),
  (select (select package_id from message where id = about_row) from event_report where message_row = own.id),
  (select package_id from (select * from message where case_id = own.case_id offset 0) as earlier
    where id < own.id and direction <> own.direction order by id desc limit 1))`;

/** Up to `limit` of a package's messages: the rejected ones that wait for a person, then the first. */
export const tracedMessages = sharedStatement<{ packageId: string; limit: number }, Traced[]>(
  async (db, wanted) => {
    const { rows } = await sql<Traced>`
      select own.package_id, own.message_id, own.sub_message_type, own.state, own.rules, is_open_rejection,
        (select traceparent from package where id = ${requestPackage}) as request_traceparent
      from (
        select distinct * from ${unnestRows(wanted, { packageId: "uuid" }, { most: ["integer", ({ limit }) => limit] })}
      ) as given, lateral (
        select id, state = 'rejected' and resolution is null as is_open_rejection
        from (select id, state, resolution from message where package_id = given.package_id offset 0) as contained
        order by 2 desc, id limit most
      ) as chosen, lateral (select * from message where id = chosen.id offset 0) as own
      order by own.id`.execute(db);
    return ({ packageId }) => rows.filter((row) => row.packageId === packageId);
  },
);

export async function traceparentsOfMessages(db: Db, messageRows: string[]) {
  const { rows } = await sql<{ traceparent: string | null }>`
    select (select traceparent from package where id = package_id) from (
      select distinct package_id from unnest(${messageRows}::bigint[]) as wanted(id),
        lateral (select package_id from message where id = wanted.id offset 0) as found
    ) as packages`.execute(db);
  return rows.map(({ traceparent }) => traceparent);
}
