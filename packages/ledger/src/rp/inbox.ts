import { factsOf, kindsWhere, type Message, RP_KINDS, rpTypes } from "@weibel/rules";
import { type RawBuilder, type Selectable, sql } from "kysely";
import type { Db, Reading } from "../database/db.js";
import { anyOf } from "../database/unnest-rows.js";
import { type Book, ownIdsOf } from "./books.js";
import { hasKindWhere, hasTypeWhere, isMessageWhere } from "./kinds.js";
import { messagesIn, messagesWithId, PAGE } from "./pages.js";
import { eraOfMessage } from "./successions.js";
import type { InboxTable } from "./tables.js";

export type Waiting = Selectable<InboxTable> & { messageId: string; body: Message };

/** One sender's messages, as one run goes through them. */
export interface Line {
  book: Book;
  partnerId: string;
  runId: string;
}

const STREAMS = { agency: 0, insurer: 1, none: 2 };

const kinds = JSON.stringify(
  kindsWhere(({ processed }) => processed).map((kind) => {
    const { sequence = "none", daysToAnswer, answers } = factsOf(kind);
    const request = RP_KINDS.find((other) => other === answers);
    return {
      kind,
      type: rpTypes[kind].messageType,
      subtype: rpTypes[kind].subMessageType,
      stream: STREAMS[sequence],
      days: daysToAnswer,
      answers: request && rpTypes[request].subMessageType,
    };
  }),
);

/** Which of test and production the accepted messages of a package belong to. */
export async function testMarksOf(db: Db, packageId: string): Promise<boolean[]> {
  const { rows } = await sql<{ test: boolean }>`
    select distinct test from ${messagesIn(packageId)} as message where state = 'accepted'`.execute(
    db,
  );
  return rows.map(({ test }) => test);
}

export interface Arrival {
  packageId: string;
  day: string;
  /** Only messages after this row, as when a reprocessed package has gained some. */
  afterRow: string;
}

/**
 * Mail arrives in any order, but the books must take each partner's messages by their sequence
 * numbers. So a message first waits in `rp_inbox`, from which the next run reads it in order.
 *
 * One statement does this for a whole bundle. `arrived` gives each accepted message its place in
 * line, and finds the request of ours that it answers, if any. `lined_up` stores the places, and
 * `owed` starts a deadline for each message that we must answer. The result is our answered requests.
 */
export async function lineUp(tx: Db, book: Book, { packageId, day, afterRow }: Arrival) {
  const { rows } = await sql<{ requestRow: string }>`
    with arrived as materialized (
      select message.id, message.partner_id, message.message_id, kind, stream, days,
        ${eraOfMessage(book)} as era,
        (header ->> 'businessProcessId')::numeric as number,
        request.id as request_row, coalesce(request.vn, message.vn) as vn
      from ${messagesIn(packageId)} as message
      join json_to_recordset(${kinds})
        as known(kind text, type text, subtype text, stream smallint, days integer, answers text)
        on (message_type, sub_message_type) = (type, subtype)
      cross join lateral (select body -> 'header' as header offset 0) as parsed
      left join lateral (
        select id, vn from ${messagesWithId(sql`header ->> 'referenceMessageId'`)} as ours
        where known.answers is not null and ours.direction = 'out'
          and ours.sub_message_type = known.answers
          and (ours.participant_id, ours.partner_id, ours.test)
            = (message.participant_id, message.partner_id, message.test)
        limit 1
      ) as request on true
      where message.id > ${afterRow} and state = 'accepted' and test = ${book.test}
        and not for_information
    ), lined_up as (
      insert into rp_inbox select id, ${book.id}, partner_id, stream, number, kind, vn, era from arrived
    ), owed as (
      insert into rp_deadline (message_row, book_id, direction, partner_id, kind, message_id, due_date)
      select id, ${book.id}, 'owed', partner_id, kind, message_id, ${day}::date + days
      from arrived where days is not null
    )
    select request_row from arrived where request_row is not null`.execute(tx);
  return rows.map(({ requestRow }) => requestRow);
}

/** Gives the last row that was lined up before, and marks all of the package's as lined up. */
export async function markLinedUp(tx: Db, packageId: string): Promise<string> {
  const { rows } = await sql<{ lastRow: string }>`
    with before as (select last_row from rp_arrival where package_id = ${packageId}),
    after as (
      insert into rp_arrival select ${packageId}, max(id) from message where package_id = ${packageId}
      on conflict (package_id) do update set last_row = excluded.last_row
    )
    select last_row from before`.execute(tx);
  return rows[0]?.lastRow ?? "0";
}

/** Who has messages waiting, the earliest arrival first. */
export function waitingPartners(db: Db, book: Book) {
  return db
    .selectFrom("rpInbox")
    .select(["partnerId", sql<number>`count(*)::integer`.as("count")])
    .where("bookId", "=", book.id)
    .groupBy("partnerId")
    .orderBy(sql`min(message_row)`)
    .execute();
}

const withBodies = sql`, lateral (
  select message_id, body from message where id = waiting.message_row offset 0) as message`;

const IN_ORDER = sql`order by stream, era, number, message_row`;

/** A request that is a big list is answered by itself, and not as one of a page. */
const isListRequest = hasKindWhere((rp, type) => rp.daysToAnswer && type.list);

