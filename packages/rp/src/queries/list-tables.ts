import { CSV_START } from "@weibel/codec";
import { type ListRowQuery, listRowsOf, PAGE } from "@weibel/ledger";
import { pageOf } from "@weibel/operations";
import { type Gateway, OperatorError } from "@weibel/runtime";
import type { Language } from "@weibel/words";
import { DIFFERENCE_COLUMNS, type Reconciliation } from "../lists/differences.js";
import { csvIn, type ListColumn, type ListRow } from "./list-cells.js";
import { listColumns } from "./list-layouts.js";
import type { BigList } from "./lists.js";

export const LIST_PARTS = ["differences", "records"] as const;
export type ListPart = (typeof LIST_PARTS)[number];

/** The rows that a finished task has left. */
export interface ListTable {
  taskId: string;
  columns: ListColumn[];
  rows: number;
  sums?: Pick<Reconciliation, "differing" | "all">;
}

/** Nothing while that part has not been worked out. */
export function listTableOf(list: BigList, part: ListPart): ListTable | undefined {
  const { records, reconciliation, kind } = list;
  if (part === "records") {
    if (records?.state !== "done") return undefined;
    return { taskId: records.id, columns: listColumns[kind], rows: records.result.rows };
  }
  if (reconciliation?.state !== "done") return undefined;
  const { id: taskId, result } = reconciliation;
  return { taskId, columns: DIFFERENCE_COLUMNS, rows: result.differences, sums: result };
}

export interface ListPage {
  items: { id: string; cells: ListRow }[];
  nextCursor: string | null;
}

export async function pageOfTable(
  { ledger }: Gateway,
  { taskId }: ListTable,
  query: ListRowQuery,
): Promise<ListPage> {
  const found = await listRowsOf<ListRow>(ledger.db, taskId, { ...query, limit: query.limit + 1 });
  return pageOf(
    found.map(({ position, cells }) => ({ id: String(position), cells })),
    query.limit,
  );
}

/** Holds no connection between pages, so a slow download is in nobody's way. */
export async function* csvOfTable({ ledger }: Gateway, table: ListTable, language: Language) {
  const { taskId, columns, rows, sums } = table;
  const csv = csvIn(language, columns);
  yield CSV_START + csv.headings;
  for (let after = 0; after < rows; after += PAGE) {
    const page = await listRowsOf<ListRow>(ledger.db, taskId, { after, limit: PAGE });
    // A download that breaks off is noticed, and a short file is not.
    if (page.length === 0) throw new OperatorError("The list was cleared during its download.");
    yield page.map(({ cells }) => csv.line(cells)).join("");
  }
  if (sums) yield csv.total("differing", sums.differing) + csv.total("all", sums.all);
}
