import { sql } from "kysely";
import { isInDoubt } from "../recovery/doubts.js";
import { hasNoWork, type Invariant } from "./invariant.js";

export const receivingInvariants: Invariant[] = [
  {
    id: "package.checked",
    holds: "Every package that came in is checked, set aside, or has work pending",
    names: "package",
    offenders: () => sql`
      select id from package where state = 'received' and ${hasNoWork("validate", "package.id")}`,
  },
  {
    id: "package.once",
    holds: "No pair was taken from the inbox twice",
    names: "package",
    offenders: () => sql`
      select max(id::text) as id from package where direction = 'in' and archive_key is not null
      group by archive_key, participant_id having count(*) > 1`,
  },
  {
    id: "package.duplicate",
    holds: "Every duplicate package has an original with the same payload",
    names: "package",
    offenders: () => sql`
      select id from package where state = 'duplicate' and not exists (
        select from package as original
        where original.id = package.duplicate_of and original.data_sha256 = package.data_sha256
          and original.state <> 'duplicate')`,
  },
  {
    id: "package.messages",
    holds: "Every package has as many messages as its check counted",
    names: "package",
    // A reprocessed message stays beside the row that has replaced it.
    offenders: () => sql`
      select package_id as id from (
        select package_id, (detail ->> 'accepted')::bigint + (detail ->> 'duplicate')::bigint
          + (detail ->> 'rejected')::bigint as missing
        from event where message_row is null and type in ('package.checked', 'package.quarantined')
        union all
        select package_id, -count(*) from message
        where direction = 'in' and resolution is distinct from 'reprocessed' group by package_id
      ) as counted group by package_id having sum(missing) <> 0`,
  },
  {
    id: "message.once",
    holds: "No message was accepted twice",
    names: "message",
    offenders: () => sql`
      select max(id) as id from message where state = 'accepted' and message_id is not null
      group by participant_id, partner_id, test, message_id, digest having count(*) > 1`,
  },
  {
    id: "message.duplicate",
    holds: "Every duplicate message has an accepted original with the same content",
    names: "message",
    offenders: () => sql`
      select id from message where state = 'duplicate' and not exists (
        select from message as original
        where original.id = message.duplicate_of and original.digest = message.digest
          and (original.state = 'accepted' or original.resolution = 'forwarded'))`,
  },
  {
    id: "message.placed",
    holds: "Every accepted message is in a delivery, held, forwarded, or has work pending",
    names: "message",
    offenders: () => sql`
      select message.id from message
        left join delivery on delivery.id = delivery_id and delivery.package_id = message.package_id
        left join form on form.message_row = message.id
        left join (select distinct subject from work where queue = 'route-misaddressed') as routing
          on subject = message.package_id::text
      where message.state = 'accepted' and delivery.id is null and not case form.state
        when 'held' then true
        when 'forwarded' then forwarded_in is not null
        when 'routing' then subject is not null
        else false end`,
  },
  {
    id: "delivery.done",
    holds: "Every delivery is made, or has work pending",
    names: "delivery",
    offenders: () => sql`
      select id from delivery where delivered_at is null and ${hasNoWork("deliver", "delivery.id")}
        and not ${isInDoubt("delivery.id")}`,
  },
  {
    id: "delivery.once",
    holds: "No folder of a package was recorded as delivered twice",
    names: "package",
    offenders: () => sql`
      select distinct package_id as id from event
      where message_row is null and type = 'package.delivered' and not detail ? 'reason'
      group by package_id, detail ->> 'deliveryId' having count(*) > 1`,
  },
];
