import { entriesOf, type RpRole, waitingFor } from "@weibel/ledger";
import type { Answer, pv } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { type Acting, actingBook } from "../books.js";
import { type RpRequest, requestOf } from "../insurer/requests.js";

export interface DeclinedDecree {
  messageId: string | null;
  partnerId: string;
  decree: pv.Decree;
  answer: Answer;
}

export interface PersonAffairs {
  role: RpRole;
  /** What an insurer has yet to answer, by ascending number. */
  requests: RpRequest[];
  /** They have no effect on the ledger, so a timeline lacks what is needed to issue them anew. */
  declined: DeclinedDecree[];
}

/** What can be acted on for a person, beyond the decrees in their timeline. */
export async function affairsOf(
  gateway: Gateway,
  query: Acting & { vn: string },
): Promise<PersonAffairs> {
  const { db } = gateway.ledger;
  const book = await actingBook(gateway, query);
  const entries = (await entriesOf(db, book, [query.vn])).get(query.vn) ?? [];
  const waiting = book.role === "insurer" ? await waitingFor(db, book, [query.vn]) : [];
  return {
    role: book.role,
    requests: waiting.flatMap((message) => requestOf(message) ?? []),
    declined: entries.flatMap(({ kind, content, outcome, messageId, partnerId, answer }) =>
      kind === "decree" && outcome === "rejected"
        ? { messageId, partnerId, decree: content, answer: answer ?? {} }
        : [],
    ),
  };
}
