import { isPremiumReduction } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { oneAtATime, sharedStatement } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";
import { feedXid } from "../events/history.js";
import { hasTypeWhere } from "../rp/kinds.js";
import { key, mayHaveOtherNames, otherNamesOf, searchableName } from "../search/names.js";
import type { InsertedMessage, MessageBatch, NewMessage } from "./messages.js";
import { getsVerdict } from "./outcomes.js";
import { insertVerdicts } from "./verdicts.js";

/** The rows as a table, each with the number of its batch. */
function givenRows(batchOf: Map<NewMessage, number>) {
  return unnestRows(
    [...batchOf.keys()],
    {
      ...{ state: "text", entry: "integer", partnerId: "text", messageType: "text", claim: "uuid" },
      ...{ digest: "text", duplicateOf: "bigint", deliveryId: "uuid", message: "json" },
    },
    {
      batch: ["integer", (row) => batchOf.get(row)],
      test: ["boolean", ({ message }) => message.test === true],
      forInformation: ["boolean", ({ forInformation }) => forInformation === true],
      rules: ["text", ({ message }) => [...new Set(message.findings.map((f) => f.rule))].join()],
      subMessageType: ["text", ({ outline }) => key(outline.header.subMessageType)],
      messageId: ["text", ({ outline }) => key(outline.header.messageId)],
      vn: ["text", ({ outline }) => key(outline.person?.vn)],
      name: ["text", ({ outline }) => outline.person && searchableName(outline.person)],
      decreeId: ["text", ({ outline }) => key(outline.decreeId)],
      businessProcessId: ["text", searchableProcessId],
      ourReference: ["text", ({ outline }) => key(outline.header.ourBusinessReferenceId)],
      yourReference: ["text", ({ outline }) => key(outline.header.yourBusinessReferenceId)],
    },
  );
}

/** An RP message has a counter here, which is no reference to search by. */
function searchableProcessId({ messageType, outline }: NewMessage): string | undefined {
  return isPremiumReduction(messageType) ? undefined : key(outline.header.businessProcessId);
}

/** The application hears of mail that is withheld, and of repeats that it should tell the sender of (§4.3.13). */
const isAnnounced = sql`(state = 'rejected' or state = 'duplicate' and ${hasTypeWhere(() => true)})`;

type Insertion = { batch: MessageBatch; rows: NewMessage[] };

const insertAll = sharedStatement<Insertion, InsertedMessage[]>(async (db, insertions) => {
  const batches = unnestRows(
    insertions.map(({ batch }, number) => ({ ...batch, number })),
    {
      ...{ number: "integer", direction: "text", packageId: "uuid", participantId: "text" },
      ...{ at: "timestamptz", noticeId: "uuid" },
    },
  );
  const batchOf = new Map(
    insertions.flatMap(({ rows }, number) => rows.map((row) => [row, number] as const)),
  );
  // Being ready for a conflict costs with every row, and our own messages claim nothing.
  const mayConflict = [...batchOf.keys()].some(({ claim }) => claim);
  const result = await sql<InsertedMessage & { packageId: string | null }>`
    with batch as (select * from ${batches}), inserted as (
      insert into message (
        direction, package_id, participant_id, created_at, state, entry, partner_id, test,
        message_type, sub_message_type, message_id, claim, digest, duplicate_of, delivery_id,
        rules, vn, name, decree_id, business_process_id, our_reference, your_reference,
        for_information, body)
      select direction, package_id, participant_id, at, state, entry, partner_id, test,
        message_type, sub_message_type, message_id, claim, digest, duplicate_of, delivery_id,
        string_to_array(rules, ','), vn, name, decree_id, business_process_id, our_reference,
        your_reference, for_information, message
      from ${givenRows(batchOf)},
        lateral (select * from batch where number = given.batch offset 0) as shared
      ${mayConflict ? sql`on conflict (claim) where claim is not null do nothing` : sql``}
      returning id, entry, message_id, message_type, state, rules, partner_id, package_id,
        participant_id, created_at, ${isAnnounced} as is_announced
    ), awaiting as (
      insert into awaiting_verdict
      select id from inserted where ${getsVerdict} and state <> 'duplicate'
    ), history as (
      insert into event (xid, at, type, participant_id, package_id, message_row, delivery_id, detail)
      select ${feedXid}, created_at, 'message.' || state, participant_id, package_id, id,
        case when is_announced then (
          select notice_id from batch where batch.package_id = inserted.package_id limit 1) end,
        case when is_announced then jsonb_build_object(
            'rules', rules, 'senderId', partner_id, 'messageId', message_id, 'messageRef', id::text)
          when rules <> '{}' then jsonb_build_object('rules', rules) end
      from inserted
    )
    select id, entry, message_id, package_id from inserted ${PREPARED}`.execute(db);
  return ({ batch }) => result.rows.filter(({ packageId }) => packageId === batch.packageId);
});

/** Writes the rows and their first events. A row whose claim is taken is left out. */
export async function insertMessages(
  db: Db,
  batch: MessageBatch,
  rows: NewMessage[],
): Promise<InsertedMessage[]> {
  if (rows.length === 0) return [];
  // Within a statement, only the package tells whose rows are whose.
  const inserted = await oneAtATime(db, `messages ${batch.packageId}`, () =>
    insertAll(db, { batch, rows }),
  );
  await insertMentions(db, rows, inserted);
  await insertOtherNames(db, rows, inserted);
  await insertVerdicts(db, batch, rows, inserted);
  return inserted;
}

type MentionRow = { id: string } & Partial<Record<"vn" | "name" | "key", string | undefined>>;

async function insertMentions(db: Db, rows: NewMessage[], inserted: InsertedMessage[]) {
  if (!rows.some(({ mentions }) => mentions)) return;
  const byEntry = new Map(rows.map(({ entry, mentions }) => [entry, mentions]));
  const mentions = inserted.flatMap(({ id, entry }): MentionRow[] => {
    const { people = [], keys = [] } = byEntry.get(entry) ?? {};
    return [
      ...people.map((person) => ({ id, vn: person.vn, name: searchableName(person) || undefined })),
      ...keys.map((text) => ({ id, key: key(text) })),
    ];
  });
  await sql`insert into mention select distinct id, vn, name, upper(key)
    from ${unnestRows(mentions, { id: "bigint", vn: "text", name: "text", key: "text" })}`.execute(
    db,
  );
}

async function insertOtherNames(db: Db, rows: NewMessage[], inserted: InsertedMessage[]) {
  const ids = new Map(inserted.map(({ entry, id }) => [entry, id]));
  const people = rows.flatMap(({ entry, outline, mentions }) => {
    const id = ids.get(entry);
    const named = [outline.person ?? {}, ...(mentions?.people ?? [])];
    return id ? named.filter(mayHaveOtherNames).map((person) => ({ id, person })) : [];
  });
  if (people.length === 0) return;
  await sql`insert into mention (message_row, name) ${otherNamesOf(people)}`.execute(db);
}

/** The accepted messages that hold these claims. */
export async function findClaimHolders(db: Db, claims: string[]) {
  const rows = await db
    .selectFrom("message")
    .select(["id", "claim", "digest", "resolution"])
    .where("claim", "=", sql<string>`any(${claims}::uuid[])`)
    .execute();
  return new Map(rows.map((row) => [row.claim?.replaceAll("-", ""), row]));
}
