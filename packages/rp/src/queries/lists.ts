import { type ListQuery, latestLists, type RpRole, type StoredMessage } from "@weibel/ledger";
import { notFound, pageOf, Refusal, type View, visibleMessage } from "@weibel/operations";
import { findType, RP_KINDS, rpTypes } from "@weibel/rules";
import { findParticipant, type Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import { RP_ROLES } from "../books/books.js";
import { readTask, type Task } from "../console-work/asking.js";
import { type Reconciliation, reconciliationSchema } from "../lists/differences.js";
import { type ListKind, listColumns } from "./list-layouts.js";

const summarySchema = z.object({
  rows: z.number().int(),
  people: z.number().int(),
  /** Francs of reduction, for the lists that have any. */
  total: z.string().optional(),
  years: z.array(z.object({ year: z.string(), total: z.string() })),
});

export type ListSummary = z.output<typeof summarySchema>;

export interface BigList {
  message: StoredMessage;
  kind: ListKind;
  /** The role in which we reconcile it. Absent for a list that we sent, or keep no books for. */
  role: RpRole | undefined;
  records: Task<ListSummary> | undefined;
  reconciliation: Task<Reconciliation> | undefined;
}

function kindOf({ messageType, subMessageType }: StoredMessage): ListKind | undefined {
  const type = findType(messageType, subMessageType ?? "");
  return RP_KINDS.filter((kind): kind is ListKind => kind in listColumns).find(
    (kind) => rpTypes[kind] === type,
  );
}

export async function listBigLists({ ledger }: Gateway, participantId: string, query: ListQuery) {
  const found = await latestLists(ledger.db, participantId, { ...query, limit: query.limit + 1 });
  return pageOf(found, query.limit);
}

/** `id` is the message's row. */
export async function readBigList(view: View, id: string): Promise<BigList> {
  const message = await visibleMessage(view, id);
  const kind = kindOf(message);
  if (!kind || !["accepted", "outgoing"].includes(message.state)) throw notFound("list");
  if (!message.body) throw new Refusal("pruned", words.rpLists.pruned);
  const { rp, recipients } = rpTypes[kind];
  const ours = findParticipant(view.config, message.participantId)?.roles ?? [];
  const role = RP_ROLES.find((one) => recipients.includes(one) && ours.includes(one));
  const isReconciled = "reconciled" in rp && message.direction === "in" && !message.forInformation;
  const [records, reconciliation] = await Promise.all([
    readTask(view, { subject: message.id, step: "read" }, summarySchema),
    readTask(view, { subject: message.id, step: "reconcile" }, reconciliationSchema),
  ]);
  return { message, kind, role: isReconciled ? role : undefined, records, reconciliation };
}
