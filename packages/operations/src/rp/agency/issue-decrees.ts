import { xs } from "@weibel/codec";
import { closeReactionsTo } from "@weibel/ledger";
import {
  checkIdIsFree,
  checkNewDecree,
  checkNoOverlap,
  checkNothingDropped,
  checkStop,
  compareNumbers,
  decreeRows,
  decreesOf,
  type Entry,
  fault,
  findingSchema,
  isRepeat,
  overlap,
  roomFor,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { actingBook, checkPartner, inBook } from "../books.js";
import { Postings } from "../postings.js";
import { type ImportRequest, TableImport } from "../table-import.js";

const count = z.number().int();

export const issueResultSchema = z.object({
  ok: z.literal(true),
  rows: count,
  issued: count.describe("Decrees that wait for the next batch"),
  stopped: count.describe("Stops that go before them"),
  unchanged: count.describe("Rows that are in the ledger already"),
  findings: z.array(findingSchema).describe("Warnings"),
});

export type IssueResult = z.output<typeof issueResultSchema>;

export interface IssueRequest extends ImportRequest {
  /** Stops what is in a decree's way, where it would otherwise refuse the file. */
  replace?: boolean | undefined;
}

const ROWS_OVERLAP = fault(
  "rp.overlap",
  "beginMonth",
  "An earlier row gives this person a decree for some of these months. Correct one of them.",
);

/** Issues one decree for each row, all or none. */
export async function issueDecrees(gateway: Gateway, request: IssueRequest): Promise<IssueResult> {
  const book = await actingBook(gateway, request, ["rp-agency"]);
  const now = xs.formatDateTime(gateway.clock.now());
  const table = new TableImport(gateway);
  const counts = { issued: 0, stopped: 0, unchanged: 0 };
  const firstNumbers = new Map<string, string>();
  const isOfThisFile = ({ partnerId, number }: Entry) => {
    const first = firstNumbers.get(partnerId);
    return first !== undefined && compareNumbers(number, first) >= 0;
  };
  return inBook(gateway, book, request, async (tx) => {
    for await (const page of table.pages(request, decreeRows)) {
      const postings = new Postings(gateway, tx, book);
      await postings.load(page.map(({ value }) => value.decree.person.vn));
      const acts = [];
      const replaced = [];
      for (const { row, value } of page) {
        const { recipientId, decree } = value;
        const { person, beginMonth, endMonth } = decree;
        const entries = postings.entriesOf(person.vn);
        if (isRepeat(decree, recipientId, entries)) {
          counts.unchanged += 1;
          continue;
        }
        const decrees = decreesOf(entries);
        const room = request.replace ? roomFor(decree, decrees) : [];
        const clashes = entries.some(
          (entry) =>
            entry.kind === "decree" && isOfThisFile(entry) && overlap(entry.content, decree),
        );
        const faults = [
          ...checkPartner(book, recipientId, "recipientId"),
          ...checkNewDecree(decree, now),
          ...checkIdIsFree(decree, entries),
          ...(clashes ? [ROWS_OVERLAP] : request.replace ? [] : checkNoOverlap(decree, decrees)),
          ...room.flatMap(({ stop }) => [...checkStop(stop, now)]),
        ];
        if (!table.report(row, faults)) continue;
        for (const { partnerId, stop } of room) {
          await postings.initiate(partnerId, { kind: "stop", content: stop });
          replaced.push({ row, decree, stop });
        }
        const { number } = await postings.initiate(recipientId, {
          kind: "decree",
          content: decree,
        });
        if (!firstNumbers.has(recipientId)) firstNumbers.set(recipientId, number);
        acts.push({ vn: person.vn, beginMonth, endMonth });
        counts.stopped += room.length;
        counts.issued += 1;
      }
      // Only now, since a later row may have filled the months.
      for (const { row, decree, stop } of replaced) {
        const decrees = decreesOf(postings.entriesOf(decree.person.vn));
        table.report(row, checkNothingDropped(decree, stop, decrees));
      }
      await postings.write();
      await closeReactionsTo(tx, book, acts, gateway.clock.now());
    }
    return { ok: true, rows: table.rows, ...counts, findings: table.conclude() };
  });
}
