import type { StoredMessage } from "@weibel/ledger";
import {
  earlier,
  later,
  monthOf,
  monthsFrom,
  pv,
  pvContents,
  toCentimes,
  toFrancs,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import type { z } from "zod";
import { receivedRecords } from "../lists/received-list.js";
import type { ListColumn, ListRow } from "./list-cells.js";

// How the records of each big list become rows of a table.

const PERSON = ["vn", "officialName", "firstName"] as const;

// biome-ignore format: a table
export const listColumns = {
  statement: [...PERSON, "year", "decreeId", "beginMonth", "endMonth", "militarySuspension", "premiumTotal", "total"],
  decreeInventory: [...PERSON, "decreeId", "beginMonth", "endMonth", "limitation", "amount", "total"],
  insuranceInventory: [...PERSON, "dateOfBirth", "contractStartDate", "contractEndDate", "accident", "premium"],
  premiumQuery: [...PERSON, "dateOfBirth"],
  premiumQueryResult: [...PERSON, "dateOfBirth", "inventoryDatePremium", "queryDatePremium", "premiumRejectReason"],
} satisfies Record<string, ListColumn[]>;

export type ListKind = keyof typeof listColumns;

/** Streams a list from the archive. Gives its rows a page at a time, with the records that made them. */
export function rowsOfList(gateway: Gateway, kind: ListKind, message: StoredMessage) {
  async function* pages<Schema extends z.ZodType>(
    schema: Schema,
    rowsOf: (record: z.output<Schema>) => ListRow[],
  ) {
    for await (const page of receivedRecords(gateway, gateway.ledger.db, message, schema)) {
      yield { records: page.length, rows: page.flatMap(rowsOf) };
    }
  }

  switch (kind) {
    case "statement":
      return pages(pvContents.statementRecord, ({ year, person, statementPersonPeriod = [] }) =>
        statementPersonPeriod.map(({ amount: total, premium: premiumTotal, ...period }) =>
          rowOf(kind, { ...person, ...period, year, total, premiumTotal }),
        ),
      );
    case "decreeInventory": {
      const { beginDate, endDate } = pvContents.decreeInventory.parse(message.body?.content[kind]);
      return pages(pvContents.decreeInventoryElement, ({ person, ...decree }) => {
        const begin = later(decree.beginMonth, monthOf(beginDate));
        const months = [...monthsFrom(begin, earlier(decree.endMonth, monthOf(endDate)))];
        const total = toFrancs(toCentimes(decree.amount) * BigInt(months.length));
        return [rowOf(kind, { ...person, ...decree, total })];
      });
    }
    case "insuranceInventory":
      return pages(pv.insuranceQueryResult, ({ person, insuranceData }) => [
        rowOf(kind, { ...person, ...insuranceData }),
      ]);
    case "premiumQuery":
      return pages(pv.person, (person) => [rowOf(kind, person)]);
    case "premiumQueryResult":
      return pages(pvContents.premiumInsuredPerson, ({ person, ...premiums }) => [
        rowOf(kind, { ...person, ...premiums }),
      ]);
  }
}

function rowOf(kind: ListKind, values: { vn: string } & Record<string, unknown>): ListRow {
  const cells = listColumns[kind].map((column) => [column, String(values[column] ?? "")]);
  return { ...Object.fromEntries(cells), vn: values.vn };
}
