import { insuredOf, PersonSorter, saveInsured } from "@weibel/ledger";
import {
  checkUpdate,
  conflictsAmong,
  decreesOf,
  fault,
  findingSchema,
  type Insured,
  type InsuredRow,
  insuredRows,
  mutationsFor,
  toInsuredRow,
  updateInsured,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { actingBook, inBook, wantsSupplementaryData } from "../books.js";
import { Postings } from "../postings.js";
import { type ImportRequest, TableImport } from "../table-import.js";

const count = z.number().int();

export const insuredResultSchema = z.object({
  ok: z.literal(true),
  rows: count,
  added: count,
  changed: count,
  unchanged: count,
  mutations: count.describe("They wait for the next batch"),
  findings: z.array(findingSchema).describe("Warnings"),
});

export interface InsuredRequest extends ImportRequest {
  /** A person's rows are all that is known of them, and not laid over the register. */
  replace?: boolean | undefined;
}

/** Brings the register up to date, all or nothing, and queues a mutation for each decree that this touches. */
export async function importInsured(
  gateway: Gateway,
  request: InsuredRequest,
): Promise<z.output<typeof insuredResultSchema>> {
  const book = await actingBook(gateway, request, ["insurer"]);
  const table = new TableImport(gateway);
  const counts = { added: 0, changed: 0, unchanged: 0, mutations: 0 };
  return inBook(gateway, book, request, async (tx) => {
    // A person's rows may be anywhere in the file.
    const sorter = await PersonSorter.create<InsuredRow>(tx);
    for await (const page of table.pages(request, insuredRows)) {
      await sorter.add(
        page.map(({ row, value }) => ({ vn: value.person.vn, item: toInsuredRow(row, value) })),
      );
    }
    table.conclude();

    for await (const people of sorter.people()) {
      const vns = people.map(({ vn }) => vn);
      const register = await insuredOf(tx, book, vns);
      const postings = await new Postings(gateway, tx, book).load(vns);
      const updated: Insured[] = [];
      for (const { vn, items } of people) {
        const [first, ...more] = items;
        const conflicts = [...conflictsAmong(items)];
        for (const { row, column, advice } of conflicts) {
          table.report(row, [fault("import.conflict", column, advice)]);
        }
        if (!first || conflicts.length > 0) continue;
        const before = register.get(vn);
        const after = updateInsured(request.replace ? undefined : before, [first, ...more]);
        const same = JSON.stringify(before) === JSON.stringify(after);
        counts[same ? "unchanged" : before ? "changed" : "added"] += 1;
        if (same) continue;
        updated.push(after);
        if (before && !request.replace) {
          const update = { before, after, today: postings.today };
          for (const item of items) table.report(item.row, checkUpdate(item, update));
        }
        // Someone who enters the register with decrees that were taken over has not changed.
        if (before) counts.mutations += await queueMutations(gateway, postings, before, after);
      }
      await saveInsured(tx, book, updated, postings.today);
      await postings.write();
    }
    return { ok: true, rows: table.rows, ...counts, findings: table.conclude() };
  });
}

async function queueMutations(
  { config }: Gateway,
  postings: Postings,
  before: Insured,
  after: Insured,
) {
  let queued = 0;
  for (const decree of decreesOf(postings.entriesOf(after.person.vn))) {
    const supplementary = wantsSupplementaryData(config, decree.partnerId);
    for (const content of mutationsFor(decree, before, after, supplementary)) {
      await postings.initiate(decree.partnerId, { kind: "mutation", content });
      queued += 1;
    }
  }
  return queued;
}
