import {
  type Book,
  type Db,
  PAGE,
  PersonSorter,
  readRegister,
  requestsByMessageId,
  waitingFor,
} from "@weibel/ledger";
import { type AnswerRow, answerRows, fault, findingSchema } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import { z } from "zod";
import { actingBook, inBook } from "../books/books.js";
import {
  type ImportRequest,
  type OneRow,
  type Row,
  TableImport,
} from "../requests/table-import.js";
import { lineUpPackage } from "../runs/line-up.js";
import { AnswerDesk } from "./answer-desk.js";
import { contractsGiven, verdictGiven } from "./given-answers.js";
import { personOf, requestOf } from "./requests.js";

export const answerResultSchema = z.object({
  ok: z.literal(true),
  answered: z.number().int().describe("Requests whose answers wait for the next batch"),
  unchanged: z.number().int().describe("Rows for requests that were answered already"),
  messageIds: z.array(z.string()).describe("Of the requests answered, the first thousand"),
  findings: z.array(findingSchema).describe("Warnings"),
});

/** A table of answers, or the cells of one. */
export type AnswerRequest = ImportRequest | OneRow;

type Given = Row<AnswerRow>;
type Matched = Given & { messageRow: string };

/** Takes the business application's answers, all or none, and gives them in the senders' order. */
export async function answerRequests(
  gateway: Gateway,
  request: AnswerRequest,
): Promise<z.output<typeof answerResultSchema>> {
  const book = await actingBook(gateway, request, ["insurer"]);
  const table = new TableImport(gateway);
  const counts = { answered: 0, unchanged: 0 };
  const messageIds: string[] = [];
  return inBook(gateway, book, request, async (tx) => {
    const sorter = await PersonSorter.create<Matched>(tx, book);
    for await (const page of table.pages(request, answerRows)) {
      await sorter.add(await match(gateway, tx, book, page, table));
    }

    for await (const people of sorter.people()) {
      const vns = people.map(({ vn }) => vn);
      const register = await readRegister(tx, book, vns);
      const { numbers } = register;
      const waiting = await waitingFor(tx, book, numbers.all);
      const requests = waiting.flatMap((message) => requestOf(message) ?? []);
      const desk = await AnswerDesk.open(gateway, tx, book, requests, register);
      const given = new Map(people.map(({ vn, items }) => [vn, items]));
      const passedOver = new Set<string>();
      for (const open of requests) {
        const vn = numbers.first(personOf(open).vn);
        const all = given.get(vn) ?? [];
        const rows = all.filter(({ messageRow }) => messageRow === open.messageRow);
        given.set(
          vn,
          all.filter((row) => !rows.includes(row)),
        );
        const [first] = rows;
        const line = desk.lineOf({ partnerId: open.partnerId, vn });
        if (!first) {
          if (open.kind !== "insuranceQuery") passedOver.add(line);
          continue;
        }
        const values = rows.map(({ value }) => value);
        if (open.kind === "insuranceQuery") {
          const { results, faults } = contractsGiven(desk, open, values);
          if (table.report(first.row, faults)) desk.answerQuery(open, results);
        } else {
          const { answer, faults } = verdictGiven(desk, open, values);
          if (passedOver.has(line)) faults.push(OUT_OF_TURN);
          if (table.report(first.row, faults)) await desk.answer(open, answer);
        }
        counts.answered += 1;
        if (messageIds.length < PAGE) messageIds.push(open.messageId);
      }
      for (const [vn, rows] of given) {
        for (const { row, value } of rows) {
          if (desk.contradicts(vn, value)) table.report(row, [ANSWERED]);
          counts.unchanged += 1;
        }
      }
      await desk.close();
    }
    return { ok: true, ...counts, messageIds, findings: table.conclude() };
  });
}

const refused = (column: string, advice: Text) => fault("rp.answer", column, advice);
const OUT_OF_TURN = refused("messageId", words.rpAnswers.outOfTurn);
const ANSWERED = refused("answer", words.rpAnswers.answered);

async function match(gateway: Gateway, tx: Db, book: Book, page: Given[], table: TableImport) {
  const known = await requestsByMessageId(
    tx,
    book,
    page.map(({ value }) => value.messageId),
  );
  // The business application may be quicker than process-rp.
  for (const id of new Set(known.filter(({ linedUp }) => !linedUp).map((r) => r.packageId))) {
    await lineUpPackage(gateway, id);
  }
  return page.flatMap((given) => {
    const { messageId, senderId, decreeId } = given.value;
    const [request, another] = known.filter(
      (found) =>
        found.messageId === messageId &&
        (senderId ?? found.partnerId) === found.partnerId &&
        (decreeId ?? found.decreeId) === found.decreeId,
    );
    if (request && !another)
      return [{ vn: request.vn, item: { ...given, messageRow: request.messageRow } }];
    const advice = request ? words.rpAnswers.ambiguousRequest : words.rpAnswers.unknownRequest;
    table.report(given.row, [refused("messageId", advice)]);
    return [];
  });
}
