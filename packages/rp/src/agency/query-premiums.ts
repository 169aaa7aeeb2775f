import { CSV_START, csvLine } from "@weibel/codec";
import { latestList, PersonSorter, partnersOn } from "@weibel/ledger";
import { refusal } from "@weibel/operations";
import {
  formatAhvNumber,
  premiumQueryRows,
  premiumRejectReasons,
  type pv,
  pvContents,
  queryRejectReasons,
  reasonAgainstYear,
  zurichDay,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import { type Acting, actingBook, type Changing, checkPartner, inBook } from "../books/books.js";
import { receivedRecords } from "../lists/received-list.js";
import { type ListResult, sendList } from "../lists/send-list.js";
import { type ImportRequest, TableImport } from "../requests/table-import.js";
import { insurersToAsk } from "./query-insurers.js";

export interface PremiumQueryRequest extends Changing, Partial<Pick<ImportRequest, "onProgress">> {
  year: string;
  /** The people to ask about. Without a file, all of the agency's. */
  file?: string | undefined;
  /** For rows with no `recipientId`. Without any, all partners that have a `bagNumber`. */
  to?: string[] | undefined;
}

interface Asked {
  person: pv.Person;
  to: string[];
}

/** Asks insurers for their premiums of a year, in one list each. */
export async function queryPremiums(
  gateway: Gateway,
  request: PremiumQueryRequest,
): Promise<ListResult> {
  const book = await actingBook(gateway, request, ["rp-agency"]);
  const { year, file } = request;
  const today = zurichDay(gateway.clock.now());
  if (!/^\d{4}$/.test(year) || reasonAgainstYear(year, today)) {
    throw refusal("rp.query-year", "year", words.rpLists.queryYear);
  }
  let byDefault: Promise<string[]> | undefined;
  const usual = () => (byDefault ??= insurersToAsk(gateway, book, request.to));
  const table = new TableImport(gateway);
  return inBook(gateway, book, request, async (tx) => {
    const partners = await partnersOn(tx, book, today);
    const sorter = await PersonSorter.create<Asked>(tx, book);
    const insurers = new Set(file === undefined ? await usual() : []);
    for await (const page of file ? table.pages({ ...request, file }, premiumQueryRows) : []) {
      const asked = [];
      for (const { row, value } of page) {
        const { person, recipientId } = value;
        if (recipientId) table.report(row, checkPartner(book, recipientId, "recipientId"));
        const to = recipientId ? [partners.present(recipientId)] : await usual();
        for (const id of to) insurers.add(id);
        asked.push({ vn: person.vn, item: { person, to } });
      }
      await sorter.add(asked);
    }
    const findings = table.conclude();

    const lists: ListResult["lists"] = [];
    for (const partnerId of insurers) {
      async function* people() {
        for await (const page of sorter.people()) {
          yield page.flatMap(
            ({ items }) => items.findLast(({ to }) => to.includes(partnerId))?.person ?? [],
          );
        }
      }
      const wrap = <People>(person: People) => ({ person });
      const frame = { statementDate: today, year, specificSelectionBoolean: file !== undefined };
      const { sent } = await sendList(
        gateway,
        tx,
        book,
        { kind: "premiumQuery", partnerId, frame, body: (stream) => wrap(stream(people(), wrap)) },
        request,
      );
      lists.push(sent);
    }
    return { ok: true, lists, findings };
  });
}

export const premiumsResultSchema = z.object({
  ok: z.literal(true),
  messageId: z.string().nullable(),
  senderId: z.string(),
  year: z.string(),
  people: z.number().int(),
  withoutPremium: z.number().int(),
  rejected: z.string().optional().describe("Why the insurer has not answered the query"),
});

export interface PremiumsRequest extends Acting {
  /** Without it, the answer that came last. */
  messageId?: string | undefined;
  /** Takes the CSV, piece by piece. */
  write(text: string): Promise<unknown>;
}

// biome-ignore format: in the order of the file
const HEADINGS = [
  "senderId", "vn", "officialName", "firstName", "dateOfBirth", "inventoryDate", "inventoryDatePremium",
  "year", "queryDatePremium", "premiumRejectReason", "explanation",
];

/** Writes an insurer's answer to a premium query as a table. */
export async function savePremiums(
  gateway: Gateway,
  request: PremiumsRequest,
): Promise<z.output<typeof premiumsResultSchema>> {
  const book = await actingBook(gateway, request, ["rp-agency"]);
  const { db } = gateway.ledger;
  const message = await latestList(
    db,
    book,
    request.messageId,
    (rp) => rp.answers === "premiumQuery",
  );
  if (!message?.body) {
    throw refusal("rp.not-found", "messageId", words.rpLists.unknownAnswer);
  }
  const { messageId, partnerId: senderId } = message;
  const { inventoryDate, year, queryRejectReason } = pvContents.premiumQueryResult.parse(
    message.body.content.premiumQueryResult,
  );
  const counts = { people: 0, withoutPremium: 0 };
  await request.write(CSV_START + csvLine(HEADINGS));
  for await (const page of receivedRecords(gateway, db, message, pvContents.premiumInsuredPerson)) {
    const lines = page.map((record) => {
      const { person, inventoryDatePremium = "", queryDatePremium = "" } = record;
      const { premiumRejectReason: reason = "" } = record;
      return csvLine([
        ...[senderId, formatAhvNumber(person.vn), person.officialName, person.firstName],
        ...[person.dateOfBirth, inventoryDate, inventoryDatePremium, year, queryDatePremium],
        ...[reason, premiumRejectReasons[reason] ?? ""],
      ]);
    });
    counts.people += page.length;
    counts.withoutPremium += page.filter(({ queryDatePremium }) => !queryDatePremium).length;
    await request.write(lines.join(""));
  }
  const rejected = queryRejectReason && queryRejectReasons[queryRejectReason];
  return { ok: true, messageId, senderId, year, ...counts, ...(rejected && { rejected }) };
}
