import { verdictIn } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { unnestRows } from "../database/unnest-rows.js";
import type { InsertedMessage, MessageBatch, NewMessage } from "./messages.js";

type Sought = "partner" | "type" | "subtype" | "vn" | "decree" | "reference" | "number";
type Answer = { id: string; test?: boolean } & Partial<
  Record<"requestRow" | "reason" | Sought, string | undefined>
>;

/**
 * Ties each new answer to its decree or stop, as the books do: by its reference, or else by its
 * number (§4.3.8). The first answer stands.
 */
export async function insertVerdicts(
  db: Db,
  { direction, participantId }: MessageBatch,
  rows: NewMessage[],
  inserted: InsertedMessage[],
): Promise<void> {
  const idOf = new Map(inserted.map(({ entry, id }) => [entry, id]));
  const answers = rows.flatMap(
    ({ state, entry, partnerId, message, outline, requestRow }): Answer | [] => {
      const { header, person, decreeId } = outline;
      const id = idOf.get(entry);
      const verdict = verdictIn(header, message.content);
      if (!id || !verdict || state === "rejected" || state === "duplicate") return [];
      if (requestRow) return { id, requestRow, reason: verdict.reason };
      return {
        id,
        partner: partnerId,
        test: message.test === true,
        type: verdict.request.messageType,
        subtype: verdict.request.subMessageType,
        vn: person?.vn,
        decree: decreeId,
        reference: header.referenceMessageId,
        number: header.businessProcessId,
        reason: verdict.reason,
      };
    },
  );
  if (answers.length === 0) return;
  const table = unnestRows(answers, {
    ...{ id: "bigint", partner: "text", test: "boolean", type: "text", subtype: "text" },
    ...{ vn: "text", decree: "text", reference: "text", number: "text", reason: "text" },
    requestRow: "bigint",
  });
  // `offset 0` makes PostgreSQL look up the person, and not read all that the partner has sent.
  await sql`
    insert into verdict (request_row, answer_row, reason)
    select * from (select coalesce(request_row, (
      select id from (select * from message where vn = given.vn offset 0) as asked
      where direction <> ${direction} and state in ('accepted', 'outgoing')
        and (participant_id, partner_id, test, message_type, sub_message_type, decree_id)
          = (${participantId}, partner, given.test, type, subtype, decree)
        and (message_id = reference or body #>> '{header,businessProcessId}' = number)
      order by message_id = reference desc nulls last, id desc limit 1)) as request_row, id, reason
      from ${table} order by id offset 0) as answer
    where request_row is not null
    on conflict do nothing`.execute(db);
}
