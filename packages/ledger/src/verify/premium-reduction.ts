import type { RpFacts } from "@weibel/rules";
import { sql } from "kysely";
import { hasKindWhere, isMessageWhere } from "../rp/kinds.js";
import { RUN_SUBJECT } from "../rp/runs.js";
import { hasNoWork, type Invariant } from "./invariant.js";

/** The entries that we numbered ourselves, and that count. One that was taken over has no message. */
const ownEntries = sql`(
  select rp_entry.id, book_id, participant_id, partner_id, number, message_id
  from rp_entry join rp_book on rp_book.id = book_id
  where message_id is not null and (kind = 'mutation') = (role = 'insurer') and voided_by is null) as own`;

/** The confirmation or rejection of a decree or a stop. */
const isDecision = ({ answers, sequence }: RpFacts) => answers && sequence;

/** Of a `counted` row: our present id, whichever the message had. */
const owner = sql`coalesce((select participant_id from rp_book
  where counted.participant_id = any(former_ids) limit 1), counted.participant_id)`;

/** An answer that is sent anew may go to a successor, so all who are in a succession count as one. */
const partnerOrAnySuccessor = sql`case when exists (select from rp_succession
  where predecessor <> successor and counted.partner_id in (predecessor, successor))
  then 'successors' else partner_id end`;

export const premiumReductionInvariants: Invariant[] = [
  {
    id: "rp.number-once",
    holds: "No sequence number of ours is used twice",
    names: "premium-reduction entry",
    offenders: () => sql`
      select max(id) as id from ${ownEntries} group by book_id, partner_id, number
      having count(*) > 1`,
  },
  {
    id: "rp.counter",
    holds: "No counter is behind a number that was used",
    names: "premium-reduction entry",
    offenders: () => sql`
      select id from ${ownEntries} where not exists (
        select from rp_counter
        where (book_id, partner_id, name) = (own.book_id, own.partner_id, 'sent')
          and last >= own.number)`,
  },
  {
    id: "rp.entry-sent",
    holds: "Every decree, stop and mutation of ours waits for a run, or is in one bundle",
    names: "premium-reduction entry",
    offenders: () => sql`
      select id from ${ownEntries} left join (
        select message_id from rp_outgoing
        union all
        select message_id from message where state = 'outgoing'
      ) as packed using (message_id)
      group by id having count(packed.message_id) <> 1`,
  },
  {
    id: "rp.bundle",
    holds: "Every bundle has as many messages as its run counted",
    names: "package",
    offenders: () => sql`
      select package_id as id from rp_bundle left join (
        select package_id, count(*) from message where state = 'outgoing' group by package_id
      ) as packed using (package_id)
      where messages is distinct from count`,
  },
  {
    id: "rp.request-once",
    holds: "Every decree, stop and query that came in is waiting, or was decided once",
    names: "message",
    offenders: ({ insurers }) => sql`
      with taken_up as (
        select message_row from rp_inbox
        union all
        select message_row from event where message_row is not null and type in (
          'rp.decree-confirmed', 'rp.decree-rejected', 'rp.stop-confirmed', 'rp.stop-rejected',
          'rp.query-answered')
      ), request as (
        select id, package_id, count(message_row) as times
        from message left join taken_up on message_row = id
        where state = 'accepted' and participant_id = any(${insurers}::text[])
          and ${isMessageWhere((rp) => rp.daysToAnswer)}
        group by id)
      select id from request where times > 1
      union all
      select id from request where times = 0 and ${hasNoWork("process-rp", "request.package_id")}`,
  },
  {
    id: "rp.answer-once",
    holds: "Every agency has as many answers, waiting or bundled, as we decided for it",
    names: "participant and partner",
    // By partner, because pruning removes what ties a bundled answer to its request.
    offenders: () => sql`
      select distinct participant_id || ' ' || partner_id as id from (select ${owner} as participant_id,
        ${partnerOrAnySuccessor} as partner_id, test, missing from (
        select participant_id, partner_id, test, count(*) as missing
        from rp_entry join rp_book on rp_book.id = book_id
        where role = 'insurer' and kind <> 'mutation' and message_id is not null group by 1, 2, 3
        union all
        select participant_id, partner_id, test, -count(*)
        from rp_outgoing join rp_book on rp_book.id = book_id
        where ${hasKindWhere(isDecision)} group by 1, 2, 3
        union all
        select participant_id, partner_id, test, -count(*) from message
        where state = 'outgoing' and ${isMessageWhere(isDecision)} and package_id not in (
          select package_id from rp_given_up where journal_id is not null)
        group by 1, 2, 3
      ) as counted) as owned group by participant_id, partner_id, test having sum(missing) <> 0`,
  },
  {
    id: "rp.run",
    holds: "Every run is done, or has work pending",
    names: "run",
    offenders: () => sql`
      select id from rp_run
      where state = 'bundling' and ${hasNoWork("batch-rp-daily", "rp_run.id")}
      union all
      select id from rp_run where state = 'processing' and not exists (
        select from work where queue = 'process-rp' and subject = ${RUN_SUBJECT} || rp_run.id::text)`,
  },
];
