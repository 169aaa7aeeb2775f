import { PersonSorter, type Register, readRegister, saveInsured } from "@weibel/ledger";
import {
  checkSuspension,
  checkUpdate,
  conflictsAmong,
  doubtAmount,
  doubtPerson,
  fault,
  findingSchema,
  type Insured,
  type InsuredRow,
  insuredRows,
  mergeInsured,
  toInsuredRow,
  updateInsured,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { linkNumbers, warnOfNamesakes } from "../books/ahv-numbers.js";
import { actingBook } from "../books/books.js";
import { inJournal, journalId } from "../books/journal.js";
import { type ImportRequest, TableImport } from "../requests/table-import.js";
import { type ChangedPerson, reportChanges } from "./report-changes.js";

const count = z.number().int();

export const insuredResultSchema = z.object({
  ok: z.literal(true),
  rows: count,
  added: count,
  changed: count,
  unchanged: count,
  mutations: count.describe("They wait for the next batch"),
  cancelled: count.describe("Mutations that waited, and that this has made untrue"),
  journalId,
  findings: z.array(findingSchema).describe("Warnings"),
});

export interface InsuredRequest extends ImportRequest {
  /** A person's rows are all that is known of them, and not laid over the register. */
  replace?: boolean | undefined;
  /** A reason. With it, the rows also hold for a statement whose closing day has passed. */
  correct?: string | undefined;
}

/** Brings the register up to date, all or nothing, and queues a mutation for each decree that this touches. */
export async function importInsured(
  gateway: Gateway,
  request: InsuredRequest,
): Promise<z.output<typeof insuredResultSchema>> {
  const book = await actingBook(gateway, request, ["insurer"]);
  const { correct: reason, replace } = request;
  const table = new TableImport(gateway);
  const counts = { added: 0, changed: 0, unchanged: 0, mutations: 0, cancelled: 0 };
  return inJournal(
    gateway,
    book,
    { ...request, kind: "import-insured", reason },
    async (tx, line) => {
      const importing = { tx, book, line, table, today: line.day };
      const linked = new Set<string>();
      // A person's rows may be anywhere in the file.
      const sorter = await PersonSorter.create<InsuredRow>(tx, book);
      for await (const page of table.pages(request, insuredRows)) {
        const rows = page.map(({ row, value }) => toInsuredRow(row, value));
        for (const vn of await linkNumbers(importing, rows)) linked.add(vn);
        await sorter.add(rows.map((item) => ({ vn: item.person.vn, item })));
      }
      table.conclude();

      for await (const people of sorter.people()) {
        const vns = people.map(({ vn }) => vn);
        const register = await readRegister(tx, book, vns);
        const changed: ChangedPerson[] = [];
        const updated: Insured[] = [];
        const newcomers: InsuredRow[] = [];
        for (const { vn, items } of people) {
          const [first, ...more] = items;
          const conflicts = [...conflictsAmong(items)];
          for (const { row, column, text } of conflicts) {
            table.report(row, [fault("import.conflict", column, text)]);
          }
          if (!first || conflicts.length > 0) continue;
          const { before, reportedUnder } = knownOf(register, vn, linked);
          const laid = updateInsured(replace ? undefined : before, [first, ...more]);
          const after = { ...laid, person: { ...laid.person, vn: register.numbers.current(vn) } };
          const same =
            !linked.has(after.person.vn) && JSON.stringify(before) === JSON.stringify(after);
          counts[same ? "unchanged" : before ? "changed" : "added"] += 1;
          // A repair that went in as an ordinary import is marked by repeating it as a correction.
          if (!same || reason !== undefined) updated.push(after);
          if (same) continue;
          for (const item of items) table.report(item.row, checkSuspension(item, after));
          if (!before) newcomers.push(first);
          if (before && !replace) {
            const update = { before, after, today: line.day };
            for (const item of items) table.report(item.row, checkUpdate(item, update));
          }
          for (const { row, person, tariff } of items) {
            table.report(row, [
              ...doubtPerson(person, line.day),
              ...doubtAmount("premium", tariff.premium),
            ]);
          }
          // Someone who enters the register with decrees that were taken over has not changed.
          if (before) changed.push({ vn, before: reportedUnder, after: () => after });
        }
        await saveInsured(tx, book, updated, line);
        await warnOfNamesakes(importing, newcomers);
        await reportChanges(gateway, importing, changed, counts);
      }
      const result = { ok: true as const, rows: table.rows, ...counts, findings: table.conclude() };
      return [result, counts.added + counts.changed];
    },
  );
}

/** Until two numbers are linked, each has a record of its own, from which its decrees were answered. */
function knownOf({ numbers, versionUnder }: Register, vn: string, linked: Set<string>) {
  const all = numbers.of(vn);
  const split = all.findLastIndex((number) => linked.has(number));
  const [olderNumbers, newerNumbers] = [
    all.slice(0, Math.max(split, 0)),
    all.slice(Math.max(split, 0)),
  ];
  const [older, newer] = [olderNumbers, newerNumbers].map((some) => versionUnder(some)?.record);
  return {
    before: older && newer ? mergeInsured(older, newer) : (newer ?? older),
    reportedUnder: (number: string) =>
      olderNumbers.includes(number) ? (older ?? newer) : (newer ?? older),
  };
}
