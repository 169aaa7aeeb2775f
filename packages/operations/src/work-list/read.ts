import { findWorkList, type WorkListRow } from "@weibel/ledger";
import { zurichDay } from "@weibel/rules";
import { words } from "@weibel/words";
import { z } from "zod";
import { isAnswerable } from "../cases/asking.js";
import { summaryOf } from "../reading/search.js";
import { pageOf, shortText } from "../requests/paging.js";
import { Refusal } from "../requests/refusal.js";
import type { View } from "../requests/view.js";
import { schemasIfAny } from "../types/schemas.js";
import { type WorkLine, workGroupSchema, workKind, workLineSchema } from "./line.js";
import { nextStepOf } from "./next-step.js";
import { type InboxLook, lookIntoInbox, strandedLines } from "./stranded.js";

export const workListQuerySchema = z.object({
  kind: workKind.optional(),
  reason: shortText.optional().describe("One of a line's `reasons`"),
  cursor: shortText.optional(),
  limit: z.coerce.number().int().min(1).max(200).default(20).describe("Lines of each kind"),
});

export type WorkListQuery = z.output<typeof workListQuerySchema>;

export const workListSchema = z.object({
  groups: z.array(workGroupSchema(workLineSchema)).describe("The kinds of which something waits"),
});

export type WorkGroup = z.output<typeof workListSchema>["groups"][number];

/**
 * Everything that waits for a person. It goes by kind, so that a thousand lines of one do not bury
 * the single line of another. A caller who has just looked into the inbox passes what it saw.
 */
export async function readWorkList(view: View, query: WorkListQuery, inbox?: InboxLook) {
  if (query.cursor && !query.kind) throw new Refusal("invalid", words.refusals.cursorNeedsKind);
  const groups = await Promise.all([inLedger(view, query), inInbox(view, query, inbox)]);
  return { groups: groups.flat() };
}

async function inLedger(view: View, query: WorkListQuery): Promise<WorkGroup[]> {
  const { config, clock, ledger, scope } = view;
  const { kind, reason, cursor: after, limit } = query;
  if (kind === "stranded") return [];
  const groups = await findWorkList(ledger.db, {
    ...{ scope, kind, reason, after, limit: limit + 1 },
    today: zurichDay(clock.now()),
    answersByHand: config.rp.answers === "manual",
  });
  const schemas = await schemasIfAny(config);
  const answerable = ({ kind, message }: WorkListRow) =>
    kind === "request" && message !== undefined && isAnswerable(config, schemas, message);
  return groups.map(({ rows, ...group }) => ({
    ...group,
    ...pageOf(
      rows.map((row) => lineOf(row, answerable(row))),
      limit,
    ),
  }));
}

function lineOf(row: WorkListRow, answerable: boolean): WorkLine {
  const { message, about, since, ...line } = row;
  const summary = message && summaryOf(message);
  return {
    ...line,
    nextStep: nextStepOf(row, answerable),
    since: since.toISOString(),
    partnerId: line.partnerId ?? summary?.partnerId ?? null,
    messageRef: summary?.id ?? null,
    messageId: summary?.messageId ?? null,
    messageType: summary?.messageType ?? line.messageType,
    subMessageType: summary?.subMessageType ?? null,
    person: summary?.person ?? null,
    aboutSeveral: about.length > 1,
    test: summary?.test ?? false,
  };
}

async function inInbox(view: View, query: WorkListQuery, inbox?: InboxLook): Promise<WorkGroup[]> {
  const { kind = "stranded", reason, cursor, limit } = query;
  if (kind !== "stranded") return [];
  const lines = strandedLines(view, inbox ?? (await lookIntoInbox(view))).filter(
    ({ reasons }) => !reason || reasons.includes(reason),
  );
  const rest = lines.slice(lines.findIndex(({ id }) => id === cursor) + 1);
  return lines.length > 0 ? [{ kind, count: lines.length, ...pageOf(rest, limit) }] : [];
}
