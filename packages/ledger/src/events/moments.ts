import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { eventsOf, type HistoryEvent, type Subject } from "./history.js";

// A page shows the ledger as it was at one moment, and an action from that page must not override
// what has happened since. Neither times nor ids tell that, because both are drawn before the
// commit. So a moment is PostgreSQL's own snapshot: the first transaction that had not begun,
// and then those that were still running.

export const MOMENT = /^\d{1,18}(\.\d{1,18}){0,999}$/;

/** Take it before reading what is to be shown. */
export async function currentMoment(db: Db): Promise<string> {
  const { rows } = await sql<{ moment: string }>`
    select array_to_string(feed_xid(pg_snapshot_xmax(now))
      || array(select feed_xid(xid) from pg_snapshot_xip(now) as xid), '.') as moment
    from pg_current_snapshot() as now`.execute(db);
  return rows[0]?.moment ?? "0";
}

export interface Watched extends Subject {
  /** With the events of all its messages. */
  wholePackageId?: string | undefined;
  /** With the events of all its messages, and the troubles of their sendings. */
  caseId?: string | undefined;
}

/** These happen by themselves, and change nothing about what a person can do. */
const ROUTINE =
  "^(receipt|deadline|rp)\\.|^package\\.(sent|delivered|pruned)|^webhook\\.called|^sending\\.to-be";

/** The latest change that was not yet there at `moment`, and a person's before any other. */
export async function changeSince(tx: Db, moment: string, watched: Watched) {
  const { wholePackageId = null, caseId = null } = watched;
  const [next, ...running] = moment.split(".");
  const { rows } = await sql<HistoryEvent>`
    with member as (
      select id, package_id, case_id from message where package_id = ${wholePackageId}
      union select id, package_id, case_id from message where case_id = ${caseId})
    select * from event where id = any(array(
        ${eventsOf(watched)}
        union all select id from event where message_row = any(array(select id from member))
        union all select id from event
        where package_id = any(array(select package_id from member where case_id = ${caseId}))
          and message_row is null and type in ('package.failed', 'package.queued', 'package.dismissed')))
      and (xid >= ${next}::xid8 or xid = any(${running}::xid8[]))
      and xid is distinct from feed_xid(pg_current_xact_id_if_assigned()) and type !~ ${ROUTINE}
    order by actor is null, xid desc, type !~ '^(form|message|line)', type like 'case.%', id desc
    limit 1`.execute(tx);
  return rows[0];
}
