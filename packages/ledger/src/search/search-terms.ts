import { type RawBuilder, sql } from "kysely";

/** What a searcher's text may stand for. Something is found if any of these fits. */
export interface SearchTerms {
  vn?: string | undefined;
  /** A message id, a decree id, a business reference or a process id. */
  keys: [string, ...string[]];
  packageId?: string | undefined;
  names: NameWords[];
}

/** The word with which a folded "name first-name" begins, and the spellings of each that follows. */
export type NameWords = [first: string, ...later: string[][]];

export type Condition = RawBuilder<unknown>;

/** Leaves out what a filter that was not given has made falsy. */
export function present(conditions: (Condition | string | false | undefined)[]): Condition[] {
  return conditions.filter((condition) => typeof condition === "object");
}

export function all(...conditions: (Condition | string | false | undefined)[]): Condition {
  return sql.join([sql`true`, ...present(conditions)], sql` and `);
}

export function beginningWith(
  [first, ...later]: NameWords,
  name: Condition = sql`name`,
): Condition {
  const begun = `${literally(first)}%`;
  const patterns = later.reduce(
    (heads, spellings) => heads.flatMap((head) => spellings.map((w) => `${head}${literally(w)}%`)),
    [begun],
  );
  // An index serves only a single pattern.
  if (patterns.length === 1) return sql`${name} like ${patterns[0]}`;
  return sql`(${name} like ${begun} and ${name} like any(${patterns}::text[]))`;
}

function literally(text: string): string {
  return text.replace(/[\\%_]/g, "\\$&");
}
