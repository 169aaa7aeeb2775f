import { type RawBuilder, sql } from "kysely";

/** What a searcher's text may stand for. Something is found if any of these fits. */
export interface SearchTerms {
  vn?: string | undefined;
  /** A message id, a decree id, a business reference or a process id. */
  keys: [string, ...string[]];
  packageId?: string | undefined;
  /** Each is the words with which a folded "name first-name" begins. */
  names: string[][];
}

export type Condition = RawBuilder<unknown>;

/** Leaves out what a filter that was not given has made falsy. */
export function present(conditions: (Condition | string | false | undefined)[]): Condition[] {
  return conditions.filter((condition) => typeof condition === "object");
}

export function all(...conditions: (Condition | string | false | undefined)[]): Condition {
  return sql.join([sql`true`, ...present(conditions)], sql` and `);
}

export function beginningWith(words: string[], name: RawBuilder<unknown> = sql`name`): Condition {
  return sql`${name} like ${`${words.map(literally).join("%")}%`}`;
}

function literally(text: string): string {
  return text.replace(/[\\%_]/g, "\\$&");
}
