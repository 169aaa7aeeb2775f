import { type Bound, type Receipt, readReceipt } from "@weibel/codec";
import { type Db, findSendingByEnvelopeId } from "@weibel/ledger";
import { takes } from "./config/participants.js";
import type { Config } from "./config/schema.js";
import { ifExists } from "./errors.js";
import { listFolder } from "./folder-names.js";
import { COUNT_EXACTLY, lookAt } from "./inbox.js";
import { readEch0090 } from "./read-ech-0090.js";

export async function listReceipts(folder: string): Promise<string[]> {
  return (await listFolder(folder)).filter((name) => /^[^.].*\.xml$/i.test(name));
}

/** A receipt that names no sender counts as ours, so that someone gets to see it. */
export async function isOurReceipt({ json, value }: Bound<Receipt>, config: Config, db: Db) {
  const { senderId, messageType } = json;
  const sender = config.participants.find(({ id }) => id === senderId);
  if (typeof senderId !== "string" || (sender && takes(sender, messageType))) return true;
  // The adapter may write its own id, and another program may send other types under ours.
  const mayBeOurs = value !== undefined && (sender !== undefined || /^T?0-sedex/.test(senderId));
  return mayBeOurs && (await findSendingByEnvelopeId(db, value.messageId)) !== undefined;
}

/** In a backlog, other people's receipts count as waiting. */
export async function countWaitingReceipts(config: Config, db: Db): Promise<number> {
  const unseen = await listReceipts(config.sedex.receipts);
  let count = 0;
  for (let name = unseen.pop(); name; name = count < COUNT_EXACTLY ? unseen.pop() : undefined) {
    const file = await lookAt(config.sedex.receipts, name);
    const read = file?.readable && (await ifExists(readEch0090(file.path, readReceipt)));
    if (read && (await isOurReceipt(read, config, db))) count += 1;
  }
  return count + unseen.length;
}