/**
 * A sender's next messages in this run, by ascending number across all bundles (§3.2.13). They are of
 * one stream, so that an unreadable list does not take the answers back with it.
 */
export async function* pagesInLine(
  reading: Reading,
  { book, partnerId, runId }: Line,
  mostPages: number,
) {
  let last: Waiting | undefined;
  for (let pages = 0; pages < mostPages; pages++) {
    const behind = last
      ? sql`stream = ${last.stream}
          and (era, number, message_row) > (${last.era}, ${last.number}, ${last.messageRow})`
      : sql`true`;
    const query: RawBuilder<Waiting> = sql`
      select waiting.*, message.* from (
        select * from rp_inbox where book_id = ${book.id} and partner_id = ${partnerId} and ${behind}
          and passed_over_in is distinct from ${runId} and not ${isListRequest}
        ${IN_ORDER} limit ${PAGE}
      ) as waiting ${withBodies} ${IN_ORDER}`;
    const { rows } = await reading((db) => query.execute(db));
    const page: Waiting[] = rows.filter(({ stream }) => stream === rows[0]?.stream);
    if (page.length > 0) yield page;
    if (page.length < PAGE) return;
    last = page.at(-1);
  }
}

export async function nextListRequest(tx: Db, book: Book, partnerId: string) {
  const { rows } = await sql<Waiting>`
    select waiting.*, message.* from (
      select * from rp_inbox where book_id = ${book.id} and partner_id = ${partnerId}
        and stream = ${STREAMS.none} and ${isListRequest} order by message_row limit 1
    ) as waiting ${withBodies}`.execute(tx);
  return rows[0];
}

/** Leaves them in line, and out of the rest of this run. */
export async function passOver(tx: Db, rows: readonly Waiting[], runId: string): Promise<void> {
  if (rows.length === 0) return;
  const ids = rows.map(({ messageRow }) => messageRow);
  await sql`update rp_inbox set passed_over_in = ${runId}
    where message_row = ${anyOf("bigint", ids)}`.execute(tx);
}

/** What this run has left in line for these people. */
export async function passedOver(tx: Db, book: Book, vns: string[], runId: string) {
  const { rows } = await sql<{ vn: string; partnerId: string }>`select vn, partner_id from rp_inbox
    where vn = ${anyOf("text", vns)} and book_id = ${book.id} and passed_over_in = ${runId}`.execute(
    tx,
  );
  return rows;
}

/** The decrees, stops and queries with these ids, answered or not. */
export async function requestsByMessageId(db: Db, book: Book, messageIds: string[]) {
  const { rows } = await sql<
    Record<"messageRow" | "messageId" | "packageId" | "partnerId" | "vn", string> & {
      decreeId: string | null;
      linedUp: boolean;
    }
  >`
    select found.* from unnest(${[...new Set(messageIds)]}::text[]) as wanted(id), lateral (
      select id as message_row, message_id, package_id, partner_id, vn, decree_id,
        exists (select from rp_arrival
          where rp_arrival.package_id = message.package_id and last_row >= message.id) as lined_up
      from ${messagesWithId(sql`wanted.id`)} as message
      where state = 'accepted' and ${isMessageWhere((rp) => rp.daysToAnswer)}
        and participant_id = any(${ownIdsOf(book)}::text[]) and test = ${book.test} and vn is not null
      order by id
    ) as found`.execute(db);
  return rows;
}

/** All that waits for these people, by ascending number. */
export async function waitingFor(tx: Db, book: Book, vns: string[]): Promise<Waiting[]> {
  const { rows } = await sql<Waiting>`
    select waiting.*, message.* from (
      select * from rp_inbox where book_id = ${book.id} and vn = ${anyOf("text", vns)}
    ) as waiting ${withBodies} ${IN_ORDER}`.execute(tx);
  return rows;
}

/** What other senders have in line for these people, if a stop is among it. By ascending number. */
export async function waitingWithStops(
  tx: Db,
  book: Book,
  vns: string[],
  notFrom: string,
): Promise<Waiting[]> {
  const { rows } = await sql<Waiting>`
    select waiting.*, message.* from (
      select * from rp_inbox where book_id = ${book.id} and (vn, partner_id) in (
        select vn, partner_id from rp_inbox where book_id = ${book.id} and vn = ${anyOf("text", vns)}
          and kind = 'stop' and partner_id <> ${notFrom})
    ) as waiting ${withBodies} ${IN_ORDER}`.execute(tx);
  return rows;
}

export function removingWaiting(rows: readonly Pick<Waiting, "messageRow">[]) {
  const ids = rows.map(({ messageRow }) => messageRow);
  return sql`delete from rp_inbox where message_row = ${anyOf("bigint", ids)}`;
}

/** Whether a bundle that came before `time` is still on its way into the line. */
export async function isBundleUnderway(db: Db, time: Date): Promise<boolean> {
  const { rows } = await sql`
    select from work, lateral (
      select message_type, created_at from package
      where id = case when work.subject ~ '^[0-9a-f-]{36}$' then work.subject::uuid end offset 0
    ) as package
    where queue in ('validate', 'process-rp') and failures = 0
      and ${hasTypeWhere((rp) => rp.processed)} and package.created_at <= ${time}
    limit 1`.execute(db);
  return rows.length > 0;
}
