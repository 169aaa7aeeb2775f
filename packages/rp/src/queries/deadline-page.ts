import { rowId } from "@weibel/operations";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import type { RpRequest } from "../insurer/requests.js";
import { type DeadlineQuery, deadlineSchema, listDeadlines } from "../runs/deadlines.js";
import { requestsAbout } from "./open-items.js";
import { subjectsOfMessages } from "./people.js";

export const namedDeadlineSchema = deadlineSchema.extend({
  vn: z.string().nullable(),
  name: z.string(),
  decreeId: z.string().nullable(),
});

export type NamedDeadline = z.output<typeof namedDeadlineSchema> & {
  /** What an insurer's clerk can answer now. */
  request: RpRequest | undefined;
};

export const deadlineCursor = z
  .templateLiteral([z.iso.date(), "_", rowId])
  .refine((text) => !text.startsWith("0000"));

/** Deadlines with their people, the most urgent first. */
export async function deadlinePage(
  gateway: Gateway,
  { cursor, limit, ...query }: DeadlineQuery & { cursor?: string | undefined; limit: number },
): Promise<{ items: NamedDeadline[]; nextCursor: string | null }> {
  const { db } = gateway.ledger;
  const [dueDate, id] = cursor?.split("_") ?? [];
  const after = dueDate && id ? { dueDate, id } : undefined;
  const found = await listDeadlines(gateway, { ...query, after, limit: limit + 1 });
  const deadlines = found.slice(0, limit);
  const subjects = await subjectsOfMessages(
    db,
    deadlines.map(({ id }) => id),
  );
  const vns = [...subjects.values()].flatMap(({ vn }) => vn ?? []);
  const requests = await requestsAbout(gateway, query, vns);
  const last = found.length > limit ? deadlines.at(-1) : undefined;
  return {
    items: deadlines.map((deadline) => {
      const subject = subjects.get(deadline.id) ?? { vn: null, name: "", decreeId: null };
      return { ...deadline, ...subject, request: requests.get(deadline.id) };
    }),
    nextCursor: last ? `${last.dueDate}_${last.id}` : null,
  };
}
