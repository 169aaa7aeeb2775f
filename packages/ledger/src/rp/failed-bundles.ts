import type { Message } from "@weibel/rules";
import { sql } from "kysely";
import type { Db } from "../database/db.js";
import { lockUntilCommit } from "../database/sharing.js";
import type { PackageState } from "../mail/tables.js";
import { surelyFailed } from "../sending/fate.js";
import { type Book, ownIdsOf } from "./books.js";
import { linkAnswers } from "./deadlines.js";
import type { JournalLine } from "./journal.js";
import { hasKindWhere, hasTypeWhere } from "./kinds.js";
import { inPages, messagesWithId } from "./pages.js";

const isOfBook = (book: Book) => sql`direction = 'out' and test = ${book.test}
  and participant_id = any(${ownIdsOf(book)}::text[])
  and ${hasTypeWhere((_, type) => type.senders.includes(book.role))}`;

/** Dismissed after sedex has said that they did not arrive, and not yet taken out of the books. */
const givenUp = (book: Book) => sql<{ id: string }>`
  select id, partner_id, message_type from package
  where state = 'dismissed' and dismissed_from is distinct from 'sent' and ${isOfBook(book)}
    and not exists (select from rp_given_up where package_id = package.id)
    and ${surelyFailed(sql`package.id`)}`;

/** A query for the group's numbered bundles that have failed, and have not gone out again. */
export const failedBundles = (book: Book, { partnerId, messageType }: Group) => sql<{ id: string }>`
  select id from (
    select id, partner_id, message_type from package
    where state in ('queued', 'sent', 'failed') and ${isOfBook(book)} and (state = 'failed' or exists (
      select from transmission where package_id = package.id and attempt > 1 and written_at is null))
    union all ${givenUp(book)}
  ) as failed
  where partner_id = ${partnerId} and message_type = ${messageType}
    and ${hasTypeWhere((rp) => rp.sequence)}`;

export async function failedBundleIds(db: Db, book: Book, group: Group): Promise<string[]> {
  return (await failedBundles(book, group).execute(db)).rows.map(({ id }) => id);
}

export async function givenUpBundles(db: Db, book: Book): Promise<string[]> {
  return (await givenUp(book).execute(db)).rows.map(({ id }) => id).sort();
}

export interface BundledMessage {
  id: string;
  partnerId: string;
  messageId: string;
  vn: string | null;
  /** Absent once it has been pruned. */
  body: Message | null;
  /** The request that it answers, while that answer is owed. */
  requestRow: string | null;
}

export async function* messagesOfBundle(tx: Db, packageId: string) {
  await linkAnswers(tx, packageId);
  yield* inPages(
    tx,
    sql<BundledMessage>`
      select id, message.partner_id, message.message_id, vn, body, owed.message_row as request_row
      from message left join (
        select distinct on (message_id) * from rp_deadline
        where package_id = ${packageId} and direction = 'owed'
      ) as owed on left(owed.message_id, 36) = body #>> '{header,referenceMessageId}'
      where message.package_id = ${packageId} order by id`,
  );
}

/** Nobody owes us for its requests, and a statement in it has billed nothing. */
export async function markGivenUp(tx: Db, packageId: string, line: JournalLine): Promise<void> {
  await sql`insert into rp_given_up values (${packageId}, ${line.id})`.execute(tx);
  await lockUntilCommit(tx, "rp deadlines");
  await sql`delete from rp_deadline where package_id = ${packageId}
    and (direction = 'awaited' or ${hasKindWhere((_, type) => type.list)})`.execute(tx);
  await sql`update rp_statement set voided_by = ${line.id}
    where message_row in (select id from message where package_id = ${packageId})`.execute(tx);
}

export interface BundleOfMessage {
  messageRow: string;
  packageId: string;
  state: PackageState;
}

/** The bundle of each of these messages of ours. One that still waits for a run has none. */
export async function whereaboutsOf(db: Db, messageIds: string[]) {
  if (messageIds.length === 0) return new Map<string, BundleOfMessage>();
  const { rows } = await sql<BundleOfMessage & { messageId: string }>`
    select message_id, message.id as message_row, package_id, package.state
    from unnest(${messageIds}::text[]) as wanted(id), lateral ${messagesWithId(sql`wanted.id`)} as message
      join package on package.id = package_id
    where message.direction = 'out'`.execute(db);
  return new Map(rows.map(({ messageId, ...rest }) => [messageId, rest]));
}

/** What may share a zip (§4.3.6). */
export interface Group {
  partnerId: string;
  messageType: string;
}
