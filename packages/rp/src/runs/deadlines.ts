import {
  type BookEvent,
  type Deadline,
  type DeadlineChange,
  type DeadlineFilter,
  runningDeadlines,
} from "@weibel/ledger";
import { factsOf, REQUEST_KINDS, zurichDay } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { type Acting, booksFor } from "../books/books.js";

export const deadlineSchema = z.object({
  id: z.string().describe("The ledger's own id of the request"),
  direction: z.enum(["owed", "awaited"]),
  partnerId: z.string(),
  messageId: z.string().describe("Of the request"),
  dueDate: z.string().describe("The last day for the answer, in Europe/Zurich"),
  overdue: z.boolean(),
  kind: z.enum(REQUEST_KINDS),
  participantId: z.string(),
  test: z.literal(true).optional(),
});

export type DeadlineJson = z.output<typeof deadlineSchema>;

export interface DeadlineQuery extends Acting {
  direction?: DeadlineJson["direction"] | undefined;
  overdue?: boolean | undefined;
  after?: DeadlineFilter["after"];
  limit?: number | undefined;
}

/** The answers that are owed and awaited, the most urgent first. */
export async function listDeadlines(
  gateway: Gateway,
  query: DeadlineQuery = {},
): Promise<DeadlineJson[]> {
  const books = new Map((await booksFor(gateway, query)).map((book) => [book.id, book]));
  const today = zurichDay(gateway.clock.now());
  const filter = {
    ...query,
    bookIds: [...books.keys()],
    overdueOn: query.overdue ? today : undefined,
  };
  return (await runningDeadlines(gateway.ledger.db, filter)).flatMap((deadline) => {
    const { direction, partnerId, messageId, dueDate, kind } = deadline;
    const book = books.get(deadline.bookId);
    if (!book || !dueDate) return [];
    const overdue = dueDate < today;
    // Silence has answered this query, and the timer is about to say so.
    if (overdue && direction === "awaited" && factsOf(kind).answerOptional) return [];
    const { participantId, test } = book;
    return [
      {
        id: deadline.messageRow,
        direction,
        partnerId,
        messageId,
        dueDate,
        overdue,
        kind,
        participantId,
        ...(test && { test }),
      },
    ];
  });
}

export type { DeadlineChange };

export function deadlineEvent(change: DeadlineChange, deadline: Deadline): BookEvent {
  const { messageRow, direction, partnerId, messageId, dueDate } = deadline;
  return {
    type: `deadline.${change}`,
    messageRow,
    detail: { direction, partnerId, messageId, dueDate },
  };
}
