import { sql } from "kysely";
import { within } from "../access/scope.js";
import type { Db } from "../database/db.js";
import type { StoredMessage } from "../mail/messages.js";
import { all } from "../search/search-terms.js";
import { ATTENTION_KINDS } from "./attention.js";
import { lineKey } from "./line-states.js";
import {
  type Circumstances,
  LEDGER_WORK_KINDS,
  type LedgerWorkKind,
  sourceOf,
} from "./work-sources.js";

export { LEDGER_WORK_KINDS, type LedgerWorkKind };

export interface WorkListFilter extends Circumstances {
  kinds?: readonly LedgerWorkKind[] | undefined;
  /** One line, or the line after which the lines begin. Both go with one kind. */
  id?: string | undefined;
  after?: string | undefined;
  reason?: string | undefined;
  participantId?: string | undefined;
  partnerId?: string | undefined;
  messageType?: string | undefined;
  subMessageType?: string | undefined;
  /** Null for the lines that nobody has. */
  holder?: string | null | undefined;
  /** The lines about one message, or about any of these packages. */
  concerning?: { messageRow?: string; packageIds: (string | null)[] } | undefined;
  /** How many lines of each kind. By default, all. */
  limit?: number | undefined;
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

function conditionOf(kind: LedgerWorkKind, filter: WorkListFilter) {
  const { scope, id, reason, participantId, partnerId, messageType, subMessageType } = filter;
  const { holder, concerning } = filter;
  const { isLine, about } = sourceOf(kind, filter);
  const holders = holder ? sql`holder = ${holder}` : sql`holder is not null`;
  const isTaken = sql`${lineKey(kind, "", scope)} || id in (select key from line_state where ${holders})`;
  const messageRow = concerning?.messageRow ?? null;
  return all(
    kind !== "stuck" && within(scope),
    id !== undefined && isLine(id),
    reason && sql`${reason} = any(reasons)`,
    participantId && sql`participant_id = ${participantId}`,
    partnerId && sql`partner_id = ${partnerId}`,
    messageType && sql`message_type = ${messageType}`,
    subMessageType &&
      sql`(select sub_message_type from message where id = (${about} limit 1)) = ${subMessageType}`,
    holder !== undefined && (holder ? isTaken : sql`not ${isTaken}`),
    concerning &&
      (kind === "held"
        ? sql`id = ${messageRow}`
        : isAboutPackage(kind)
          ? sql`package_id = any(${concerning.packageIds}::uuid[])`
          : sql`message_row = ${messageRow}`),
  );
}

/** The lines of these kinds are about a package as a whole. */
export const isAboutPackage = (kind: string) =>
  kind !== "held" && ATTENTION_KINDS.some((other) => other === kind);

/** For each kind that has something waiting for a person: how much, and its oldest lines. */
export async function findWorkList(db: Db, filter: WorkListFilter) {
  const { after, limit = null } = filter;
  const chosen = (kind: LedgerWorkKind) =>
    sql`${sourceOf(kind, filter).lines} where ${conditionOf(kind, filter)}`;
  const counting = (filter.kinds ?? LEDGER_WORK_KINDS).map(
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
