import { findWaitingDecrees, type MessageFilter } from "@weibel/ledger";
import { rpTypes } from "@weibel/rules";
import { z } from "zod";
import type { View } from "../requests/view.js";

const SHOWN = 20;

export const waitingDecreeSchema = z.object({
  participantId: z.string(),
  partnerId: z.string(),
  decreeId: z.string(),
  person: z.object({ vn: z.string(), officialName: z.string(), firstName: z.string() }),
  beginMonth: z.string(),
  endMonth: z.string(),
  datedOn: z.string(),
  test: z.boolean(),
});

export type WaitingDecreeHit = z.output<typeof waitingDecreeSchema>;

/** The decrees that a text finds among those that wait for the batch. To a filter they are queued messages. */
export async function searchWaitingDecrees(
  { ledger }: View,
  filter: MessageFilter,
): Promise<WaitingDecreeHit[]> {
  const { terms, before, rule, packageId } = filter;
  const { messageType, subMessageType } = rpTypes.decree;
  const fits =
    (filter.messageType ?? messageType) === messageType &&
    (filter.subMessageType ?? subMessageType) === subMessageType &&
    (filter.state ?? "outgoing") === "outgoing" &&
    (filter.outcome ?? "queued") === "queued";
  if (!terms || !fits || before || rule || packageId) return [];
  const rows = await findWaitingDecrees(ledger.db, terms, { ...filter, limit: SHOWN });
  return rows.map(({ content, ...row }) => waitingDecreeSchema.parse({ ...content, ...row }));
}
