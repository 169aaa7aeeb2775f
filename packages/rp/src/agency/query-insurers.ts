import {
  type Book,
  claimKeys,
  type JournalLine,
  keyHash,
  lastOutgoingId,
  lockQueue,
  noteQueued,
  partnersOn,
  releaseKeys,
  takeQueued,
} from "@weibel/ledger";
import { refusal } from "@weibel/operations";
import { findingSchema, queryRows, zurichDay } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import { actingBook, type Correcting, checkPartner, refuseIfAny } from "../books/books.js";
import { inJournal, journalId } from "../books/journal.js";
import { Postings } from "../books/postings.js";
import { type ImportRequest, TableImport } from "../requests/table-import.js";

export const queryResultSchema = z.object({
  ok: z.literal(true),
  rows: z.number().int(),
  queued: z.number().int().describe("One for each person and insurer"),
  unchanged: z.number().int().describe("Asked today already"),
  journalId,
  findings: z.array(findingSchema).describe("Warnings"),
});

export interface QueryRequest extends ImportRequest {
  /** The insurers to ask. Without any, all partners that have a `bagNumber`. */
  to?: string[] | undefined;
}

/** Asks each insurer, in a message of its own, whether it has these people (§3.6.1). */
export async function queryInsurers(
  gateway: Gateway,
  request: QueryRequest,
): Promise<z.output<typeof queryResultSchema>> {
  const book = await actingBook(gateway, request, ["rp-agency"]);
  const insurers = await insurersToAsk(gateway, book, request.to);
  const table = new TableImport(gateway);
  let queued = 0;
  return inJournal(gateway, book, { ...request, kind: "query" }, async (tx, line) => {
    const before = await lastOutgoingId(tx);
    for await (const page of table.pages(request, queryRows)) {
      for (const partnerId of insurers) {
        const postings = await Postings.open(gateway, tx, book);
        const queries = new Map(
          page.map(({ value }) => [keyOfQuery(line, partnerId, value), value]),
        );
        const fresh = await claimKeys(tx, [...queries.keys()], gateway.clock.now());
        for (const [key, content] of queries) {
          if (!fresh.has(key)) continue;
          const number = await postings.nextNumber(partnerId, "reference");
          postings.queue({
            kind: "insuranceQuery",
            content,
            partnerId,
            number,
            vn: content.person.vn,
          });
          queued += 1;
        }
        await postings.write();
      }
    }
    const unchanged = table.rows * insurers.length - queued;
    await noteQueued(tx, line, before);
    const counts = { rows: table.rows, queued, unchanged };
    return [{ ok: true as const, ...counts, findings: table.conclude() }, queued];
  });
}

/** The same query goes out once a day. */
const keyOfQuery = ({ bookId, day }: JournalLine, partnerId: string, query: object) =>
  keyHash("query", bookId, partnerId, day, query);

/** Takes the queries of an import out of the queue, so that they can be asked anew. */
export async function withdrawQueries(
  _gateway: Gateway,
  { tx, book }: Correcting,
  wrong: JournalLine,
) {
  if (wrong.withdrawnBy !== null) return {};
  await lockQueue(tx, book);
  let withdrawn = 0;
  for await (const page of takeQueued(tx, wrong)) {
    await releaseKeys(
      tx,
      page.map(({ partnerId, content }) => keyOfQuery(wrong, partnerId, content)),
    );
    withdrawn += page.length;
  }
  const sent = wrong.changes - withdrawn;
  return { withdrawn, sent, stays: sent > 0 ? [words.rpCorrections.sentQueries] : [] };
}

/** Those named, or else all partners with a `bagNumber`, by the ids that answer for them today. */
export async function insurersToAsk(gateway: Gateway, book: Book, named: string[] = []) {
  const { config, ledger, clock } = gateway;
  const known = config.partners.filter(({ bagNumber }) => bagNumber).map(({ id }) => id);
  const partners = await partnersOn(ledger.db, book, zurichDay(clock.now()));
  const insurers = [
    ...new Set((named.length > 0 ? named : known).map((id) => partners.present(id))),
  ];
  if (insurers.length === 0) {
    throw refusal("rp.partner", "to", words.rpPartners.noInsurers);
  }
  refuseIfAny(insurers.flatMap((id) => [...checkPartner(book, id, "to")]));
  return insurers;
}
