import { keyOf, kindsWhere, rpTypes } from "@weibel/rules";
import { type RawBuilder, sql } from "kysely";

// What a premium-reduction type does stands in its entry of the catalogue. SQL asks by those facts.

type Test = Parameters<typeof kindsWhere>[0];

/** True of a row whose `message_type` has a subtype that passes the test. */
export function hasTypeWhere(test: Test): RawBuilder<boolean> {
  return sql`message_type = any(${kindsWhere(test).map((kind) => rpTypes[kind].messageType)}::text[])`;
}

/** True of a `message` row that is part of the books, and whose entry passes the test. */
export function isMessageWhere(test: Test): RawBuilder<boolean> {
  const keys = kindsWhere(test).map((kind) => keyOf(rpTypes[kind]));
  return sql`(not for_information and ${hasTypeWhere(test)}
    and message_type || '-' || sub_message_type = any(${keys}::text[]))`;
}

/** True of a row whose `kind` passes the test. */
export function hasKindWhere(test: Test): RawBuilder<boolean> {
  return sql`kind = any(${kindsWhere(test)}::text[])`;
}

/** True of an `rp_deadline` row for an answer that need not come, such as that to a query (§3.6.2). */
export const mayStaySilent = sql`(direction = 'awaited' and ${hasKindWhere((rp) => rp.answerOptional)})`;
