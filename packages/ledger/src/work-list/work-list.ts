import { sql } from "kysely";
import { type Scope, within } from "../access/scope.js";
import type { Db } from "../database/db.js";
import type { StoredMessage } from "../mail/messages.js";
import { all } from "../search/search-terms.js";
import {
  type Circumstances,
  LEDGER_WORK_KINDS,
  type LedgerWorkKind,
  sourceOf,
} from "./work-sources.js";

export { LEDGER_WORK_KINDS, type LedgerWorkKind };

export interface WorkListFilter extends Circumstances {
  scope?: Scope;
  kind?: LedgerWorkKind | undefined;
  reason?: string | undefined;
  /** The id after which the lines begin. It goes with a `kind`. */
  after?: string | undefined;
  /** How many lines of each kind. */
  limit: number;
}

interface Line {
  kind: LedgerWorkKind;
  id: string;
  participantId: string | null;
  partnerId: string | null;
  packageId: string | null;
  messageType: string | null;
  since: Date;
  dueDate: string | null;
  reasons: string[];
  count: number | null;
  /** The first two messages that it is about. */
  about: string[];
}

export interface WorkListRow extends Line {
  message: StoredMessage | undefined;
}

/** For each kind that has something waiting for a person: how much, and its oldest lines. */
export async function findWorkList(db: Db, filter: WorkListFilter) {
  const { scope, reason, after, limit } = filter;
  const chosen = (kind: LedgerWorkKind) => sql`${sourceOf(kind, filter).lines}
    where ${all(kind !== "stuck" && within(scope), reason && sql`${reason} = any(reasons)`)}`;

  const counting = (filter.kind ? [filter.kind] : LEDGER_WORK_KINDS).map(
    (kind) => sql`(select count(*)::integer from ${chosen(kind)}) as ${sql.ref(kind)}`,
  );
  const {
    rows: [counts = {}],
  } = await sql<Partial<Record<LedgerWorkKind, number>>>`
    select ${sql.join(counting)}`.execute(db);
  const kinds = LEDGER_WORK_KINDS.filter((kind) => counts[kind]);
  if (kinds.length === 0) return [];

  const listing = kinds.map((kind) => {
    const { positionOf, about } = sourceOf(kind, filter);
    return sql`(
      select ${kind}::text as kind, id::text, participant_id, partner_id, package_id, message_type,
        since, due_date, reasons, count, array(${about} limit 2)::text[] as about
      from (select * from ${chosen(kind)} and ${all(after && sql`position > ${positionOf(after)}`)}
        order by position limit ${limit}) as line
      order by position)`;
  });
  const { rows } = await sql<Line>`${sql.join(listing, sql` union all `)}`.execute(db);
  const messages = await db
    .selectFrom("message")
    .selectAll()
    .where("id", "=", sql<string>`any(${rows.flatMap(({ about }) => about[0] ?? [])}::bigint[])`)
    .execute();
  const byId = new Map(messages.map((message) => [message.id, message]));
  return kinds.map((kind) => ({
    kind,
    count: counts[kind] ?? 0,
    rows: rows
      .filter((line) => line.kind === kind)
      .map(
        (line): WorkListRow => ({
          ...line,
          message: line.about[0] ? byId.get(line.about[0]) : undefined,
        }),
      ),
  }));
}
