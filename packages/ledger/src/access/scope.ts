import { type RawBuilder, sql } from "kysely";

/**
 * The participants whose mail a caller may see. Without a list it is everything, which includes
 * files so broken that they name no participant.
 */
export type Scope = readonly string[] | undefined;

export function within(scope: Scope, column = "participant_id"): RawBuilder<boolean> {
  return scope ? sql`${sql.ref(column)} = any(${scope}::text[])` : sql`true`;
}

export function isInScope(scope: Scope, participantId: string | null): boolean {
  return scope === undefined || (participantId !== null && scope.includes(participantId));
}
