import {
  amendOutgoing,
  type Book,
  type Db,
  dropOutgoing,
  insertEntries,
  lockQueue,
  removeDeadlines,
  reopenReactions,
  type StoredEntry,
  sentRowsOf,
  voidEntries,
  whereaboutsOf,
} from "@weibel/ledger";
import type { EntryContent } from "@weibel/rules";
import { reverseAssumedBilling } from "../taking-over/assumed-billing.js";
import type { Correcting } from "./books.js";

// Entries are never deleted or overwritten, since past days must read as they stood. So there are
// two ways to put the books right: an entry is voided, or another takes its place. Both are only
// for what the partner has not received, which depends on where the entry's message is.

/** Ours, and without an answer. A mutation never gets one. */
const isOpen = ({ role }: Book, { kind, outcome }: StoredEntry) =>
  role === "insurer" ? kind === "mutation" : outcome === null;

/** Where these entries' messages are. To act on the answer, hold `lockQueue`. */
export async function locate(db: Db, book: Book, entries: readonly StoredEntry[]) {
  const open = entries.filter((entry) => isOpen(book, entry));
  const bundles = await whereaboutsOf(
    db,
    open.flatMap(({ messageId }) => messageId ?? []),
  );
  const bundleOf = ({ messageId }: StoredEntry) => (messageId ? bundles.get(messageId) : undefined);
  const isUnsent = (entry: StoredEntry) => isOpen(book, entry) && !bundleOf(entry);
  return {
    bundleOf,
    isUnsent,
    /** It was taken over, waits for a run, or was in a bundle that a person has dismissed. */
    isWithdrawable: (entry: StoredEntry) =>
      entry.messageId === null || isUnsent(entry) || bundleOf(entry)?.state === "dismissed",
  };
}

export type Whereabouts = Awaited<ReturnType<typeof locate>>;

/** Like `locate`, and no run takes one of them until the transaction ends. */
export async function lockAndLocate({ tx, book }: Correcting, entries: readonly StoredEntry[]) {
  if (entries.length > 0) await lockQueue(tx, book);
  return locate(tx, book, entries);
}

/** Voids the entries, and undoes all that they have set going. */
export async function takeOut(correcting: Correcting, entries: readonly StoredEntry[]) {
  const { tx, book, line } = correcting;
  const messageIds = entries.flatMap(({ messageId }) => messageId ?? []);
  await voidEntries(tx, entries, line);
  await dropOutgoing(tx, book, messageIds);
  await removeDeadlines(tx, await sentRowsOf(tx, book, messageIds));
  await reopenReactions(
    tx,
    entries.map(({ vn, journalId }) => ({ vn, journalId })),
  );
  await reverseAssumedBilling(correcting, entries);
}

export type Amendment = { entry: StoredEntry } & EntryContent &
  Partial<Pick<StoredEntry, "number" | "datedOn" | "answeredOn">>;

/** Puts new contents in the place of entries that are unsent or were taken over. */
export async function amend({ tx, book, line }: Correcting, amendments: readonly Amendment[]) {
  const corrected = amendments.map(({ entry, ...anew }) => ({
    ...{ ...entry, ...anew },
    partnerId: entry.namedPartnerId,
    inPlaceOf: entry.place,
  }));
  await voidEntries(
    tx,
    amendments.map(({ entry }) => entry),
    line,
  );
  await insertEntries(tx, book, corrected);
  await amendOutgoing(
    tx,
    book,
    corrected.filter(({ messageId }) => messageId),
  );
}
