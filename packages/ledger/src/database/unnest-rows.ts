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
  const arrays = columns.map(([, [type, read]], index) => {
    const values = items.map(read);
    // `unnest` fills up a short array with nulls, and many a column has nothing else.
    return arrayOf(type, index > 0 && values.every(isNull) ? [] : values);
  });
  return sql`unnest(${sql.join(arrays)}) as given(${sql.raw(names.join())})`;
}

/**
 * For `column = ${anyOf(…)}` with many values. The subquery hides them from the planner, which would
 * take longer to weigh each than to look it up in an index.
 */
export function anyOf(type: string, values: Iterable<unknown>) {
  return sql`any((select ${arrayOf(type, [...values])})::${sql.raw(type)}[])`;
}

export function arrayOf(type: string, values: unknown[]): RawBuilder<unknown> {
  const cast = sql.raw(`${type}[]`);
  if (!type.startsWith("json")) return sql`${literalOf(values) ?? values}::${cast}`;
  // JSON text has no raw line breaks, and lines spare it a second escaping.
  const lines = values.map((value) => (isNull(value) ? "" : JSON.stringify(value)));
  return sql`string_to_array(${lines.join("\n")}, e'\\n', '')::${cast}`;
}

const isNull = (value: unknown) => value === null || value === undefined;

const NEEDS_ESCAPING = /["\\]/;

/** The driver escapes item by item, which shows in a big run. Gives nothing where it must. */
function literalOf(values: unknown[]): string | undefined {
  if (values.length > 0 && values.every(isPlainText)) return `{"${values.join('","')}"}`;
  if (!values.every((value) => isPlainText(value) || isBare(value))) return undefined;
  return `{${values.map((value) => (isBare(value) ? (value ?? "NULL") : `"${value}"`)).join()}}`;
}

const isPlainText = (value: unknown) => typeof value === "string" && !NEEDS_ESCAPING.test(value);

const isBare = (value: unknown) =>
  isNull(value) ||
  typeof value === "number" ||
  typeof value === "bigint" ||
  typeof value === "boolean";
