import { type RawBuilder, sql } from "kysely";

type Computed<Item> = [type: string, valueOf: (item: Item) => unknown];

/**
 * The items as a table named `given`, which travels as one array for each column. So one text serves
 * any number of rows. `members` gives the SQL types of an item's own members, and `computed` adds
 * columns behind them. A json column takes any value.
 */
export function unnestRows<Item>(
  items: readonly Item[],
  members: { [Member in keyof Item]?: string },
  computed: Record<string, Computed<Item>> = {},
) {
  const columns: [name: string, Computed<Item>][] = [];
  for (const name in members) columns.push([name, [`${members[name]}`, (item) => item[name]]]);
  columns.push(...Object.entries(computed));
  const names = columns.map(([name]) => name.replace(/[A-Z]/g, "_$&").toLowerCase());
  const arrays = columns.map(([, [type, read]]) => arrayOf(type, items.map(read)));
  return sql`unnest(${sql.join(arrays)}) as given(${sql.raw(names.join())})`;
}

function arrayOf(type: string, values: unknown[]): RawBuilder<unknown> {
  const cast = sql.raw(`${type}[]`);
  if (!type.startsWith("json")) return sql`${literalOf(values) ?? values}::${cast}`;
  // JSON text has no raw line breaks, and lines spare it a second escaping.
  const lines = values.map((value) => ((value ?? null) === null ? "" : JSON.stringify(value)));
  return sql`string_to_array(${lines.join("\n")}, e'\\n', '')::${cast}`;
}

const NEEDS_ESCAPING = /["\\]/;

/** The driver escapes item by item, which shows in a big run. Gives nothing where it must. */
function literalOf(values: unknown[]): string | undefined {
  const items: unknown[] = [];
  for (const value of values) {
    if (value === null || value === undefined) items.push("NULL");
    else if (typeof value === "number" || typeof value === "boolean") items.push(value);
    else if (typeof value === "string" && !NEEDS_ESCAPING.test(value)) items.push(`"${value}"`);
    else return undefined;
  }
  return `{${items.join()}}`;
}
