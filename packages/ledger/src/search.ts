import { type RawBuilder, sql } from "kysely";
import type { Db } from "./connection.js";
import type { MessageState, StoredMessage } from "./messages.js";
import { hasOutcome, type Outcome } from "./outcomes.js";
import { type Scope, within } from "./scope.js";

/** What a searcher's text may stand for. A message is found if any of these fits. */
export interface SearchTerms {
  vn?: string | undefined;
  /** A message id, a decree id, a business reference or a process id. */
  keys: [string, ...string[]];
  packageId?: string | undefined;
  /** Each is the words with which a folded "name first-name" begins. */
  names: string[][];
}

export interface MessageFilter {
  scope?: Scope;
  terms?: SearchTerms | undefined;
  packageId?: string | undefined;
  participantId?: string | undefined;
  partnerId?: string | undefined;
  messageType?: string | undefined;
  subMessageType?: string | undefined;
  state?: MessageState | undefined;
  outcome?: Outcome | undefined;
  rule?: string | undefined;
  before?: string | undefined;
  limit: number;
}

type Condition = RawBuilder<unknown>;

/** Up to this many hits are sorted. More are common enough to meet on a walk from the newest. */
const FEW = 2500;

/** Newest first. The plan is chosen here, because PostgreSQL's guess can cost a walk through all. */
export async function findMessages(db: Db, filter: MessageFilter): Promise<StoredMessage[]> {
  const { terms, packageId, rule, outcome, before, limit } = filter;
  const keys = [
    packageId && sql`package_id = ${packageId}`,
    outcome && hasOutcome(outcome),
    rule && sql`rules <> '{}' and rules @> array[${rule}]`,
  ].filter((condition) => typeof condition === "object");
  const older = before ? sql`id < ${before}` : sql`true`;
  const facets = facetsOf(filter);
  const page = (...conditions: Condition[]) =>
    db
      .selectFrom("message")
      .selectAll()
      .where(sql<boolean>`${all(conditions)}`)
      .orderBy("id", "desc")
      .limit(limit)
      .execute();

  if (!terms && keys.length === 0) {
    return page(among(await newestOfStreams(db, facets, older, limit)));
  }
  const choices = terms ? fitting(terms) : [sql`true`];
  // One query for each: given an OR, the planner may read a partial index from end to end.
  const queries = choices.map(
    (choice) => sql`select id from message where ${all([choice, ...keys, facets, older])}`,
  );
  const { rows } = await sql<{ id: string }>`
    with hits as materialized (${sql.join(queries, sql` union all `)})
    select id from hits limit ${FEW}`.execute(db);
  if (rows.length === FEW)
    return page(sql`(${sql.join(choices, sql` or `)})`, ...keys, facets, older);
  const ids = [...new Set(rows.map(({ id }) => id))];
  return page(among(ids.sort((a, b) => b.length - a.length || (a < b ? 1 : -1)).slice(0, limit)));
}

const all = (conditions: Condition[]) => sql.join(conditions, sql` and `);
const among = (ids: string[]) => sql`id = any(${ids}::bigint[])`;

function fitting({ vn, keys, packageId, names }: SearchTerms): Condition[] {
  const upper = sql.join(keys.map((key) => sql`upper(${key})`));
  return [
    vn && sql`vn = ${vn}`,
    packageId && sql`package_id = ${packageId}`,
    sql`message_id = any(${keys}::text[])`,
    sql`decree_id = any(${keys}::text[])`,
    sql`coalesce(business_process_id, our_reference, your_reference) is not null
      and array[upper(business_process_id), upper(our_reference), upper(your_reference)]
        && array[${upper}]`,
    ...names.map(named),
    mentioning(sql`key = any(array[${upper}])`),
    vn && mentioning(sql`vn = ${vn}`),
    ...names.map((words) => mentioning(beginningWith(words))),
  ].filter((condition) => typeof condition === "object");
}

/** The further people and ids of a message whose type is not in the catalogue. */
function mentioning(condition: Condition): Condition {
  return sql`id = any(array(select message_row from mention where ${condition}))`;
}

function beginningWith(words: string[]): Condition {
  return sql`name like ${`${words.map(literally).join("%")}%`}`;
}

/** Later words are matched in the index alone, or "Anna Müller" would fetch every Müller. */
function named(words: string[]): Condition {
  const fits = beginningWith(words);
  if (words.length === 1) return fits;
  return sql`name = any(array(select distinct name from message where ${fits}))`;
}

function literally(text: string): string {
  return text.replace(/[\\%_]/g, "\\$&");
}

/** The columns that `message` and `tally` share. */
function facetsOf(filter: MessageFilter): Condition {
  const { scope, participantId, partnerId, messageType, subMessageType, state } = filter;
  const given = Object.entries({ participantId, partnerId, messageType, subMessageType, state });
  return all([
    within(scope),
    ...given.flatMap(([column, value]) => (value ? sql`${sql.ref(column)} = ${value}` : [])),
  ]);
}

/**
 * A stream is the messages of one participant, state, type and partner. The tally lists the
 * streams and an index holds each in order, so a rare mix of filters costs no more than a common one.
 */
async function newestOfStreams(db: Db, facets: Condition, older: Condition, limit: number) {
  const newest = (count: number) => sql`lateral (
    select id from message
    where participant_id = stream.participant_id and state = stream.state
      and message_type = stream.message_type and partner_id = stream.partner_id
      and coalesce(sub_message_type, '') = stream.sub_message_type and ${older}
    order by id desc limit ${count}) as newest`;
  const { rows } = await sql<{ id: string }>`
    with streams as (
      select distinct participant_id, state, message_type, sub_message_type, partner_id
      from tally where kind = 'message' and ${facets}
    ), liveliest as (
      select stream.* from streams as stream, ${newest(1)} order by newest.id desc limit ${limit})
    select id from liveliest as stream, ${newest(limit)} order by id desc limit ${limit}`.execute(
    db,
  );
  return rows.map(({ id }) => id);
}
