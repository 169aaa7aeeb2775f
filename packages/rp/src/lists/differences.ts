import type { Book, StoredMessage } from "@weibel/ledger";
import { toFrancs } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { inBook } from "../books/books.js";
import type { ListColumn, ListRow } from "../queries/list-cells.js";
import { compareList, type PersonCompared } from "./compare-lists.js";

// biome-ignore format: in the order of the file
export const DIFFERENCE_COLUMNS = [
  "vn", "officialName", "firstName", "decreeId", "beginMonth", "endMonth",
  "kind", "detail", "ours", "theirs", "difference",
] satisfies ListColumn[];

const francs = z.string().describe("Francs");
export const sumsSchema = z.object({ ours: francs, theirs: francs, difference: francs });

export const reconciliationSchema = z.object({
  people: z.number().int().describe("Those with a difference"),
  differences: z.number().int(),
  differing: sumsSchema,
  all: sumsSchema,
});

export type Reconciliation = z.output<typeof reconciliationSchema>;

/** Compares a received list with the book. `take` gets the differences of a page of people at a time. */
export function findDifferences(
  gateway: Gateway,
  book: Book,
  message: StoredMessage,
  take: (differences: ListRow[], peopleCompared: number) => Promise<unknown>,
): Promise<Reconciliation> {
  const all = { ours: 0n, theirs: 0n };
  const differing = { ours: 0n, theirs: 0n };
  const counts = { people: 0, differences: 0 };
  return inBook(gateway, book, {}, async (tx) => {
    for await (const people of compareList({ gateway, tx, book, message })) {
      for (const { ours, theirs, kind } of people.flatMap(({ comparisons }) => comparisons)) {
        for (const sum of kind ? [all, differing] : [all]) {
          sum.ours += ours;
          sum.theirs += theirs;
        }
      }
      const rows = people.map(differencesOf).filter((own) => own.length > 0);
      counts.people += rows.length;
      counts.differences += rows.flat().length;
      await take(rows.flat(), people.length);
    }
    return { ...counts, differing: inFrancs(differing), all: inFrancs(all) };
  });
}

function inFrancs({ ours, theirs }: Record<"ours" | "theirs", bigint>) {
  return { ours: toFrancs(ours), theirs: toFrancs(theirs), difference: toFrancs(theirs - ours) };
}

function differencesOf({ person, comparisons }: PersonCompared): ListRow[] {
  return comparisons.flatMap(({ kind, decreeId, months, detail, text, ...sums }) => {
    if (!kind || !person) return [];
    const { vn, officialName, firstName } = person;
    const { beginMonth, endMonth } = months;
    const about = { vn, officialName, firstName, decreeId, beginMonth, endMonth };
    return { ...about, kind, detail, text, ...inFrancs(sums) };
  });
}
