import { type RpRole, readAccounts, waitingFor } from "@weibel/ledger";
import { type Answer, type pv, zurichDay } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { type Acting, actingBook, booksFor } from "../books/books.js";
import { type RpRequest, requestOf } from "../insurer/requests.js";

export interface DeclinedDecree {
  messageId: string | null;
  partnerId: string;
  decree: pv.Decree;
  answer: Answer;
}

export interface OpenItems {
  role: RpRole;
  /** The latest of their AHV numbers, which a new decree takes. */
  currentVn: string;
  /** What an insurer has yet to answer, by ascending number. */
  requests: RpRequest[];
  /** They have no effect on the ledger, so a timeline lacks what is needed to issue them anew. */
  declined: DeclinedDecree[];
  /** Decrees that count no more, such as those of a bundle that never arrived. */
  takenOut: Omit<DeclinedDecree, "answer">[];
}

/** What can be acted on for a person, beyond the decrees in their timeline. */
export async function openItemsOf(
  gateway: Gateway,
  query: Acting & { vn: string },
): Promise<OpenItems> {
  const { db } = gateway.ledger;
  const book = await actingBook(gateway, query);
  const { vn } = query;
  const { entriesOf, historyOf, numbers } = await readAccounts(
    db,
    book,
    [vn],
    zurichDay(gateway.clock.now()),
  );
  const waiting = book.role === "insurer" ? await waitingFor(db, book, numbers.of(vn)) : [];
  return {
    role: book.role,
    currentVn: numbers.current(vn),
    requests: waiting.flatMap((message) => requestOf(message) ?? []),
    takenOut: historyOf(vn).flatMap(({ kind, content, voided, messageId, partnerId }) =>
      kind === "decree" && voided ? { messageId, partnerId, decree: content } : [],
    ),
    declined: entriesOf(vn).flatMap(({ kind, content, outcome, messageId, partnerId, answer }) =>
      kind === "decree" && outcome === "rejected"
        ? { messageId, partnerId, decree: content, answer: answer ?? {} }
        : [],
    ),
  };
}

/** What an insurer has yet to answer about these people, by the ledger's id of the message. */
export async function requestsAbout(gateway: Gateway, acting: Acting, vns: string[]) {
  const books = (await booksFor(gateway, acting)).filter(({ role }) => role === "insurer");
  const waiting = await Promise.all(books.map((book) => waitingFor(gateway.ledger.db, book, vns)));
  return new Map(waiting.flat().map((message) => [message.messageRow, requestOf(message)]));
}
