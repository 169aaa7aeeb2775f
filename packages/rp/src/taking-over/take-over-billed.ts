import {
  completeStatement,
  insertStatement,
  insertStatementRecords,
  PersonSorter,
} from "@weibel/ledger";
import { refusal } from "@weibel/operations";
import {
  billedRows,
  bookingsIn,
  fault,
  findingSchema,
  keyOfBooking,
  lastDayOf,
  later,
  monthsFrom,
  recordsOf,
  standingAfter,
  toCentimes,
  toFrancs,
  totalOf,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import type { Importing } from "../books/ahv-numbers.js";
import { actingBook, type Changing, checkPartner } from "../books/books.js";
import { inJournal, journalId } from "../books/journal.js";
import { type ImportRequest, TableImport } from "../requests/table-import.js";
import {
  type BilledItem,
  type BillingOf,
  holdsStatements,
  type PartnerBilling,
  readStatementFiles,
} from "./statement-files.js";

// A statement bills what is owed, less what was billed before. For the years before Weibel, the
// latter can be assumed from the decrees, but that misses corrections that were still due. Here an
// office states it, from a table or from the old statements themselves.

export const billedResultSchema = z.object({
  ok: z.literal(true),
  partners: z.array(
    z.object({
      partnerId: z.string(),
      records: z.number().int().describe("One for each person and premium year"),
      total: z.string().describe("What counts as billed, in francs"),
    }),
  ),
  billed: z.number().int().describe("The records of all partners"),
  journalId,
  findings: z.array(findingSchema).describe("Warnings"),
});

export interface BilledRequest extends Changing, Pick<ImportRequest, "onProgress"> {
  /** Tables, or annual statements as XML or zip. */
  files: string[];
}

/** Records what was really billed before Weibel, so that later statements go on from there. */
export async function takeOverBilled(
  gateway: Gateway,
  request: BilledRequest,
): Promise<z.output<typeof billedResultSchema>> {
  const book = await actingBook(gateway, request);
  const { files } = request;
  const kinds = new Set(await Promise.all(files.map((file) => holdsStatements(gateway, file))));
  if (kinds.size !== 1) throw refusal("import.file", "", words.rpTakeOver.mixedFiles);
  const basis = kinds.has(true) ? "statements" : "table";
  const table = new TableImport(gateway);
  return inJournal(gateway, book, { ...request, kind: "take-over-billed" }, async (tx, line) => {
    const work = { tx, book, line, table, today: line.day };
    const billings = new Map<string, PartnerBilling>();
    const billingOf: BillingOf = async (partnerId) => {
      const billing = billings.get(partnerId) ?? {
        ...{ covers: new Set<string>(), closingDay: "" },
        sorter: await PersonSorter.create<BilledItem>(tx, book),
      };
      billings.set(partnerId, billing);
      return billing;
    };
    if (basis === "statements") await readStatementFiles(gateway, book, files, billingOf);
    else for (const file of files) await readTable(work, { ...request, file }, billingOf);

    const partners = [];
    for (const [partnerId, billing] of billings) {
      partners.push(await record(work, partnerId, basis, billing));
    }
    const billed = partners.reduce((sum, { records }) => sum + records, 0);
    return [{ ok: true as const, partners, billed, findings: table.conclude() }, billed];
  });
}

async function readTable(
  { book, table, today }: Importing,
  request: ImportRequest,
  billingOf: BillingOf,
) {
  const pages =
    book.role === "insurer"
      ? table.pages(request, billedRows.insurer)
      : table.pages(request, billedRows["rp-agency"]);
  for await (const page of pages) {
    const items = new Map<PartnerBilling, { vn: string; item: BilledItem }[]>();
    for (const { row, value } of page) {
      const { decreeId, person, beginMonth, endMonth, amount, premium = "0.00" } = value;
      const [column, partnerId] =
        "senderId" in value ? ["senderId", value.senderId] : ["recipientId", value.recipientId];
      const tooLate = endMonth.slice(0, 4) > today.slice(0, 4) ? [NOT_BILLED_YET] : [];
      if (!table.report(row, [...checkPartner(book, partnerId, column), ...tooLate])) continue;
      const bookings = [...monthsFrom(beginMonth, endMonth)].map((month) => ({
        ...{ decreeId, month, militarySuspension: false },
        ...{ amount: toCentimes(amount), premium: toCentimes(premium) },
      }));
      const decree = { decreeId, person, beginMonth, endMonth, amount, limitation: false };
      const records = recordsOf([bookings], [{ ...decree, partnerId, lastNumber: "0" }], []);
      const billing = await billingOf(partnerId);
      billing.closingDay = later(billing.closingDay, lastDayOf(endMonth));
      const added = records.map((each) => ({ vn: person.vn, item: { record: each, source: row } }));
      items.set(billing, [...(items.get(billing) ?? []), ...added]);
    }
    for (const [{ sorter }, added] of items) await sorter.add(added);
  }
}

const NOT_BILLED_YET = fault("rp.period", "endMonth", words.rpTakeOver.futureYear);

async function record(
  { tx, book, line, table }: Importing,
  partnerId: string,
  basis: "table" | "statements",
  { sorter, covers, closingDay }: PartnerBilling,
) {
  const begun = await insertStatement(tx, book, {
    ...{ partnerId, basis, closingDay, year: closingDay.slice(0, 4) },
    ...{ covers: [...covers], journalId: line.id },
  });
  let [count, total] = [0, 0n];
  for await (const people of sorter.people()) {
    const records = people.flatMap(({ items }) => {
      if (basis === "table") reportRepeatedMonths(table, items);
      const sources = [...new Set(items.map(({ source }) => source))].sort();
      return standingAfter(
        sources.map((source) =>
          items.flatMap((item) => (item.source === source ? item.record : [])),
        ),
      );
    });
    await insertStatementRecords(tx, begun.id, records);
    count += records.length;
    total += totalOf(records);
  }
  await completeStatement(tx, { ...begun, records: count, total: toFrancs(total) });
  return { partnerId, records: count, total: toFrancs(total) };
}

function reportRepeatedMonths(table: TableImport, items: BilledItem[]): void {
  const rows = new Map<string, BilledItem["source"]>();
  for (const { record, source } of items) {
    const keys = bookingsIn([record]).map(keyOfBooking);
    const other = keys.map((key) => rows.get(key)).find(Boolean);
    if (other) {
      const advice = words.rpTakeOver.repeatedMonths({ row: other });
      table.report(Number(source), [fault("import.conflict", "beginMonth", advice)]);
    }
    for (const key of keys) rows.set(key, source);
  }
}
